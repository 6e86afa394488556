/* Minimum phase through the cepstrum. Finding the roots instead fails beyond about 50 taps. */
#include <complex.h>
#include <math.h>
#include <stdlib.h>

#include "spline/taps.h"

/* Zeros close to the unit circle make the cepstrum decay slowly, and it must not wrap around. */
enum { POINTS_PER_TAP = 256, FEWEST_POINTS = 1 << 14 };
#define LEAST_POWER 1e-17 /* of the largest; below it there is only rounding */

typedef struct spectrum {
    size_t size; /* a power of two */
    double complex *at;
    double complex *turns; /* exp(-2 pi i n/size), for half of the circle */
} spectrum;

static void reverse_bits(spectrum s)
{
    for (size_t i = 1, j = 0; i < s.size; i++) {
        size_t bit = s.size / 2;
        for (; j & bit; bit /= 2) {
            j ^= bit;
        }
        j |= bit;
        if (i < j) {
            const double complex held = s.at[i];
            s.at[i] = s.at[j];
            s.at[j] = held;
        }
    }
}

static void fourier_transform(spectrum s)
{
    reverse_bits(s);
    for (size_t half = 1; half < s.size; half *= 2) {
        const size_t stride = s.size / (2 * half);
        for (double complex *low = s.at; low < s.at + s.size; low += 2 * half) {
            for (size_t n = 0; n < half; n++) {
                const double complex turned = low[n + half] * s.turns[n * stride];
                low[n + half] = low[n] - turned;
                low[n] += turned;
            }
        }
    }
}

/* Every inverse transform here has a real result, so it is a forward one of the conjugate. */
static void factor_in(spectrum s, rsrc_taps factor, rsrc_taps square)
{
    const double scale = 1 / (double)s.size;
    for (size_t n = 0; n < factor.count; n++) {
        s.at[n] = s.at[(s.size - n) % s.size] = square.at[factor.count - 1 + n];
    }
    fourier_transform(s);
    double largest = 0;
    for (size_t n = 0; n < s.size; n++) {
        largest = fmax(largest, creal(s.at[n]));
    }
    for (size_t n = 0; n < s.size; n++) {
        s.at[n] = scale * log(fmax(fabs(creal(s.at[n])), LEAST_POWER * largest)) / 2;
    }
    fourier_transform(s);
    for (size_t n = 1; n < s.size / 2; n++) {
        s.at[n] *= 2;
        s.at[s.size - n] = 0;
    }
    fourier_transform(s);
    for (size_t n = 0; n < s.size; n++) {
        s.at[n] = scale * conj(cexp(s.at[n]));
    }
    fourier_transform(s);
    for (size_t n = 0; n < factor.count; n++) {
        factor.at[n] = creal(s.at[n]);
    }
}

bool rsrc_spectral_factor(rsrc_taps *factor, rsrc_taps square)
{
    const size_t count = (square.count + 1) / 2;
    spectrum s = {.size = FEWEST_POINTS};
    while (s.size < POINTS_PER_TAP * count) {
        s.size *= 2;
    }
    s.at = calloc(s.size + s.size / 2, sizeof *s.at);
    const bool allocated = rsrc_taps_allocate(factor, count) && s.at;
    if (allocated) {
        s.turns = s.at + s.size;
        for (size_t n = 0; n < s.size / 2; n++) {
            s.turns[n] = cexp(-2 * M_PI * I * (double)n / (double)s.size);
        }
        factor_in(s, *factor, square);
    }
    free(s.at);
    return allocated;
}
