/* The FFT, against the sum that defines it. */
#include <criterion/criterion.h>
#include <math.h>

#include "numeric/complex_math.h"
#include "numeric/fft.h"

Test(fft, equals_the_direct_sum_and_can_be_undone)
{
    enum { SIZE = 64 };
    rsrc_fft transform;
    cr_assert(rsrc_fft_allocate(&transform, SIZE - 3));
    cr_assert_eq(transform.size, SIZE);
    double complex input[SIZE];
    for (int i = 0; i < SIZE; i++) {
        transform.data[i] = input[i] = complex_of(sin(i * i), cos(3 * i));
    }
    rsrc_fft_forward(&transform);
    for (int bin = 0; bin < SIZE; bin++) {
        double complex sum = 0;
        for (int i = 0; i < SIZE; i++) {
            sum += input[i] * cexp(complex_of(0, -2 * M_PI * (bin * i % SIZE) / SIZE));
        }
        cr_expect_lt(cabs(transform.data[bin] - sum), 1e-13);
    }
    rsrc_fft_inverse(&transform);
    for (int i = 0; i < SIZE; i++) {
        cr_expect_lt(cabs(transform.data[i] - input[i]), 1e-14);
    }
    rsrc_fft_free(&transform);
}
