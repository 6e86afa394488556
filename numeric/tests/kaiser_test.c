/* The Kaiser window, against tabulated values of I0. */
#include <criterion/criterion.h>

#include "numeric/kaiser.h"

#define I0_OF_3 4.880792586
#define I0_OF_5 27.23987182

static double polynomial_at(double v, double beta)
{
    const rsrc_kaiser_polynomial window = rsrc_kaiser_polynomial_of(beta);
    double sum = 0;
    for (size_t n = window.terms; n-- > 0;) {
        sum = sum * (1 - v * v) + window.coefficients[n];
    }
    return sum;
}

Test(kaiser, the_window_matches_tabulated_bessel_values)
{
    cr_assert_eq(rsrc_kaiser_window(0, 5), 1);
    cr_assert_float_eq(rsrc_kaiser_window(0.8, 5), I0_OF_3 / I0_OF_5, 1e-9);
    cr_assert_float_eq(rsrc_kaiser_window(-1, 5), 1 / I0_OF_5, 1e-9);
    cr_assert_eq(rsrc_kaiser_window(1.001, 5), 0);
}

Test(kaiser, the_polynomial_is_the_same_window)
{
    cr_assert_float_eq(polynomial_at(0.8, 5), I0_OF_3 / I0_OF_5, 1e-9);
    for (int beta = 0; beta <= RSRC_KAISER_LARGEST_BETA; beta += 4) {
        for (int tenths = 0; tenths <= 10; tenths++) {
            const double v = tenths / 10.0;
            cr_assert_float_eq(polynomial_at(v, beta), rsrc_kaiser_window(v, beta), 1e-13);
        }
    }
}

Test(kaiser, the_polynomial_brings_beta_into_its_range)
{
    cr_assert_eq(polynomial_at(0.5, -3), 1);
    cr_assert_eq(polynomial_at(0.5, 1000), polynomial_at(0.5, RSRC_KAISER_LARGEST_BETA));
}
