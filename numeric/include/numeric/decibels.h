/* Decibels, to and from ratios. */
#ifndef RSRC_NUMERIC_DECIBELS_H
#define RSRC_NUMERIC_DECIBELS_H

#include <math.h>

static inline double rsrc_gain_db(double gain)
{
    return 20 * log10(gain);
}

static inline double rsrc_power_db(double power)
{
    return 10 * log10(power);
}

static inline double rsrc_gain_of_db(double decibels)
{
    return pow(10, decibels / 20);
}

#endif
