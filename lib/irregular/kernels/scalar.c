/* One lane: no vector instructions. */
#include "irregular/kernels/kernels.h"

#include "vector/scalar.h"

enum { TILE_VECTORS = 2 };
#include "irregular/kernels/cholesky.h"

const rsrc_irregular_kernels rsrc_irregular_scalar = {IRREGULAR_KERNELS};
