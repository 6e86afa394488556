/* Two lanes in the compiler's own vector type, which it turns into SSE2 or NEON. */
#include "elementary/loops/loops.h"

enum { LANES = 2 };
typedef double vec __attribute__((vector_size(LANES * sizeof(double))));

static inline vec splat(double value)
{
    return (vec){value, value};
}

static inline vec mul_add(vec a, vec b, vec c)
{
    return a * b + c;
}

static inline double sum_lanes(vec value)
{
    return value[0] + value[1];
}

#include "elementary/loops/bodies.h"

const rsrc_loops rsrc_loops_portable = {LOOPS};
