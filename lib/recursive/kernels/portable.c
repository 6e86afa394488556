/* Two lanes in the compiler's own vector types, which it turns into SSE2 or NEON. */
#include "recursive/kernels/kernels.h"

#if defined(__aarch64__)
#include <arm_neon.h>
#define NAME "neon"
#elif defined(__SSE2__)
#define NAME "sse2"
#else
#define NAME "portable"
#endif

enum { LANES = 2, SWEEP_SECTIONS = 4 };
#include "recursive/kernels/vector.h"

INLINE vec splat(double value)
{
    return (vec){value, value};
}

INLINE vec mul_add(vec a, vec b, vec c)
{
#ifdef __aarch64__
    return vfmaq_f64(c, a, b);
#else
    return a * b + c;
#endif
}

INLINE vec positive_part(vec value)
{
    return (vec)((vec_bits)value & (vec_bits)(value > splat(0)));
}

INLINE vec load_floats(const float *from)
{
    return (vec){from[0], from[1]};
}

INLINE void store_floats(float *to, vec value)
{
    to[0] = (float)value[0];
    to[1] = (float)value[1];
}

INLINE void transpose(vec square[LANES])
{
    const vec first = {square[0][0], square[1][0]};
    square[1] = (vec){square[0][1], square[1][1]};
    square[0] = first;
}

INLINE void unzip(vec pair[2])
{
    transpose(pair);
}

INLINE void zip(vec pair[2])
{
    transpose(pair);
}

INLINE vec sum_each(const vec square[LANES])
{
    return (vec){square[0][0], square[1][0]} + (vec){square[0][1], square[1][1]};
}

#include "recursive/kernels/interleave.h"
#include "recursive/kernels/poles_in_lanes.h"
#include "recursive/kernels/time_in_lanes.h"

const rsrc_kernels rsrc_kernels_portable = {.name = NAME, VECTOR_KERNELS};
