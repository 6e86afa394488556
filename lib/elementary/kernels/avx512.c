/* The loops of bodies.h in AVX-512. */
#include "elementary/kernels/loops.h"

#ifdef __x86_64__
#include "vector/avx512.h"

#include "elementary/kernels/bodies.h"

const rsrc_loops rsrc_loops_avx512 = {LOOPS};
#endif
