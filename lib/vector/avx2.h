/* AVX2 with FMA: four lanes and 16 registers. */
#ifndef RSRC_VECTOR_AVX2_H
#define RSRC_VECTOR_AVX2_H

#include <immintrin.h>

enum { LANES = 4 };
#include "vector/vector.h"

INLINE vec mul_add(vec a, vec b, vec c)
{
    return _mm256_fmadd_pd(a, b, c);
}

INLINE double sum_lanes(vec value)
{
    const __m128d halves = _mm256_castpd256_pd128(value) + _mm256_extractf128_pd(value, 1);
    return halves[0] + halves[1];
}

#endif
