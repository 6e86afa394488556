/* The loops of bodies.h in AVX2. */
#include "elementary/kernels/loops.h"

#ifdef __x86_64__
#include "vector/avx2.h"

#include "elementary/kernels/bodies.h"

const rsrc_loops rsrc_loops_avx2 = {LOOPS};
#endif
