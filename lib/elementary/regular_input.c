/* A regular input, read at any times (thesis 2.5.6). Measurements are padded with NaN, so that the
 * ends of the record and its missing values are one case: a sum that comes out as NaN is done again
 * over the run of values around its time.
 */
#include "elementary/form.h"

#define ON_SAMPLE 1e-6 /* a time this near a sample counts as inside its run */

typedef struct regular_input {
    rsrc_elementary resampler;
    rsrc_stage stage;
    rsrc_position offset; /* -start */
    double padding;
    double *continued; /* measurements only: a run, and its reflections under f */
    int64_t pushed;
} regular_input;

static void split_measurements(rsrc_planes to, const double *from, size_t frames)
{
    for (unsigned c = 0; c < to.channels; c++) {
        double *plane = rsrc_plane(to, c);
        for (size_t n = 0; n < frames; n++) {
            const double value = from[n * to.channels + c];
            plane[n] = isfinite(value) ? value : NAN;
        }
    }
}

static size_t push(rsrc_elementary *resampler, const double *times, const double *in, size_t frames)
{
    (void)times;
    regular_input *self = (regular_input *)resampler;
    size_t taken = 0;
    for (size_t count = 1; taken < frames && count > 0; taken += count) {
        count = frames - taken;
        const rsrc_planes room = rsrc_gatherer_room(&self->stage, &count);
        const double *from = in + taken * resampler->channels;
        if (self->continued) {
            split_measurements(room, from, count);
        } else {
            resampler->interleaver->split(room, (rsrc_source){.f64 = from}, count);
        }
        rsrc_gatherer_commit(&self->stage, count);
    }
    self->pushed += (int64_t)taken;
    return taken;
}

/* Sample n of run[0..last], reflected through both end points as often as it takes. */
static double reflected(const double *run, ptrdiff_t last, ptrdiff_t n)
{
    if (last == 0) {
        return run[0];
    }
    const double sign = n < 0 ? -1 : 1;
    const ptrdiff_t distance = n < 0 ? -n : n;
    const ptrdiff_t round_trips = distance / (2 * last);
    const ptrdiff_t rest = distance % (2 * last);
    const double value = rest <= last ? run[rest] : 2 * run[last] - run[2 * last - rest];
    return run[0] + sign * (value - run[0] + 2 * (double)round_trips * (run[last] - run[0]));
}

/* `under` is the first sample under f, and `time` is counted from it. */
static double sum_over_run(const regular_input *self, const double *under, const double *weights,
                           rsrc_position time)
{
    const bool before = !isnan(under[time.index]);
    const bool after = !isnan(under[time.index + 1]);
    if (!(before && after) && !(before && time.fraction <= ON_SAMPLE) &&
        !(after && time.fraction >= 1 - ON_SAMPLE)) {
        return NAN;
    }
    const ptrdiff_t width = (ptrdiff_t)self->stage.table.width;
    const ptrdiff_t margin = (ptrdiff_t)self->stage.margin;
    ptrdiff_t first = time.index + !before;
    ptrdiff_t last = first;
    while (first > -margin && !isnan(under[first - 1])) {
        first--;
    }
    while (last < width + margin - 1 && !isnan(under[last + 1])) {
        last++;
    }
    for (ptrdiff_t j = 0; j < width; j++) {
        const bool inside = j >= first && j <= last;
        self->continued[j] = inside ? under[j] : reflected(under + first, last - first, j - first);
    }
    return self->stage.loops->dot(weights, self->continued, (size_t)width);
}

static void mend_batch(regular_input *self, const double *times, const rsrc_places *places)
{
    const rsrc_stage *stage = &self->stage;
    for (unsigned c = 0; c < stage->batch.channels; c++) {
        double *values = rsrc_plane(stage->batch, c);
        for (size_t n = 0; n < places->count; n++) {
            if (!isnan(values[n]) || !(times[n] > -1 && times[n] < (double)self->pushed)) {
                continue;
            }
            rsrc_position time = rsrc_position_of(times[n]);
            time.index -= stage->origin + (int64_t)places->first[n];
            values[n] = sum_over_run(self, rsrc_plane(stage->window, c) + places->first[n],
                                     stage->table.weights + n * stage->table.stride, time);
        }
    }
}

/* Stops at the first time that lacks input. Times far outside the signal all see only padding, so
 * they are moved to the nearest index that does. */
static void place_times(regular_input *self, const double *times, size_t frames,
                        rsrc_places *places)
{
    rsrc_stage *stage = &self->stage;
    const int64_t lowest = stage->lowest;
    const int64_t beyond = (int64_t)(stage->table.width + stage->history + stage->margin);
    const int64_t highest = self->resampler.finished ? self->pushed + beyond : INT64_MAX;
    const int64_t limit = rsrc_gatherer_limit(stage);
    const int64_t base = rsrc_gatherer_base(stage);
    const size_t most = rsrc_smaller(frames, RSRC_BATCH);
    int64_t index = stage->needed;
    size_t n = 0;
    for (; n < most; n++) {
        const rsrc_position position = rsrc_position_after(times[n], self->offset);
        index = position.index < lowest    ? lowest
                : position.index > highest ? highest
                                           : position.index;
        if (index >= limit) {
            break;
        }
        places->first[n] = (size_t)(index - base);
        places->fraction[n] = position.fraction;
    }
    places->count = n;
    stage->needed = index;
}

static size_t pull(rsrc_elementary *resampler, const double *times, double *out, size_t frames)
{
    regular_input *self = (regular_input *)resampler;
    rsrc_stage *stage = &self->stage;
    size_t made = 0;
    while (made < frames) {
        rsrc_places places;
        place_times(self, times + made, frames - made, &places);
        if (places.count > 0) {
            rsrc_gather(stage, &places);
            if (self->continued) {
                mend_batch(self, times + made, &places);
            }
            resampler->interleaver->join((rsrc_sink){.f64 = out + made * resampler->channels},
                                         stage->batch, places.count);
            made += places.count;
        } else if (resampler->finished) {
            rsrc_gatherer_pad(stage, self->padding, stage->capacity);
        } else {
            break;
        }
    }
    return made;
}

static void reset(rsrc_elementary *resampler)
{
    regular_input *self = (regular_input *)resampler;
    rsrc_gatherer_reset(&self->stage, self->padding);
    self->pushed = 0;
}

/* A reflection reads as far to one side of the time as f reaches to the other. */
static size_t margin_for(const rsrc_form_plan *plan)
{
    const double width = (double)rsrc_round_up(rsrc_pieces_span(plan->kernel), plan->loops->lanes);
    return (size_t)fabs(width + 2 * plan->kernel->start) + 4;
}

rsrc_elementary *rsrc_make_regular_input(rsrc_arena *arena, const rsrc_form_plan *plan)
{
    static const rsrc_form form = {false, true, push, pull, reset};
    regular_input *self = rsrc_arena_take(arena, 1, sizeof *self);
    const rsrc_stage stage = rsrc_make_gatherer(arena, plan->loops, plan->kernel, plan->channels,
                                                plan->measurements ? margin_for(plan) : 0);
    double *continued = plan->measurements ? rsrc_arena_doubles(arena, stage.table.width) : NULL;
    if (!self) {
        return NULL;
    }
    *self = (regular_input){
        .resampler.form = &form,
        .stage = stage,
        .offset = rsrc_position_of(-plan->kernel->start),
        .padding = plan->measurements ? NAN : 0,
        .continued = continued,
    };
    return &self->resampler;
}
