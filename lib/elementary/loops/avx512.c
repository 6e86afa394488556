/* AVX-512. */
#include "elementary/loops/loops.h"

#ifdef __x86_64__
#include <immintrin.h>

enum { LANES = 8 };
typedef __m512d vec;

static inline vec splat(double value)
{
    return _mm512_set1_pd(value);
}

static inline vec mul_add(vec a, vec b, vec c)
{
    return _mm512_fmadd_pd(a, b, c);
}

static inline double sum_lanes(vec value)
{
    return _mm512_reduce_add_pd(value);
}

#include "elementary/loops/bodies.h"

const rsrc_loops rsrc_loops_avx512 = {LOOPS};
#endif
