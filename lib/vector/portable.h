/* Two lanes in the compiler's own vector types, which it turns into SSE2 or NEON. */
#ifndef RSRC_VECTOR_PORTABLE_H
#define RSRC_VECTOR_PORTABLE_H

#ifdef __aarch64__
#include <arm_neon.h>
#endif

enum { LANES = 2 };
#include "vector/vector.h"

INLINE vec mul_add(vec a, vec b, vec c)
{
#ifdef __aarch64__
    return vfmaq_f64(c, a, b);
#else
    return a * b + c;
#endif
}

INLINE double sum_lanes(vec value)
{
    return value[0] + value[1];
}

#endif
