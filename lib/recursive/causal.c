/* The converter of thesis 3.5, in both arrangements, with a causal filter.
 *
 * The input stage only queues its frames. The output stage takes them a few at a time through the
 * thesis's steps, so a change of ratio has one exact place in the stream, whatever the threads do.
 */
#include <math.h>
#include <string.h>

#include "recursive/queue.h"
#include "recursive/weigher.h"

/* The stack that a pull works in, in doubles: 16 frames at a time of 16 sections. */
enum { WEIGHT_SCRATCH = (16 + RSRC_WEIGHT_LAG) * 2 * 16, ROW_SCRATCH = (20 + 2) * 16 };

typedef struct causal {
    rsrc_queued_converter queue;
    rsrc_bank bank;
    rsrc_weigher weigher;
    double *states;         /* per channel, the recursion's two rows; scattering, two more of w */
    uint16_t state_rows;    /* per channel */
    uint16_t most_weighted; /* samples that fit the scratch */
    uint16_t most_rows;     /* besides the two from before */
    int64_t first;          /* sample of the recursion: gathering, to run; scattering, to give */
    int64_t next;           /* sample of the recursion to run */
} causal;

typedef struct scratch {
    _Alignas(RSRC_ALIGNMENT) double weights[WEIGHT_SCRATCH];
    double rows[ROW_SCRATCH];
    double out[RSRC_SCHEDULE_SIZE];
    rsrc_schedule schedule;
} scratch;

static double *state_of(const causal *self, size_t channel)
{
    return self->states + channel * self->state_rows * self->bank.width;
}

static void copy_two_rows(const causal *self, double *to, const double *from)
{
    memcpy(to, from, 2 * self->bank.width * sizeof(double));
}

/* Runs a channel's recursions from self->next up to `end`, with silence outside the input. */
static void recur_on_input(const causal *self, size_t channel, double *rows, int64_t end,
                           int64_t input_frames)
{
    static const double silence = 0;
    const ptrdiff_t width = (ptrdiff_t)self->bank.width;
    for (int64_t at = self->next; at < end;) {
        rsrc_run run = {state_of(self, channel), &silence, 0, NULL, width, (size_t)(end - at)};
        run.out = rows + (at - self->next) * width;
        if (at < 0) {
            run.count = rsrc_smaller(run.count, (size_t)-at);
        } else if (at < input_frames) {
            run.count = rsrc_smaller(run.count, (size_t)(input_frames - at));
            run.in = rsrc_plane(rsrc_queue_at(&self->queue, at, &run.count), channel);
            run.in_step = 1;
        }
        self->queue.converter.kernels->recur_on_samples(&self->bank, &run);
        at += (int64_t)run.count;
    }
}

/* Runs the recursion up to `end`, and gives the outputs that are scheduled. */
static void gather_chunk(causal *self, scratch *work, rsrc_sink out, int64_t end,
                         int64_t input_frames)
{
    rsrc_converter *converter = &self->queue.converter;
    const size_t width = self->bank.width;
    const double *weights = rsrc_weigh(&self->weigher, converter->kernels, &converter->clock,
                                       &work->schedule, work->weights);
    for (size_t channel = 0; channel < converter->channels; channel++) {
        copy_two_rows(self, work->rows, state_of(self, channel));
        recur_on_input(self, channel, work->rows + 2 * width, end, input_frames);
        converter->kernels->gather(work->out, work->rows, width, weights, &work->schedule);
        rsrc_put_channel(rsrc_sink_after(out, channel), converter->channels, work->out,
                         work->schedule.count);
    }
    self->next = end;
}

/* After the end, silence stands in for the input that a removed delay still needs. */
static bool runs_on(const rsrc_converter *converter, rsrc_progress input)
{
    return input.finished && converter->clock.rounds_length;
}

static size_t pull_gathered(rsrc_converter *converter, rsrc_sink out, size_t frames,
                            rsrc_progress input)
{
    causal *self = (causal *)converter;
    const int64_t known = runs_on(converter, input) ? INT64_MAX : input.frames;
    scratch work;
    size_t made = 0;
    while (made < frames && converter->clock.index < known) {
        const int64_t last_row = self->next + self->most_rows;
        const rsrc_reach reach = {rsrc_smaller(frames - made, self->most_weighted), self->next - 2,
                                  known < last_row ? known : last_row, input.frames};
        rsrc_clock_schedule(&converter->clock, &work.schedule, reach);
        const size_t count = work.schedule.count;
        if (count == 0 && converter->clock.index < reach.end_index) {
            break; /* the length rule */
        }
        const int64_t end =
            count > 0 ? reach.first_index + work.schedule.row[count - 1] + 1 : reach.end_index;
        gather_chunk(self, &work, rsrc_sink_after(out, made * converter->channels), end,
                     input.frames);
        made += count;
    }
    rsrc_queue_release(&self->queue, self->next > 0 ? self->next : 0);
    return made;
}

