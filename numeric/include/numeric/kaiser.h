/* The Kaiser window, I0(beta sqrt(1 - v^2)) / I0(beta) for v from -1 to 1. */
#ifndef RSRC_NUMERIC_KAISER_H
#define RSRC_NUMERIC_KAISER_H

#include <stddef.h>

/* 0 outside the window */
double rsrc_kaiser_window(double v, double beta);

#define RSRC_KAISER_LARGEST_BETA 40 /* exp(-40) is below the rounding of a double */

/* The window as the sum of coefficients[n] (1 - v^2)^n, for evaluating it in vectors */
typedef struct rsrc_kaiser_polynomial {
    size_t terms;
    double coefficients[64];
} rsrc_kaiser_polynomial;

/* `beta` is brought into the range from 0 to RSRC_KAISER_LARGEST_BETA. */
rsrc_kaiser_polynomial rsrc_kaiser_polynomial_of(double beta);

#endif
