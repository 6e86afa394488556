/* AVX-512: a tile takes 12 of the 32 registers; a taller one would leave long remainders. */
#include "irregular/kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

enum { LANES = 8, TILE_VECTORS = 3 };
#include "irregular/kernels/cholesky.h"

INLINE vec mul_add(vec a, vec b, vec c)
{
    return _mm512_fmadd_pd(a, b, c);
}

const rsrc_irregular_kernels rsrc_irregular_avx512 = {IRREGULAR_KERNELS};
#endif
