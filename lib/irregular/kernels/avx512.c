/* AVX-512: a tile takes 12 of the 32 registers; a taller one would leave long remainders. */
#include "irregular/kernels/kernels.h"

#ifdef __x86_64__
#include "vector/avx512.h"

enum { TILE_VECTORS = 3 };
#include "irregular/kernels/cholesky.h"

const rsrc_irregular_kernels rsrc_irregular_avx512 = {IRREGULAR_KERNELS};
#endif
