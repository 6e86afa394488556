/* What is inside an rsrc_filter, and the steps that make one. */
#ifndef RSRC_RATIONAL_H
#define RSRC_RATIONAL_H

#include "roots.h"
#include "rsrc/filter.h"

/* The tolerance of every filter but the presets: as good as exact. */
#define RSRC_FINE_TOLERANCE 1e-13

struct rsrc_filter {
    rsrc_filter_spec recipe; /* as it was asked for; only two_sided bears on the response */
    double pass_edge;        /* the bands over which it is measured */
    double stop_edge;
    rsrc_roots roots;
    rsrc_fractions fractions;
};

/* Sets everything but the fractions, for a recipe with an order, both levels and an edge. The pass
 * edge is kept if there are both. */
void rsrc_draft_filter(rsrc_filter *draft, const rsrc_filter_spec *settled);

/* Rounds a draft's roots to double, checks that the converter can run them, and copies it out. */
rsrc_filter_status rsrc_finish_filter(rsrc_filter **filter, rsrc_filter *draft, double tolerance);

/* Whether the converter can run this pole beside the `count` before it. */
rsrc_filter_status rsrc_check_pole(long double complex pole, const long double complex *others,
                                   unsigned count);

/* The time after which what is left of the impulse response is within the tolerance */
double rsrc_tail_of(const rsrc_fractions *fractions);

/* The error to expect from summing the fractions in double, relative to full scale */
double rsrc_rounding_of(const rsrc_fractions *fractions);

#endif
