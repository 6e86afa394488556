#include "planes/planes.h"

#ifdef __x86_64__
#include "vector/avx2.h"

#include "planes/kernels/interleave.h"

const rsrc_interleaver rsrc_interleaver_avx2 = {split, join};
#endif
