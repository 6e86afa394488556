/* How long the stretches are, and how many share a block. The sizes come from measurement. */
#include <math.h>

#include "recursive/stretch_tables.h"

enum {
    WIDEST_RATIO = 16,      /* the tables grow with it */
    SHORTEST_STRETCH = 256, /* slow samples */
    LONGEST_STRETCH = 6144, /* fast samples */
    TAILS_PER_STRETCH = 3,
    MOST_IN_ROWS = 24576, /* fast samples of all lanes */
};

/* Longer stretches spend less on their tails, until their rows outgrow the second-level cache. */
static size_t wanted_slow(const rsrc_plan *plan, size_t slow_tail)
{
    const double fitting = fmin((double)MOST_IN_ROWS / plan->kernels->lanes, LONGEST_STRETCH) *
                           rsrc_plan_spacing(plan);
    return (size_t)fmax(fmin(fitting, (double)(TAILS_PER_STRETCH * slow_tail)), SHORTEST_STRETCH);
}

/* The fewest that leave at most one lane in sixteen idle. */
static size_t stretches_per_block(size_t channels, size_t lanes)
{
    size_t count = 1;
    while (16 * count * channels < 15 * rsrc_round_up(count * channels, lanes)) {
        count++;
    }
    return count;
}

/* Shifting and mending each continue h up to a fast sample before 0, where it grows. */
static bool can_mend(const rsrc_plan *plan)
{
    double fastest = 0;
    for (unsigned i = 0; i < plan->filter.count; i++) {
        fastest = fmax(fastest, cabs(plan->filter.sections[i].pole));
    }
    return rsrc_tolerates(&plan->filter, exp(2 * fastest * rsrc_plan_spacing(plan)));
}

bool rsrc_shape_stretches(rsrc_stretch_shape *shape, const rsrc_plan *plan)
{
    if (!rsrc_plan_has_fast_path(plan, WIDEST_RATIO) || !can_mend(plan) ||
        !rsrc_can_turn(&plan->filter)) {
        return false;
    }
    const size_t slow_tail = rsrc_longest_tail(&plan->filter);
    const size_t slow = rsrc_round_up(wanted_slow(plan, slow_tail), RSRC_MAX_LANES);
    const rsrc_quotient fast = rsrc_scale(slow, rsrc_plan_weighted(plan), rsrc_plan_recursed(plan));
    *shape = (rsrc_stretch_shape){
        .slow = slow,
        .fast = fast.whole + (fast.remainder > 0),
        .per_block = stretches_per_block(plan->channels, plan->kernels->lanes),
        .tail = rsrc_tail_frames(plan, slow_tail) + RSRC_MAX_LANES,
    };
    return (shape->per_block * shape->fast + 2 * shape->tail) * plan->channels <=
           RSRC_LARGEST_BLOCK;
}

size_t rsrc_tail_frames(const rsrc_plan *plan, size_t slow_tail)
{
    return rsrc_round_up(rsrc_plan_inputs(plan, slow_tail), RSRC_MAX_LANES);
}
