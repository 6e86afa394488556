/* The entries of rsrc_kernels for the instruction set whose header came before, with three counts
 * of what its registers hold: SWEEP_SECTIONS, SEGMENTS_ABREAST and STRIPS. */
#ifndef RSRC_VECTOR_TABLE_H
#define RSRC_VECTOR_TABLE_H

#include "recursive/kernels/poles_in_lanes.h"
#include "recursive/kernels/segments.h"
#include "recursive/kernels/time_in_lanes.h"

#define VECTOR_KERNELS                                                                             \
    .lanes = LANES, .step_weights = step_weights, .fit_weights = fit_weights,                      \
    .recur_on_samples = recur_on_samples, .recur_on_rows = recur_on_rows, .gather = gather,        \
    .scatter = scatter, .sum_rows = sum_rows, .sweep_sections = SWEEP_SECTIONS,                    \
    .load_rows = load_rows, .store_rows = store_rows, .sum_tail = sum_tail,                        \
    .sweep_gather = sweep_gather, .sweep_scatter = sweep_scatter, .mend = mend,                    \
    .segments_abreast = SEGMENTS_ABREAST, .strips = STRIPS,                                        \
    .segments_backwards = segments_backwards, .segments_forwards = segments_forwards,              \
    .segments_unfold = segments_unfold

#endif
