#ifndef FILTERS_TESTS_SUPPORT_H
#define FILTERS_TESTS_SUPPORT_H

#include <criterion/criterion.h>
#include <math.h>

#include "filter_internal.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define ASSERT_NEAR(actual, expected, allowance)                                                   \
    cr_assert(fabs((actual) - (expected)) <= (allowance), "%s is %.12g, not %.12g", #actual,       \
              (double)(actual), (double)(expected))

/* Each asserts success. The size of `spec` need not be set. */
rsrc_filter *designed(rsrc_filter_spec spec);
rsrc_filter *parsed(const char *text);
rsrc_filter *table_3_1(void);

rsrc_filter_info measured(const rsrc_filter *filter);

/* The Fourier transform of the impulse response that fractions.h defines, term by term */
double complex spectrum_of(const rsrc_fractions *fractions, double frequency);

double decibels(double gain);

#endif
