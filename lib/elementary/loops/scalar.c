/* Plain C. */
#include "elementary/loops/loops.h"

enum { LANES = 1 };
typedef double vec;

static inline vec splat(double value)
{
    return value;
}

static inline vec mul_add(vec a, vec b, vec c)
{
    return a * b + c;
}

static inline double sum_lanes(vec value)
{
    return value;
}

#include "elementary/loops/bodies.h"

const rsrc_loops rsrc_loops_scalar = {LOOPS};
