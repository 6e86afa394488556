/* A power-of-two FFT in double precision. The library may need only libm, and the program's plots
 * span 200 dB, while Debian's one permissively licensed FFT for C, kissfft, is built for float. */
#ifndef RSRC_NUMERIC_FFT_H
#define RSRC_NUMERIC_FFT_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct rsrc_fft {
    size_t size;
    double complex *data; /* transformed in place */
    double complex *twiddles;
} rsrc_fft;

/* The size is `least` rounded up to a power of two, and the data are zeros. False if memory ran
 * out, which leaves something that can be freed. */
bool rsrc_fft_allocate(rsrc_fft *self, size_t least);
void rsrc_fft_free(rsrc_fft *self);

void rsrc_fft_forward(const rsrc_fft *self);
void rsrc_fft_inverse(const rsrc_fft *self); /* undoes rsrc_fft_forward, scale and all */

#endif
