/* Two lanes in the compiler's own vector types, which it turns into SSE2 or NEON. */
#include "recursive/kernels/kernels.h"

#include "vector/portable.h"

enum { SWEEP_SECTIONS = 4, SEGMENTS_ABREAST = 2, STRIPS = 4 };
#include "recursive/kernels/vector_table.h"

const rsrc_kernels rsrc_kernels_portable = {VECTOR_KERNELS};
