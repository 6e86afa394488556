/* The shape of a stretch, and the tables that all stretches share.
 *
 * The recursion runs at the lower rate: its samples are "slow", and the weighted ones "fast". Fast
 * sample j of a stretch is tabled at time j T. Each stretch's samples really come a shift later,
 * under T, which multiplies each section's complex state by exp(+-pole shift): a constant for the
 * lane. That leaves the fast samples that the shift carries across a slow one. They have met it
 * through the wrong half of the filter, and are mended by D(s) = h(s) - h(-s), with h continued
 * past 0.
 */
#ifndef RSRC_STRETCH_TABLES_H
#define RSRC_STRETCH_TABLES_H

#include "recursive/plan.h"
#include "recursive/section.h"

typedef struct rsrc_stretch_shape {
    size_t slow; /* samples in a stretch */
    size_t fast;
    size_t per_block; /* stretches of each channel */
    size_t tail;      /* input frames needed on either side, a whole number of vectors */
} rsrc_stretch_shape;

typedef enum rsrc_direction { RSRC_FORWARDS, RSRC_BACKWARDS, RSRC_DIRECTIONS } rsrc_direction;

/* In the order of travel. */
typedef struct rsrc_direction_tables {
    double *weights;
    bool *more;
    rsrc_tail tails[RSRC_MAX_SECTIONS];
} rsrc_direction_tables;

typedef struct rsrc_stretch_tables {
    double *feedback;
    rsrc_direction_tables directions[RSRC_DIRECTIONS];
    rsrc_mending mending; /* with times in fast samples; no terms where there is nothing to mend */
} rsrc_stretch_tables;

/* False where poles in lanes do better, or take far less memory. */
bool rsrc_shape_stretches(rsrc_stretch_shape *shape, const rsrc_plan *plan);

/* A tail in input frames, rounded up to whole vectors. */
size_t rsrc_tail_frames(const rsrc_plan *plan, size_t slow_tail);

void rsrc_make_stretch_tables(rsrc_stretch_tables *tables, rsrc_arena *arena, const rsrc_plan *plan,
                              const rsrc_stretch_shape *shape);

/* Whether a direction weighs by the distance to the next slow sample, 1 - tau, and not by tau. */
static inline bool rsrc_is_mirrored(rsrc_direction direction, bool scatters)
{
    return (direction == RSRC_BACKWARDS) != scatters;
}

#endif
