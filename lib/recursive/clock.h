/* Where the weighted samples fall among the recursion's (thesis 3.14 to 3.18), in integers.
 *
 * Gathering, a sample at time t belongs to index floor(t), and tau = t - index. Scattering, it
 * belongs to ceil(t), and tau = index - t. Either way tau grows by Delta+, and wraps at 1.
 */
#ifndef RSRC_CLOCK_H
#define RSRC_CLOCK_H

#include "recursive/plan.h"

/* Ratios are output frames per input frame. */
typedef struct rsrc_glide {
    double target;
    double slope; /* per output frame */
    uint64_t frames_left;
} rsrc_glide;

typedef struct rsrc_clock {
    int64_t index;
    uint64_t part; /* tau = part/unit */
    uint64_t unit;
    int64_t step;
    uint64_t step_part; /* Delta+ */
    int32_t carry;      /* what a wrap adds to the index */

    bool steered; /* then it gathers, and its samples are the output frames */
    bool rounds_length;
    double lead; /* how far it runs ahead of the output's own time, to cancel a delay */
    rsrc_glide glide;
} rsrc_clock;

/* The weighted samples to schedule next: at most `most`, all with an index below `end_index`. */
typedef struct rsrc_reach {
    size_t most;
    int64_t first_index; /* becomes row 0 */
    int64_t end_index;
    int64_t input_frames; /* a steered clock stops where the length rule ends the output */
} rsrc_reach;

/* Sets the first weighted sample at plan->start + lead. */
rsrc_clock rsrc_make_clock(const rsrc_plan *plan, double lead);

/* Fills the schedule, and moves the clock past it. */
void rsrc_clock_schedule(rsrc_clock *clock, rsrc_schedule *schedule, rsrc_reach reach);

void rsrc_clock_steer(rsrc_clock *clock, double ratio, size_t glide_frames);

/* From a gathering clock's next sample, less its lead, to `index`. */
double rsrc_clock_distance(const rsrc_clock *clock, int64_t index);

#endif
