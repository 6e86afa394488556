/* What each instruction set's file supplies to the converter's loops, besides SWEEP_SECTIONS. The
 * loops themselves stand once, in interleave.h, poles_in_lanes.h and time_in_lanes.h.
 */
#ifndef RSRC_PRIMITIVES_H
#define RSRC_PRIMITIVES_H

#include "recursive/kernels/kernels.h"
#include "vector/vector.h"

INLINE vec positive_part(vec value);
INLINE vec load_floats(const float *from);
INLINE void store_floats(float *to, vec value);
INLINE void unzip(vec pair[2]); /* to the even elements and the odd */
INLINE void zip(vec pair[2]);
INLINE void transpose(vec square[LANES]);
INLINE vec sum_each(const vec square[LANES]); /* lane i is the sum of square[i] */

/* The entries of rsrc_kernels that those three headers define. */
#define VECTOR_KERNELS                                                                             \
    .lanes = LANES, .split = split, .join = join, .step_weights = step_weights,                    \
    .fit_weights = fit_weights, .recur_on_samples = recur_on_samples,                              \
    .recur_on_rows = recur_on_rows, .gather = gather, .scatter = scatter, .sum_rows = sum_rows,    \
    .sweep_sections = SWEEP_SECTIONS, .load_rows = load_rows, .store_rows = store_rows,            \
    .sum_tail = sum_tail, .sweep_gather = sweep_gather, .sweep_scatter = sweep_scatter,            \
    .mend = mend

#endif
