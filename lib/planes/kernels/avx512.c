#include "planes/planes.h"

#ifdef __x86_64__
#include "vector/avx512.h"

#include "planes/kernels/interleave.h"

const rsrc_interleaver rsrc_interleaver_avx512 = {split, join};
#endif
