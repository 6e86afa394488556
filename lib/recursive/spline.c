/* The converter of rsrc.h for a spline filter, whose periods are those of the lower rate: it
 * gathers when it raises the rate, and scatters when it lowers it. All the work is done while
 * pulling, behind the converter's lock-free queue.
 */
#include <math.h>
#include <string.h>

#include "elementary/stage.h"
#include "recursive/queue.h"

typedef struct spline_converter {
    rsrc_queued_converter queue;
    rsrc_stage stage;
    size_t lead_in; /* silent frames to gather from before the input, for a negative delay */
} spline_converter;

static rsrc_places next_places(rsrc_clock *clock, rsrc_reach reach)
{
    rsrc_schedule schedule;
    reach.most = rsrc_smaller(reach.most, RSRC_BATCH);
    rsrc_clock_schedule(clock, &schedule, reach);
    const double scale = 1 / (double)clock->unit;
    rsrc_places places;
    places.count = schedule.count;
    for (size_t n = 0; n < schedule.count; n++) {
        places.first[n] = schedule.row[n];
        places.fraction[n] = (double)(int64_t)schedule.part[n] * scale;
    }
    return places;
}

/* With the delay kept, the output ends with the input and needs nothing beyond it. */
static bool silence_follows(const spline_converter *self, rsrc_progress input)
{
    return input.finished && self->queue.converter.clock.rounds_length &&
           rsrc_queue_consumed(&self->queue) == input.frames;
}

/* False if there is no more input yet. */
static bool feed_gatherer(spline_converter *self, rsrc_progress input)
{
    rsrc_stage *stage = &self->stage;
    stage->needed = self->queue.converter.clock.index;
    if (silence_follows(self, input)) {
        rsrc_gatherer_pad(stage, 0, stage->table.width);
        return true;
    }
    const int64_t consumed = rsrc_queue_consumed(&self->queue);
    size_t count = (size_t)(input.frames - consumed);
    const rsrc_planes from = rsrc_queue_at(&self->queue, consumed, &count);
    const rsrc_planes to = rsrc_gatherer_room(stage, &count);
    for (unsigned c = 0; c < to.channels; c++) {
        memcpy(rsrc_plane(to, c), rsrc_plane(from, c), count * sizeof(double));
    }
    rsrc_gatherer_commit(stage, count);
    rsrc_queue_release(&self->queue, consumed + (int64_t)count);
    return count > 0;
}

static size_t pull_gathered(rsrc_converter *converter, rsrc_sink out, size_t frames,
                            rsrc_progress input)
{
    spline_converter *self = (spline_converter *)converter;
    rsrc_stage *stage = &self->stage;
    size_t made = 0;
    while (made < frames) {
        const rsrc_reach reach = {frames - made, rsrc_gatherer_base(stage),
                                  rsrc_gatherer_limit(stage), input.frames};
        const rsrc_places places = next_places(&converter->clock, reach);
        if (places.count > 0) {
            rsrc_gather(stage, &places);
            converter->interleaver->join(rsrc_sink_after(out, made * converter->channels),
                                         stage->batch, places.count);
            made += places.count;
        } else if (!feed_gatherer(self, input)) {
            break;
        }
    }
    return made;
}

/* Scatters the inputs that bear on the next `frames` outputs, as far as they have come and fit. */
static void feed_scatterer(spline_converter *self, size_t frames, rsrc_progress input)
{
    rsrc_stage *stage = &self->stage;
    rsrc_clock *clock = &self->queue.converter.clock;
    const int64_t room = rsrc_scatterer_room(stage);
    const int64_t wanted = stage->end + (int64_t)rsrc_smaller(frames, stage->capacity);
    rsrc_reach reach = {0, stage->origin, wanted < room ? wanted : room, input.frames};
    int64_t consumed = rsrc_queue_consumed(&self->queue);
    while (consumed < input.frames && clock->index < reach.end_index) {
        reach.most = (size_t)(input.frames - consumed);
        const rsrc_planes from = rsrc_queue_at(&self->queue, consumed, &reach.most);
        const rsrc_places places = next_places(clock, reach);
        rsrc_scatter(stage, from, &places);
        consumed += (int64_t)places.count;
    }
    rsrc_queue_release(&self->queue, consumed);
    stage->frontier = silence_follows(self, input) ? INT64_MAX : clock->index;
}

static size_t pull_scattered(rsrc_converter *converter, rsrc_sink out, size_t frames,
                             rsrc_progress input)
{
    spline_converter *self = (spline_converter *)converter;
    size_t made = 0;
    for (size_t count = 1; made < frames && count > 0; made += count) {
        feed_scatterer(self, frames - made, input);
        count = rsrc_scatterer_drain(&self->stage, frames - made);
        converter->interleaver->join(rsrc_sink_after(out, made * converter->channels),
                                     self->stage.filtered, count);
    }
    return made;
}

static void reset_gatherer(rsrc_converter *converter)
{
    spline_converter *self = (spline_converter *)converter;
    rsrc_queue_release(&self->queue, 0);
    rsrc_gatherer_reset(&self->stage, 0);
    rsrc_gatherer_pad(&self->stage, 0, self->lead_in);
}

static void reset_scatterer(rsrc_converter *converter)
{
    spline_converter *self = (spline_converter *)converter;
    rsrc_queue_release(&self->queue, 0);
    rsrc_scatterer_reset(&self->stage);
}

rsrc_converter *rsrc_make_spline(rsrc_arena *arena, const rsrc_plan *plan)
{
    static const rsrc_engine gathering = {rsrc_queue_push, pull_gathered, reset_gatherer};
    static const rsrc_engine scattering = {rsrc_queue_push, pull_scattered, reset_scatterer};
    const rsrc_loops *loops = rsrc_choose_loops(plan->cpu);
    const double delay = plan->filter.delay - plan->spline->start; /* from h's first instant */
    const double lead = plan->keep_delay ? 0 : delay;
    const double period = fmax(1, plan->longest_step); /* in input frames */
    const size_t capacity = rsrc_larger(plan->queue_frames, (size_t)((fabs(lead) + 3) * period));

    spline_converter *self = rsrc_arena_take(arena, 1, sizeof *self);
    const rsrc_planes ring = rsrc_make_ring(arena, plan->channels, capacity);
    const rsrc_stage stage =
        plan->scatters
            ? rsrc_make_scatterer(arena, loops, plan->spline, plan->channels, rsrc_plan_gain(plan))
            : rsrc_make_gatherer(arena, loops, plan->spline, plan->channels, 0);
    if (!self) {
        return NULL;
    }
    const double lead_in = fmax(0, ceil(-lead));
    *self = (spline_converter){.queue.ring = ring, .stage = stage, .lead_in = (size_t)lead_in};
    rsrc_converter *converter = &self->queue.converter;
    converter->engine = plan->scatters ? &scattering : &gathering;
    converter->latency = fmax(0, delay) * period;
    converter->first_clock = rsrc_make_clock(plan, plan->scatters ? -lead : lead + lead_in);
    return converter;
}
