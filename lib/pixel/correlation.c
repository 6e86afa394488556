#include "pixel/correlation.h"

typedef struct phasor {
    wide cosine;
    wide sine;
} phasor;

static phasor turned(phasor a, phasor by)
{
    return (phasor){
        wide_subtract(wide_multiply(a.cosine, by.cosine), wide_multiply(a.sine, by.sine)),
        wide_add(wide_multiply(a.sine, by.cosine), wide_multiply(a.cosine, by.sine)),
    };
}

/* By the series for exp(j angle), which for an angle up to pi is complete after 50 terms. */
static phasor phasor_at(wide angle)
{
    phasor sum = {wide_from(1), wide_from(0)};
    for (int term = 50; term > 0; term--) {
        sum = turned(sum, (phasor){wide_from(0), wide_divide(angle, wide_from(term))});
        sum.cosine = wide_add(sum.cosine, wide_from(1));
    }
    return sum;
}

void rsrc_ideal_correlation(wide *theta, size_t count, double bandwidth)
{
    const wide pi = {3.141592653589793, 1.2246467991473532e-16};
    theta[0] = wide_from(2 * bandwidth);
    const phasor step = phasor_at(wide_multiply(pi, theta[0]));
    phasor now = step;
    for (size_t lag = 1; lag < count; lag++) {
        theta[lag] = wide_divide(now.sine, wide_multiply(pi, wide_from((double)lag)));
        now = turned(now, step);
    }
}

void rsrc_kernel_correlation(wide *theta, size_t count, const double *kernel, size_t length,
                             size_t steps)
{
    for (size_t lag = 0; lag < count; lag++) {
        wide sum = wide_from(0);
        for (size_t early = 0, late = lag * steps; late < length; early++, late++) {
            sum = wide_add_product(sum, wide_from(kernel[early]), wide_from(kernel[late]));
        }
        theta[lag] = wide_divide(sum, wide_from((double)steps));
    }
}
