/* A rational filter as partial fractions: the form that the converter runs (thesis 3.4). */
#ifndef RSRC_FRACTIONS_H
#define RSRC_FRACTIONS_H

#include <complex.h>
#include <stdbool.h>

enum { RSRC_MAX_SECTIONS = 32 };

/* A conjugate pair, given by its upper pole and twice its residue, or one real pole. */
typedef struct rsrc_section {
    double complex pole;
    double complex residue;
} rsrc_section;

/* h(t) = sum of Re(residue exp(pole t)) for t >= 0, with t in periods of the lower rate, so that
 * the lower Nyquist frequency is pi. Before t = 0, h is zero, or h(-t) if it is two-sided. */
typedef struct rsrc_fractions {
    bool two_sided;
    unsigned count;
    double delay;     /* group delay at 0 Hz, in periods; 0 if two-sided */
    double tolerance; /* the error, relative to full scale, that a cut tail or a fit may add */
    rsrc_section sections[RSRC_MAX_SECTIONS];
} rsrc_fractions;

typedef enum rsrc_preset_level {
    RSRC_PRESET_LOW,
    RSRC_PRESET_MEDIUM,
    RSRC_PRESET_HIGH,
    RSRC_PRESET_MAX,
} rsrc_preset_level;

/* Designs a preset from its specification, without allocating. */
void rsrc_preset_fractions(rsrc_fractions *fractions, rsrc_preset_level level, bool two_sided);

struct rsrc_filter;
void rsrc_filter_fractions(rsrc_fractions *fractions, const struct rsrc_filter *filter);

#endif
