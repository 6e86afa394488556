/* SSE2 or NEON. */
#include "irregular/kernels/kernels.h"

#include "vector/portable.h"

enum { TILE_VECTORS = 2 };
#include "irregular/kernels/cholesky.h"

const rsrc_irregular_kernels rsrc_irregular_portable = {IRREGULAR_KERNELS};
