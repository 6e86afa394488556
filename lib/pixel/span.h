/* Solves one span of a series: consecutive frames, each either missing or free to adjust.
 *
 * Every method takes its b[n] from the columns of one matrix G that belong to the missing frames,
 * mixed so that b equals the lost value at each of them. For the optimal method G is the inverse
 * of [theta(i - j)], which solves (5.55); for the others it holds the shifted (5.46) or (5.43).
 */
#ifndef RSRC_PIXEL_SPAN_H
#define RSRC_PIXEL_SPAN_H

#include "pixel/wide.h"
#include "rsrc/pixel.h"

typedef struct rsrc_span {
    uint64_t start; /* its first frame */
    size_t length;
    const uint64_t *missing; /* all that lie in it, rising */
    size_t count;
    /* The ones to make up for now. The rest belong to other spans, and keep their values. */
    size_t own_start;
    size_t own_end;
} rsrc_span;

typedef struct rsrc_span_solver {
    rsrc_series_method method;
    size_t channels;
    wide *theta;         /* by lag */
    wide *shape;         /* optimal: the prediction error filter; otherwise G's first row */
    size_t shaped;       /* the length that the prediction error filter was made for */
    wide *row;           /* the row of G in hand */
    size_t row_next;     /* optimal: the row that the recurrence gives next */
    wide *system;        /* the equations, then their L D L' */
    wide *weights;       /* of each missing frame's column, channel by channel */
    wide *b;             /* channel by channel */
    size_t *free_places; /* the frames of the span that are not missing */
    rsrc_error_energy energy;
} rsrc_span_solver;

/* For spans up to this length and count. Free the solver whatever this returns. */
rsrc_status rsrc_span_solver_init(rsrc_span_solver *solver, size_t length, size_t count,
                                  size_t channels, double bandwidth,
                                  const rsrc_series_options *options);
void rsrc_span_solver_free(rsrc_span_solver *solver);

/* `frames` begins at the span's start. Adds to the solver's energy. */
void rsrc_span_fix(rsrc_span_solver *solver, const rsrc_span *span, double *frames);

#endif
