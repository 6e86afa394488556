/* Both forms sum the series I0(x) = sum of (x^2/4)^n / n!^2. */
#include "numeric/kaiser.h"

#include <float.h>
#include <math.h>

#define EDGE_SLACK 1e-12 /* keeps the window's very ends inside it, however they were rounded */

/* Term n over the term before it */
static double term_ratio(double x, size_t n)
{
    return x * x / (double)(4 * n * n);
}

static double bessel_i0(double x)
{
    double sum = 1;
    double term = 1;
    for (size_t n = 1; term > sum * DBL_EPSILON; n++) {
        term *= term_ratio(x, n);
        sum += term;
    }
    return sum;
}

double rsrc_kaiser_window(double v, double beta)
{
    if (fabs(v) > 1 + EDGE_SLACK) {
        return 0;
    }
    return bessel_i0(beta * sqrt(fmax(0, 1 - v * v))) / bessel_i0(beta);
}

rsrc_kaiser_polynomial rsrc_kaiser_polynomial_of(double beta)
{
    const double x = fmin(fmax(beta, 0), RSRC_KAISER_LARGEST_BETA);
    rsrc_kaiser_polynomial window = {0};
    double sum = 0;
    double term = 1;
    while (term > 1e-17 * sum) {
        window.coefficients[window.terms++] = term;
        sum += term;
        term *= term_ratio(x, window.terms);
    }
    for (size_t n = 0; n < window.terms; n++) {
        window.coefficients[n] /= sum;
    }
    return window;
}
