/* One lane: no vector instructions. */
#include "irregular/kernels/kernels.h"

enum { LANES = 1, TILE_VECTORS = 2 };
#include "irregular/kernels/cholesky.h"

INLINE vec mul_add(vec a, vec b, vec c)
{
    return a * b + c;
}

const rsrc_irregular_kernels rsrc_irregular_scalar = {IRREGULAR_KERNELS};
