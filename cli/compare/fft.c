#include "compare/fft.h"

#include <math.h>
#include <stdlib.h>

#include "common/memory.h"

fft fft_make(size_t least)
{
    fft self = {.size = 2};
    while (self.size < least) {
        self.size *= 2;
    }
    self.data = allocate(self.size, sizeof *self.data);
    self.twiddles = allocate(self.size, sizeof *self.twiddles);
    /* The stage that joins halves of length h finds its factors side by side, from index h on. */
    const size_t half = self.size / 2;
    for (size_t i = 0; i < half; i++) {
        const double angle = -M_PI * (double)i / (double)half;
        self.twiddles[half + i] = complex_of(cos(angle), sin(angle));
    }
    for (size_t i = half - 1; i > 0; i--) {
        self.twiddles[i] = self.twiddles[2 * i];
    }
    return self;
}

void fft_free(fft *self)
{
    free(self->data);
    free(self->twiddles);
}

static void reverse_index_bits(double complex *data, size_t size)
{
    for (size_t i = 1, reversed = 0; i < size; i++) {
        size_t bit = size / 2;
        for (; (reversed & bit) != 0; bit /= 2) {
            reversed ^= bit;
        }
        reversed |= bit;
        if (i < reversed) {
            const double complex held = data[i];
            data[i] = data[reversed];
            data[reversed] = held;
        }
    }
}

void fft_forward(const fft *self)
{
    reverse_index_bits(self->data, self->size);
    for (size_t half = 1; half < self->size; half *= 2) {
        const double complex *twiddles = self->twiddles + half;
        for (size_t start = 0; start < self->size; start += 2 * half) {
            double complex *low = self->data + start, *high = low + half;
            for (size_t i = 0; i < half; i++) {
                const double complex turned = complex_product(high[i], twiddles[i]);
                high[i] = low[i] - turned;
                low[i] += turned;
            }
        }
    }
}

static void conjugate(const fft *self, double scale)
{
    for (size_t i = 0; i < self->size; i++) {
        self->data[i] = scale * conj(self->data[i]);
    }
}

void fft_inverse(const fft *self)
{
    conjugate(self, 1);
    fft_forward(self);
    conjugate(self, 1 / (double)self->size);
}

fft_pair fft_split(const fft *self, size_t bin)
{
    const double complex here = self->data[bin];
    const double complex mirror = conj(self->data[(self->size - bin) & (self->size - 1)]);
    const double complex x = (here + mirror) / 2;
    const double complex y = complex_product(here - mirror, complex_of(0, -0.5));
    return (fft_pair){complex_product(conj(x), y), complex_power(x), complex_power(y)};
}
