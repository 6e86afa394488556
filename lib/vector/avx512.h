/* AVX-512: eight lanes and 32 registers. */
#ifndef RSRC_VECTOR_AVX512_H
#define RSRC_VECTOR_AVX512_H

#include <immintrin.h>

enum { LANES = 8 };
#include "vector/vector.h"

INLINE vec mul_add(vec a, vec b, vec c)
{
    return _mm512_fmadd_pd(a, b, c);
}

INLINE double sum_lanes(vec value)
{
    return _mm512_reduce_add_pd(value);
}

#endif
