/* AVX2: a tile takes 12 of the 16 registers. */
#include "irregular/kernels/kernels.h"

#ifdef __x86_64__
#include "vector/avx2.h"

enum { TILE_VECTORS = 3 };
#include "irregular/kernels/cholesky.h"

const rsrc_irregular_kernels rsrc_irregular_avx2 = {IRREGULAR_KERNELS};
#endif
