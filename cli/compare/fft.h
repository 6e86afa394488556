/* A power-of-two FFT in double precision, and the window that goes with it. The plots span 200 dB,
 * and Debian's one permissively licensed FFT for C, kissfft, is built for float alone. */
#ifndef CLI_COMPARE_FFT_H
#define CLI_COMPARE_FFT_H

#include <complex.h>
#include <stddef.h>

typedef struct fft {
    size_t size;
    double complex *data; /* transformed in place */
    double complex *twiddles;
} fft;

/* The size is `least` rounded up to a power of two. */
fft fft_make(size_t least);
void fft_free(fft *self);

void fft_forward(const fft *self);
void fft_inverse(const fft *self); /* undoes fft_forward, scale and all */

/* After transforming x + iy, for real x and y: the conjugate of X times Y at a bin, and the two
 * powers. */
typedef struct fft_pair {
    double complex cross;
    double x_power, y_power;
} fft_pair;
fft_pair fft_split(const fft *self, size_t bin);

/* C's own product and CMPLX are slow or missing, for the sake of infinities that never come. */
static inline double complex complex_of(double real, double imaginary)
{
    return __builtin_complex(real, imaginary);
}

static inline double complex complex_product(double complex a, double complex b)
{
    return complex_of(creal(a) * creal(b) - cimag(a) * cimag(b),
                      creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double complex_power(double complex a)
{
    return creal(a) * creal(a) + cimag(a) * cimag(a);
}

#endif
