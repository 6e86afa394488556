/* AVX2 with FMA: a tile takes 12 of the 16 registers. */
#include "irregular/kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

enum { LANES = 4, TILE_VECTORS = 3 };
#include "irregular/kernels/cholesky.h"

INLINE vec mul_add(vec a, vec b, vec c)
{
    return _mm256_fmadd_pd(a, b, c);
}

const rsrc_irregular_kernels rsrc_irregular_avx2 = {IRREGULAR_KERNELS};
#endif
