/* AVX2 with FMA. */
#include "elementary/loops/loops.h"

#ifdef __x86_64__
#include <immintrin.h>

enum { LANES = 4 };
typedef __m256d vec;

static inline vec splat(double value)
{
    return _mm256_set1_pd(value);
}

static inline vec mul_add(vec a, vec b, vec c)
{
    return _mm256_fmadd_pd(a, b, c);
}

static inline double sum_lanes(vec value)
{
    const __m128d halves = _mm256_castpd256_pd128(value) + _mm256_extractf128_pd(value, 1);
    return halves[0] + halves[1];
}

#include "elementary/loops/bodies.h"

const rsrc_loops rsrc_loops_avx2 = {LOOPS};
#endif
