#include "recursive/clock.h"

#include <math.h>

#include "arena.h"

#define FINEST_UNIT (UINT64_C(1) << 61)
#define TIE_SLACK   1e-6 /* frames: a half still rounds up after the ratio's own rounding */

static uint64_t part_of(double fraction, uint64_t unit)
{
    const uint64_t part = (uint64_t)(fraction * (double)unit);
    return part < unit ? part : unit - 1;
}

static void set_fixed_step(rsrc_clock *clock, const rsrc_plan *plan)
{
    const uint64_t recursed = rsrc_plan_recursed(plan);
    const uint64_t weighted = rsrc_plan_weighted(plan);
    /* A multiple of the denominator keeps the step exact; a large one can hold any lead. */
    const uint64_t fineness = FINEST_UNIT / weighted + 1;
    const uint64_t rest = recursed % weighted;
    const bool rounds_up = plan->scatters && rest > 0;
    clock->unit = weighted * fineness;
    clock->step = (int64_t)(recursed / weighted) + rounds_up;
    clock->step_part = (rounds_up ? weighted - rest : rest) * fineness;
}

static double current_ratio(const rsrc_glide *glide)
{
    return glide->target - glide->slope * (double)glide->frames_left;
}

rsrc_clock rsrc_make_clock(const rsrc_plan *plan, double lead)
{
    rsrc_clock clock = {
        .unit = FINEST_UNIT,
        .carry = plan->scatters ? -1 : 1,
        .steered = plan->range > 0,
        .rounds_length = !plan->keep_delay,
        .lead = lead,
        .glide.target = (double)plan->ratio.out / (double)plan->ratio.in,
    };
    if (!clock.steered) {
        set_fixed_step(&clock, plan);
    }
    const double time = plan->start + lead;
    const double index = plan->scatters ? ceil(time) : floor(time);
    clock.index = (int64_t)index;
    clock.part = part_of(fabs(time - index), clock.unit);
    return clock;
}

static inline void tick(rsrc_clock *clock, rsrc_schedule *schedule, size_t n, int64_t first_index)
{
    schedule->row[n] = (uint32_t)(clock->index - first_index);
    schedule->part[n] = clock->part;
    const uint64_t part = clock->part + clock->step_part;
    const bool wraps = part >= clock->unit;
    clock->part = wraps ? part - clock->unit : part;
    clock->index += clock->step + (wraps ? clock->carry : 0);
}

double rsrc_clock_distance(const rsrc_clock *clock, int64_t index)
{
    return (double)(index - clock->index) - (double)clock->part / (double)clock->unit + clock->lead;
}

/* Sets the step after the next frame. False if that frame lies past the end: the length rule keeps
 * a frame when at least half of its step lies inside the input. */
static inline bool take_steered_step(rsrc_clock *clock, int64_t input_frames)
{
    rsrc_glide glide = clock->glide;
    glide.frames_left -= glide.frames_left > 0;
    const double step = 1 / current_ratio(&glide);
    const int64_t whole = (int64_t)step;
    if (clock->rounds_length && input_frames - clock->index <= whole + 2 - (int64_t)clock->lead &&
        rsrc_clock_distance(clock, input_frames) + TIE_SLACK < step / 2) {
        return false;
    }
    clock->glide = glide;
    clock->step = whole;
    clock->step_part = (uint64_t)(int64_t)((step - (double)whole) * (double)FINEST_UNIT);
    return true;
}

void rsrc_clock_schedule(rsrc_clock *clock, rsrc_schedule *schedule, rsrc_reach reach)
{
    const size_t most = rsrc_smaller(reach.most, RSRC_SCHEDULE_SIZE);
    rsrc_clock now = *clock; /* a copy can stay in registers */
    size_t n = 0;
    if (now.steered) {
        for (;
             n < most && now.index < reach.end_index && take_steered_step(&now, reach.input_frames);
             n++) {
            tick(&now, schedule, n, reach.first_index);
        }
    } else {
        for (; n < most && now.index < reach.end_index; n++) {
            tick(&now, schedule, n, reach.first_index);
        }
    }
    schedule->count = n;
    *clock = now;
}

void rsrc_clock_steer(rsrc_clock *clock, double ratio, size_t glide_frames)
{
    const size_t frames = rsrc_larger(glide_frames, 1);
    const double slope = (ratio - current_ratio(&clock->glide)) / (double)frames;
    clock->glide = (rsrc_glide){ratio, slope, frames};
}
