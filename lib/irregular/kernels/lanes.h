/* What these kernels are written in. Each instruction set's file defines LANES and TILE_VECTORS,
 * includes this, and supplies mul_add. */
#ifndef RSRC_IRREGULAR_LANES_H
#define RSRC_IRREGULAR_LANES_H

#include "irregular/kernels/kernels.h"

#include <string.h>

#define INLINE   static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

typedef double vec __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t vec_bits __attribute__((vector_size(sizeof(vec))));

INLINE vec mul_add(vec a, vec b, vec c); /* a b + c */

INLINE vec load(const double *from)
{
    vec value;
    memcpy(&value, from, sizeof value);
    return value;
}

INLINE void store(double *to, vec value)
{
    memcpy(to, &value, sizeof value);
}

INLINE vec splat(double value)
{
    return value - (vec){0};
}

INLINE vec choose(vec_bits mask, vec if_set, vec if_clear)
{
    return (vec)((mask & (vec_bits)if_set) | (~mask & (vec_bits)if_clear));
}

INLINE double sum_lanes(vec value)
{
    double sum = value[0];
    UNROLLED
    for (size_t lane = 1; lane < LANES; lane++) {
        sum += value[lane];
    }
    return sum;
}

/* The entries of rsrc_irregular_kernels, which loops.h and cholesky.h define. */
#define IRREGULAR_KERNELS                                                                          \
    .dot = dot, .add_scaled = add_scaled, .exponential = exponential, .polynomial = polynomial,    \
    .covariances = covariances, .factor = factor, .solve_lower = solve_lower,                      \
    .solve_transposed = solve_transposed, .multiply_roots = multiply_roots, .cauchy = cauchy,      \
    .log_tapered_product = log_tapered_product

#endif
