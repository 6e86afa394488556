/* Low-pass prototypes: |H|^2 = 1/(1 + epsilon^2 R^2), where |R| <= 1 up to the pass edge and
 * |R| >= 1/discrimination from the stop edge on. Each family has its own rational function R. */
#ifndef RSRC_PROTOTYPE_H
#define RSRC_PROTOTYPE_H

#include "roots.h"

typedef struct rsrc_shape {
    unsigned order;
    long double epsilon;
    long double discrimination; /* in (0, 1) */
} rsrc_shape;

/* Frequencies are in any one unit. The gain of `roots` is not set. */
typedef struct rsrc_prototype {
    rsrc_roots roots;
    long double pass_edge;
    long double stop_edge;
    long double dc_gain; /* for a peak gain of 1 */
} rsrc_prototype;

/* The shape of an H that, applied once or (two-sided) twice, has this ripple and attenuation. */
rsrc_shape rsrc_shape_of(unsigned order, double ripple_db, double attenuation_db, bool two_sided);

/* An even order has its last pair of zeros moved to infinity, so that H is strictly proper. If it
 * is also `centred`, 0 Hz lies midway between the ripple's top and bottom, not at the bottom. */
void rsrc_elliptic(rsrc_prototype *prototype, rsrc_shape shape, bool centred);

#endif
