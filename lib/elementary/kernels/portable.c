/* The loops of bodies.h in SSE2 and NEON. */
#include "elementary/kernels/loops.h"

#include "vector/portable.h"

#include "elementary/kernels/bodies.h"

const rsrc_loops rsrc_loops_portable = {LOOPS};
