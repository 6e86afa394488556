/* Numbers of about 32 digits, each the sum of two doubles (Dekker, 1971).
 *
 * The equations for a series square the error, so in plain doubles they break down where it nears
 * 1e-7: at about 40 neighbours for a bandwidth of 0.35.
 */
#ifndef RSRC_PIXEL_WIDE_H
#define RSRC_PIXEL_WIDE_H

#include <math.h>

typedef struct wide {
    double high;
    double low;
} wide;

static inline wide wide_from(double value)
{
    return (wide){value, 0};
}

static inline wide wide_negated(wide a)
{
    return (wide){-a.high, -a.low};
}

static inline wide wide_normalised(double high, double low)
{
    const double sum = high + low;
    return (wide){sum, low - (sum - high)};
}

static inline wide wide_add(wide a, wide b)
{
    const double sum = a.high + b.high;
    const double from_b = sum - a.high;
    const double lost = (a.high - (sum - from_b)) + (b.high - from_b);
    return wide_normalised(sum, lost + (a.low + b.low));
}

static inline wide wide_subtract(wide a, wide b)
{
    return wide_add(a, wide_negated(b));
}

static inline wide wide_multiply(wide a, wide b)
{
    const double product = a.high * b.high;
    const double lost = fma(a.high, b.high, -product);
    return wide_normalised(product, lost + (a.high * b.low + a.low * b.high));
}

/* sum + a b */
static inline wide wide_add_product(wide sum, wide a, wide b)
{
    return wide_add(sum, wide_multiply(a, b));
}

static inline wide wide_divide(wide a, wide b)
{
    const double first = a.high / b.high;
    const wide rest = wide_add_product(a, b, wide_from(-first));
    return wide_normalised(first, rest.high / b.high);
}

#endif