/* Adds the scheduled inputs to w, and gives the outputs of its first `complete` rows. */
static void scatter_chunk(causal *self, scratch *work, rsrc_planes in, size_t complete,
                          const rsrc_sink *out)
{
    rsrc_converter *converter = &self->queue.converter;
    const rsrc_kernels *kernels = converter->kernels;
    const size_t width = self->bank.width;
    const double *weights =
        rsrc_weigh(&self->weigher, kernels, &converter->clock, &work->schedule, work->weights);
    for (size_t channel = 0; channel < converter->channels; channel++) {
        double *state = state_of(self, channel);
        double *unfinished = state + 2 * width;
        copy_two_rows(self, work->rows, unfinished);
        memset(work->rows + 2 * width, 0, complete * width * sizeof(double));
        kernels->scatter(work->rows, rsrc_plane(in, channel), width, weights, &work->schedule);
        copy_two_rows(self, unfinished, work->rows + complete * width);

        const ptrdiff_t step = (ptrdiff_t)width;
        kernels->recur_on_rows(&self->bank,
                               &(rsrc_run){state, work->rows, step, work->rows, step, complete});
        if (out) {
            kernels->sum_rows(work->out, work->rows, width, complete);
            rsrc_put_channel(rsrc_sink_after(*out, channel), converter->channels, work->out,
                             complete);
        }
    }
    self->next += (int64_t)complete;
}

static size_t pull_scattered(rsrc_converter *converter, rsrc_sink out, size_t frames,
                             rsrc_progress input)
{
    causal *self = (causal *)converter;
    int64_t consumed = rsrc_queue_consumed(&self->queue);
    scratch work;
    size_t made = 0;
    while (made < frames) {
        const bool giving = self->next >= self->first;
        const size_t wanted = giving ? frames - made : (size_t)(self->first - self->next);
        const int64_t end = self->next + (int64_t)rsrc_smaller(wanted, self->most_rows);

        size_t most = rsrc_smaller((size_t)(input.frames - consumed), self->most_weighted);
        const rsrc_planes in = rsrc_queue_at(&self->queue, consumed, &most);
        rsrc_clock_schedule(&converter->clock, &work.schedule,
                            (rsrc_reach){most, self->next, end, input.frames});
        consumed += (int64_t)work.schedule.count;

        /* A row is complete once the next input belongs to a later one. */
        const bool no_more = consumed == input.frames && runs_on(converter, input);
        const int64_t known =
            no_more || converter->clock.index > end ? end : converter->clock.index;
        const size_t complete = (size_t)(known - self->next);
        if (complete == 0 && work.schedule.count == 0) {
            break;
        }
        const rsrc_sink place = rsrc_sink_after(out, made * converter->channels);
        scatter_chunk(self, &work, in, complete, giving ? &place : NULL);
        made += giving ? complete : 0;
    }
    rsrc_queue_release(&self->queue, consumed);
    return made;
}

static void reset(rsrc_converter *converter)
{
    causal *self = (causal *)converter;
    const bool scatters = converter->clock.carry < 0;
    self->next = scatters ? 0 : self->first;
    rsrc_queue_release(&self->queue, self->next > 0 ? self->next : 0);
    rsrc_restart_weigher(&self->weigher);
    memset(self->states, 0,
           converter->channels * self->bank.width * self->state_rows * sizeof(double));
}

/* A full queue must hold enough for the next output, the first one included. */
static size_t queue_capacity(const rsrc_plan *plan, double delay, int64_t first_input)
{
    const double first_output = fmax(0, plan->start - (double)first_input);
    return rsrc_larger(plan->queue_frames, (size_t)(first_output + delay + plan->longest_step) + 2);
}

rsrc_converter *rsrc_make_causal(rsrc_arena *arena, const rsrc_plan *plan)
{
    static const rsrc_engine gathering = {rsrc_queue_push, pull_gathered, reset};
    static const rsrc_engine scattering = {rsrc_queue_push, pull_scattered, reset};

    /* To remove the delay, gathering reads that much later. Scattering drops whole outputs, and
     * moves its inputs by the rest. */
    const double removed = plan->keep_delay ? 0 : fmax(plan->filter.delay, 0);
    const double to_input_frames = plan->scatters ? plan->longest_step : 1;
    const rsrc_clock clock =
        rsrc_make_clock(plan, plan->scatters ? ceil(removed) - removed : removed);
    const int64_t first_input = rsrc_first_input(plan);
    const size_t capacity = queue_capacity(plan, removed * to_input_frames, first_input);

    causal *place = rsrc_arena_take(arena, 1, sizeof *place);
    causal self = {
        .queue.converter = {.engine = plan->scatters ? &scattering : &gathering,
                            .latency = plan->filter.delay * to_input_frames,
                            .first_clock = clock},
        .state_rows = plan->scatters ? 4 : 2,
        .first = plan->scatters ? (int64_t)ceil(removed) : first_input,
    };
    self.bank = rsrc_make_bank(arena, &plan->filter, plan->kernels->lanes);
    self.weigher = rsrc_make_weigher(arena, plan, &clock);
    self.states = rsrc_arena_doubles(arena, plan->channels * self.bank.width * self.state_rows);
    self.queue.ring = rsrc_make_ring(arena, plan->channels, capacity);
    self.most_weighted = (uint16_t)(WEIGHT_SCRATCH / (2 * self.bank.width) - RSRC_WEIGHT_LAG);
    self.most_rows = (uint16_t)rsrc_smaller(ROW_SCRATCH / self.bank.width - 2, RSRC_SCHEDULE_SIZE);
    if (!place) {
        return NULL;
    }
    *place = self;
    return &place->queue.converter;
}
