/* The Kaiser window as a polynomial, which the kernels evaluate in vectors:
 * I0(beta sqrt(w)) / I0(beta) = sum of coefficients[n] w^n, where w = 1 - v^2 and |v| <= 1. */
#ifndef RSRC_IRREGULAR_KAISER_H
#define RSRC_IRREGULAR_KAISER_H

#include <stddef.h>

#define RSRC_LARGEST_BETA 40 /* exp(-40) is below the rounding of a double */

typedef struct rsrc_series {
    size_t terms;
    double coefficients[64];
} rsrc_series;

/* `beta` is brought into the range from 0 to RSRC_LARGEST_BETA. */
rsrc_series rsrc_kaiser_series(double beta);

#endif
