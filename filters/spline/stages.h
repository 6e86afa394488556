/* The three designs of thesis chapter 2, each at a given length. */
#ifndef RSRC_STAGES_H
#define RSRC_STAGES_H

#include "spline/spline.h"

/* 2.13 and 2.14, with the edges in radians per period */
typedef struct rsrc_lowpass {
    double pass_edge;
    double stop_edge;
    double least_gain; /* 1 - delta_p */
    double leak;       /* delta_s */
    bool minimum_phase;
} rsrc_lowpass;

/* 1/epsilon by 2.20, rounded up; more if g could otherwise not reach the stop edge. */
double rsrc_least_phases(const rsrc_lowpass *lowpass, unsigned order);

/* A design makes new taps for a spline whose order and phases are set; they are the caller's to
 * free. *error is a share of what the specification allows. False if memory ran out.
 * For minimum phase, g of the whole and h_D come as their square, for rsrc_spectral_factor. */
typedef bool rsrc_stage_design(rsrc_taps *taps, size_t length, const rsrc_spline *spline,
                               const rsrc_lowpass *lowpass, double *error);

/* g, where f is the whole filter (2.4) */
rsrc_stage_design rsrc_design_whole;

/* g of a short f that meets 2.27 (2.5.3); the pass edge must be below pi. It is symmetric, with
 * its zeros on the unit circle, so it serves either phase. */
rsrc_stage_design rsrc_design_short;

/* h_D, to go with the spline's g (2.5.4) */
rsrc_stage_design rsrc_design_fixed;

#endif
