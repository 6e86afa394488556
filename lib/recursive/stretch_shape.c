/* How long the stretches are, and how many share a block. The sizes come from measurement. */
#include <math.h>

#include "recursive/stretch_tables.h"

enum {
    WIDEST_RATIO = 32,
    WIDEST_SHIFTED_RATIO = 8,
    LONGEST_PERIOD = 4096, /* fast samples; a longer table costs more than shifting does */
    SHORTEST_TABLE = 64,   /* slow samples, to spread the cost of a call */
    SHORTEST_STRETCH = 256,
    TAILS_PER_STRETCH = 3,
    MOST_IN_ROWS = 24576,    /* fast samples of all lanes */
    LARGEST_BLOCK = 8 << 20, /* samples of all channels */
};

/* Longer stretches spend less on their tails, until their rows outgrow the second-level cache. */
static size_t wanted_slow(const rsrc_plan *plan, size_t slow_tail)
{
    const double fitting = MOST_IN_ROWS * rsrc_plan_spacing(plan) / plan->kernels->lanes;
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

bool rsrc_shape_stretches(rsrc_stretch_shape *shape, const rsrc_plan *plan)
{
    const uint64_t slow_period = rsrc_plan_recursed(plan);
    const uint64_t fast_period = rsrc_plan_weighted(plan);
    const double ratio = 1 / rsrc_plan_spacing(plan);
    const bool shifted = fast_period > LONGEST_PERIOD;
    if (!plan->kernels->sweep_gather || plan->range > 0 || fast_period < slow_period ||
        ratio > (shifted ? WIDEST_SHIFTED_RATIO : WIDEST_RATIO) ||
        (shifted && !rsrc_can_turn(&plan->filter))) {
        return false;
    }

    const size_t slow_tail = rsrc_longest_tail(&plan->filter);
    const size_t slow = wanted_slow(plan, slow_tail);
    *shape = (rsrc_stretch_shape){
        .shifted = shifted,
        .per_block = stretches_per_block(plan->channels, plan->kernels->lanes),
        .tail = rsrc_tail_frames(plan, slow_tail) + RSRC_MAX_LANES,
    };
    if (shifted) {
        shape->table_slow = rsrc_round_up(slow, RSRC_MAX_LANES);
        const rsrc_quotient fast = rsrc_scale(shape->table_slow, fast_period, slow_period);
        shape->table_fast = fast.whole + (fast.remainder > 0);
        shape->repeats = 1;
    } else {
        const size_t periods = (SHORTEST_TABLE + slow_period - 1) / slow_period;
        shape->table_slow = periods * slow_period;
        shape->table_fast = periods * fast_period;
        shape->repeats = rsrc_larger((slow + shape->table_slow / 2) / shape->table_slow, 1);
    }
    const size_t fast_frames = shape->per_block * shape->repeats * shape->table_fast;
    return (fast_frames + 2 * shape->tail) * plan->channels <= LARGEST_BLOCK;
}

size_t rsrc_tail_frames(const rsrc_plan *plan, size_t slow_tail)
{
    const double frames = (double)slow_tail * (plan->scatters ? plan->longest_step : 1);
    return rsrc_round_up((size_t)ceil(frames), RSRC_MAX_LANES);
}
