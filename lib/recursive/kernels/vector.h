/* What the vector kernels are written in. Each instruction set's file defines LANES and
 * SWEEP_SECTIONS, includes this, and supplies the primitives declared at the end. The loops
 * themselves stand once, in interleave.h, poles_in_lanes.h and time_in_lanes.h.
 */
#ifndef RSRC_VECTOR_H
#define RSRC_VECTOR_H

#include "recursive/kernels/kernels.h"

/* Inlined with constant counts and unrolled, so that arrays of vectors become registers. */
#define INLINE static inline __attribute__((always_inline))
#ifdef __clang__
/* Any other form unrolls in part, before the counts are known. Some never are, which is fine. */
#pragma clang diagnostic ignored "-Wpass-failed"
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 8")
#endif

typedef double vec __attribute__((vector_size(LANES * sizeof(double))));
typedef double unaligned_vec __attribute__((vector_size(sizeof(vec)), aligned(sizeof(double))));
typedef uint64_t vec_bits __attribute__((vector_size(sizeof(vec))));

INLINE vec load(const double *from)
{
    return *(const unaligned_vec *)from;
}

INLINE void store(double *to, vec value)
{
    *(unaligned_vec *)to = value;
}

INLINE size_t at_most(size_t value, size_t limit)
{
    return value < limit ? value : limit;
}

INLINE vec splat(double value);
INLINE vec mul_add(vec a, vec b, vec c); /* a b + c */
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
