/* The shape of a segment, and the tables that all segments share. Time is in input samples here.
 *
 * A segment is K inputs, with the outputs that fall among them: at most J, the first of them delta
 * after the first input, and T apart. Its own inputs reach them directly, through g(t). All others
 * do so through two complex states of each section: F at its first input, and B at its last.
 *
 *     F' = exp(p K) F + sum of x[k] exp(p (K - k))          for the next segment
 *     B' = exp(p K) B + sum of x[k] exp(p (k + 1))          for the one before
 *     y[j] = sum of x[k] g(delta + j T - k) + Re R (exp(p j T) F* + exp(p (J - 1 - j) T) B*)
 *
 * F* and B* are the states turned to the times of outputs 0 and J - 1. The weights of B are those
 * of F in reverse, on both sides. So the inputs are folded into x[k] +- x[K - 1 - k], the states
 * into F* +- B*, and the outputs come as y[j] +- y[J - 1 - j], which halves both sums.
 *
 * A complex state is held as its c and d (section.h), for the recursion whose pole is p K.
 */
#ifndef RSRC_SEGMENT_TABLES_H
#define RSRC_SEGMENT_TABLES_H

#include "arena.h"
#include "recursive/plan.h"

typedef struct rsrc_segment_shape {
    size_t inputs;   /* K */
    size_t outputs;  /* J, a whole number of pairs of vectors */
    size_t phases;   /* segments after which delta repeats */
    size_t segments; /* of a block: whole runs of the phases in each strip */
    size_t tail;     /* segments beyond it */
} rsrc_segment_shape;

/* False where the ratio is too wide, or its period too long. */
bool rsrc_shape_segments(rsrc_segment_shape *shape, const rsrc_plan *plan);

/* The plan's filter, with time in steps of so many input samples. Its h(t) carries the gain. */
rsrc_fractions rsrc_filter_in_steps(const rsrc_plan *plan, double inputs);

/* The doubles of scratch that making the tables takes. */
size_t rsrc_segment_tables_scratch(const rsrc_plan *plan, const rsrc_segment_shape *shape);

rsrc_segment_tables rsrc_make_segment_tables(rsrc_arena *arena, const rsrc_plan *plan,
                                             const rsrc_segment_shape *shape);
void rsrc_fill_segment_tables(const rsrc_segment_tables *tables, const rsrc_plan *plan,
                              double *scratch);

#endif
