/* Chooses the cheapest segment, and how many make a block. The constants come from measurement. */
#include <math.h>

#include "recursive/section.h"
#include "recursive/segment_tables.h"

enum {
    WIDEST_RATIO = 32,
    MOST_OUTPUTS = 64,
    LONGEST_RUN = 4096, /* of the phases, in frames of the higher rate; a strip holds one or more */
    STATE_COST = 24,    /* multiply-adds for each section and segment, moves included */
    USUAL_BLOCK = 16384, /* samples of the higher rate; these stay in the second-level cache */
    TAILS_PER_BLOCK = 3,
    LARGEST_DECAY = 100, /* nepers in a segment; d is that far below c, and must not underflow */
};
#define TABLE_COST 5e-5 /* a share of the work, for each input in a run of the phases */

rsrc_fractions rsrc_filter_in_steps(const rsrc_plan *plan, double inputs)
{
    rsrc_fractions filter = plan->filter;
    const double step = inputs * (plan->scatters ? rsrc_plan_spacing(plan) : 1);
    for (unsigned i = 0; i < filter.count; i++) {
        filter.sections[i].pole *= step;
        filter.sections[i].residue *= rsrc_plan_gain(plan);
    }
    return filter;
}

/* Two things magnify rounding. Turning a state divides by the sine of the pole's angle, twice over.
 * And the last of the J outputs may lie beyond the segment, so that B grows on its way there. */
static bool is_accurate(const rsrc_segment_shape *shape, const rsrc_plan *plan)
{
    const double inputs = (double)shape->inputs;
    const double beyond = ((double)shape->outputs * plan->longest_step + 1) / inputs - 1;
    const rsrc_fractions filter = rsrc_filter_in_steps(plan, inputs);
    for (unsigned i = 0; i < filter.count; i++) {
        const double decay = -creal(filter.sections[i].pole);
        const double angle = fabs(cimag(filter.sections[i].pole));
        const double sine = angle > 1 ? sin(angle) : 1;
        if (decay > LARGEST_DECAY ||
            !rsrc_tolerates(&filter, exp(decay * beyond) / (sine * sine))) {
            return false;
        }
    }
    return true;
}

/* The frames of the higher rate that last as long as so many inputs. */
static double fast_frames(const rsrc_plan *plan, size_t inputs)
{
    return (double)inputs / fmin(1, plan->longest_step);
}

/* Multiply-adds for each input. */
static double cost_of(const rsrc_segment_shape *shape, const rsrc_plan *plan)
{
    const size_t sections = plan->filter.count;
    const size_t width = rsrc_round_up(sections, plan->kernels->lanes);
    const size_t work = (2 * rsrc_round_up(shape->inputs, 2) + STATE_COST) * width +
                        (2 * sections + shape->inputs) * shape->outputs;
    return (double)work / (double)shape->inputs *
           (1 + TABLE_COST * (double)(shape->phases * shape->inputs));
}

static bool choose_segment(rsrc_segment_shape *best, const rsrc_plan *plan)
{
    const rsrc_ratio ratio = plan->ratio;
    const size_t tile = 2 * (size_t)plan->kernels->lanes;
    double least = INFINITY;
    for (size_t outputs = tile; outputs <= MOST_OUTPUTS; outputs += tile) {
        const size_t most = rsrc_smaller(outputs * ratio.in / ratio.out, RSRC_LONGEST_SEGMENT);
        for (size_t inputs = most; 2 * inputs > most; inputs--) {
            rsrc_segment_shape shape = {.inputs = inputs, .outputs = outputs, .phases = 1};
            if (cost_of(&shape, plan) >= least) {
                continue;
            }
            shape.phases = ratio.in / rsrc_common_divisor(ratio.in, inputs);
            if (fast_frames(plan, shape.phases * inputs) <= LONGEST_RUN &&
                cost_of(&shape, plan) < least && is_accurate(&shape, plan)) {
                least = cost_of(&shape, plan);
                *best = shape;
            }
        }
    }
    return least < INFINITY;
}

bool rsrc_shape_segments(rsrc_segment_shape *shape, const rsrc_plan *plan)
{
    if (!rsrc_plan_has_fast_path(plan, WIDEST_RATIO) || rsrc_plan_weighted(plan) > LONGEST_RUN ||
        !choose_segment(shape, plan)) {
        return false;
    }
    const size_t tail = rsrc_plan_inputs(plan, rsrc_longest_tail(&plan->filter));
    shape->tail = rsrc_round_up(tail / shape->inputs + 1, plan->kernels->segments_abreast);
    const double usual = USUAL_BLOCK / fmax(plan->channels, 2) / fast_frames(plan, shape->inputs);
    const double wanted = fmax(usual, (double)(TAILS_PER_BLOCK * shape->tail));
    const size_t unit = plan->kernels->strips * shape->phases;
    shape->segments = unit * (size_t)fmax(1, round(wanted / (double)unit));
    const size_t window = (shape->segments + shape->tail) * shape->inputs;
    return fast_frames(plan, window) * plan->channels <= RSRC_LARGEST_BLOCK;
}
