#include <criterion/criterion.h>
#include <math.h>

#include "oscillator.h"

Test(oscillator, keeps_its_phase_after_a_year)
{
    enum { COUNT = 1000, HERTZ = 19997, RATE = 44100 };
    const uint64_t first = UINT64_C(365) * 86400 * RATE + 12345;
    meter_phasor wave[COUNT];
    meter_oscillate(HERTZ, RATE, first, COUNT, wave);
    for (uint64_t i = 0; i < COUNT; i++) {
        const double angle = 2 * M_PI * (double)((first + i) * HERTZ % RATE) / RATE;
        cr_assert_float_eq(wave[i].sine, sin(angle), 1e-13);
        cr_assert_float_eq(wave[i].cosine, cos(angle), 1e-13);
    }
}
