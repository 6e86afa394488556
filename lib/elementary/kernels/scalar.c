/* The loops of bodies.h in plain C. */
#include "elementary/kernels/loops.h"

#include "vector/scalar.h"

#include "elementary/kernels/bodies.h"

const rsrc_loops rsrc_loops_scalar = {LOOPS};
