#include "irregular/kaiser.h"

#include <math.h>

rsrc_series rsrc_kaiser_series(double beta)
{
    const double half = fmin(fmax(beta, 0), RSRC_LARGEST_BETA) / 2;
    rsrc_series series = {0};
    double sum = 0;
    double term = 1;
    while (term > 1e-17 * sum) {
        series.coefficients[series.terms++] = term;
        sum += term;
        term *= half * half / (double)(series.terms * series.terms);
    }
    for (size_t n = 0; n < series.terms; n++) {
        series.coefficients[n] /= sum;
    }
    return series;
}
