#include "planes/planes.h"

#include "vector/portable.h"

#include "planes/kernels/interleave.h"

const rsrc_interleaver rsrc_interleaver_portable = {split, join};
