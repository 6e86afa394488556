/* Two lanes in the compiler's own vector types, which it turns into SSE2 or NEON. */
#include "irregular/kernels/kernels.h"

enum { LANES = 2, TILE_VECTORS = 2 };
#include "irregular/kernels/cholesky.h"

INLINE vec mul_add(vec a, vec b, vec c)
{
    return a * b + c;
}

const rsrc_irregular_kernels rsrc_irregular_portable = {IRREGULAR_KERNELS};
