/* Finite impulse responses. Angles are in radians per tap. */
#ifndef RSRC_TAPS_H
#define RSRC_TAPS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct rsrc_taps {
    size_t count;
    double *at;
} rsrc_taps;

/* Zeros. False if memory ran out, which leaves the taps empty. */
bool rsrc_taps_allocate(rsrc_taps *taps, size_t count);
void rsrc_taps_free(rsrc_taps *taps);

void rsrc_taps_scale(rsrc_taps taps, double factor);

double rsrc_taps_gain(rsrc_taps taps, double angle);
double rsrc_taps_delay(rsrc_taps taps, double angle);

/* The sum of at[n] cos(n angle) */
double rsrc_taps_cosine_sum(rsrc_taps taps, double angle);

/* The real response of symmetric taps, about their middle */
double rsrc_taps_amplitude(rsrc_taps taps, double angle);

/* The minimum-phase taps whose squared gain is the amplitude of `square`, which has an odd length.
 * That amplitude should stay clear of zero. False if memory ran out. */
bool rsrc_spectral_factor(rsrc_taps *factor, rsrc_taps square);

#endif
