/* A two-sided filter with poles in lanes: any ratio, fixed or changing.
 *
 * Each channel keeps a block of rows at the recursion's rate, and the weighted samples pass through
 * a few at a time, so memory does not grow with the ratio. The first half of row i is the causal
 * half's w[i]. The second is the mirror half's, from sample i + 2 when gathering and for sample
 * i - 2 when scattering; that offset lets one pair of rows serve both halves.
 */
#include <string.h>

#include "recursive/blocks.h"
#include "recursive/weigher.h"

enum { SHORTEST_BLOCK = 256, LONGEST_BLOCK = 8192, SCATTER_WINDOW = 256 };

typedef struct two_sided {
    rsrc_blocks blocks;
    rsrc_bank bank;
    rsrc_weigher weigher;
    size_t length; /* of a block, in samples of the recursion */
    size_t tail;
    size_t row_count; /* per channel */
    double *rows;
    double *states; /* of each channel's causal half */
    double *weights;
    double *filtered; /* scattering: one channel's block after the recursions */
    int64_t first;    /* the block's first sample */
} two_sided;

static double *rows_of(const two_sided *self, size_t channel)
{
    return self->rows + channel * self->row_count * self->weigher.width;
}

static double *state_of(const two_sided *self, size_t channel)
{
    return self->states + channel * 2 * self->bank.width;
}

typedef void recur_kernel(const rsrc_bank *bank, const rsrc_run *run);

/* The mirror half: from rest at the far end of the tail, back to the start of `in` and `out`. */
static void recur_backwards(const two_sided *self, recur_kernel *recur, const double *in,
                            ptrdiff_t in_step, double *out, size_t count)
{
    const ptrdiff_t width = self->weigher.width;
    const ptrdiff_t last = (ptrdiff_t)count - 1;
    double state[2 * RSRC_MAX_SECTIONS] = {0};
    double *last_row = out + last * width + self->bank.width;
    const double *tail_end = in + (last + (ptrdiff_t)self->tail) * in_step;
    recur(&self->bank, &(rsrc_run){state, tail_end, -in_step, last_row, 0, self->tail});
    recur(&self->bank, &(rsrc_run){state, in + last * in_step, -in_step, last_row, -width, count});
}

static bool clock_is_in_block(const two_sided *self)
{
    return self->blocks.converter.clock.index < self->first + (int64_t)self->length;
}

/* Row 0 is that of the sample before the block. */
static void recur_on_block(rsrc_blocks *blocks)
{
    two_sided *self = (two_sided *)blocks;
    recur_kernel *recur = blocks->converter.kernels->recur_on_samples;
    const ptrdiff_t width = self->weigher.width;
    for (size_t channel = 0; channel < blocks->converter.channels; channel++) {
        const double *in = rsrc_plane(blocks->window, channel);
        double *rows = rows_of(self, channel);
        double *state = state_of(self, channel);
        memcpy(rows, state + self->bank.width, self->bank.width * sizeof(double));
        recur(&self->bank, &(rsrc_run){state, in, 1, rows + width, width, self->length});
        recur_backwards(self, recur, in + 1, 1, rows, self->length + 1);
    }
    self->first = blocks->origin;
    rsrc_slide_window(blocks, self->length);
    rsrc_offer_frames(blocks, clock_is_in_block(self)); /* one, or more: only the clock knows */
}

static size_t gather_frames(rsrc_blocks *blocks, rsrc_sink out, size_t frames, rsrc_progress input)
{
    two_sided *self = (two_sided *)blocks;
    rsrc_converter *converter = &blocks->converter;
    rsrc_schedule schedule;
    rsrc_clock_schedule(
        &converter->clock, &schedule,
        (rsrc_reach){frames, self->first - 1, self->first + (int64_t)self->length, input.frames});
    const double *weights =
        rsrc_weigh(&self->weigher, converter->kernels, &converter->clock, &schedule, self->weights);
    for (size_t channel = 0; channel < converter->channels; channel++) {
        double samples[RSRC_SCHEDULE_SIZE];
        converter->kernels->gather(samples, rows_of(self, channel), self->weigher.width, weights,
                                   &schedule);
        rsrc_put_channel(rsrc_sink_after(out, channel), converter->channels, samples,
                         schedule.count);
    }
    rsrc_offer_frames(blocks, clock_is_in_block(self));
    return schedule.count;
}

/* Turns the rows of a block and its tail into output, and moves the rest of them up. */
static void recur_on_rows(two_sided *self)
{
    const rsrc_kernels *kernels = self->blocks.converter.kernels;
    const size_t width = self->weigher.width;
    const ptrdiff_t step = (ptrdiff_t)width;
    const size_t block = self->length * width;
    const size_t kept = self->row_count * width - block;
    for (size_t channel = 0; channel < self->blocks.converter.channels; channel++) {
        double *rows = rows_of(self, channel);
        kernels->recur_on_rows(&self->bank, &(rsrc_run){state_of(self, channel), rows, step,
                                                        self->filtered, step, self->length});
        recur_backwards(self, kernels->recur_on_rows, rows + 2 * width + self->bank.width, step,
                        self->filtered, self->length);
        kernels->sum_rows(rsrc_plane(self->blocks.made, channel), self->filtered, width,
                          self->length);
        memmove(rows, rows + block, kept * sizeof(double));
        memset(rows + kept, 0, block * sizeof(double));
    }
    self->first += (int64_t)self->length;
    rsrc_offer_frames(&self->blocks, self->length);
}

static void scatter_window(rsrc_blocks *blocks)
{
    two_sided *self = (two_sided *)blocks;
    rsrc_converter *converter = &blocks->converter;
    const int64_t end = self->first + (int64_t)self->row_count - 1;
    const bool only_silence = blocks->origin >= blocks->input_end;
    size_t done = 0;
    while (!only_silence && done < blocks->capacity && converter->clock.index < end) {
        rsrc_schedule schedule;
        rsrc_clock_schedule(&converter->clock, &schedule,
                            (rsrc_reach){blocks->capacity - done, self->first, end, 0});
        const double *weights = rsrc_weigh(&self->weigher, converter->kernels, &converter->clock,
                                           &schedule, self->weights);
        for (size_t channel = 0; channel < converter->channels; channel++) {
            converter->kernels->scatter(rows_of(self, channel),
                                        rsrc_plane(blocks->window, channel) + done,
                                        self->weigher.width, weights, &schedule);
        }
        done += schedule.count;
    }
    rsrc_slide_window(blocks, done);
    if (only_silence || converter->clock.index >= end) {
        recur_on_rows(self);
    }
}

static void restart(rsrc_blocks *blocks)
{
    two_sided *self = (two_sided *)blocks;
    const size_t channels = blocks->converter.channels;
    self->first = 0;
    rsrc_restart_weigher(&self->weigher);
    memset(self->states, 0, channels * 2 * self->bank.width * sizeof(double));
    if (self->filtered) {
        memset(self->rows, 0, channels * self->row_count * self->weigher.width * sizeof(double));
    }
}

rsrc_converter *rsrc_make_two_sided(rsrc_arena *arena, const rsrc_plan *plan)
{
    static const rsrc_block_steps gathering = {recur_on_block, gather_frames, restart};
    static const rsrc_block_steps scattering = {scatter_window, NULL, restart};

    /* Whatever a block offers must lie inside the length rule, even if the filter is very short. */
    const size_t tail = rsrc_larger(rsrc_longest_tail(&plan->filter), RSRC_MAX_OVERSAMPLING);
    const size_t length = rsrc_round_up(
        rsrc_smaller(rsrc_larger(tail, SHORTEST_BLOCK), LONGEST_BLOCK), RSRC_MAX_LANES);
    const size_t span = length + 2 + tail;
    const rsrc_clock clock = rsrc_make_clock(plan, 0);

    two_sided *place = rsrc_arena_take(arena, 1, sizeof *place);
    two_sided self = {.length = length, .tail = tail};
    self.bank = rsrc_make_bank(arena, &plan->filter, plan->kernels->lanes);
    self.weigher = rsrc_make_weigher(arena, plan, &clock);
    self.row_count = (plan->scatters ? span : length) + 1;
    self.rows = rsrc_arena_doubles(arena, plan->channels * self.row_count * self.weigher.width);
    self.states = rsrc_arena_doubles(arena, self.bank.width * 2 * plan->channels);
    self.weights =
        rsrc_arena_doubles(arena, rsrc_weigher_scratch(&self.weigher, RSRC_SCHEDULE_SIZE));
    if (plan->scatters) {
        self.filtered = rsrc_arena_doubles(arena, length * self.weigher.width);
        self.blocks = rsrc_make_blocks(arena, &scattering, plan->channels, SCATTER_WINDOW, length);
        self.blocks.converter.latency = (double)span * plan->longest_step + SCATTER_WINDOW;
    } else {
        self.blocks = rsrc_make_blocks(arena, &gathering, plan->channels, span, 0);
        self.blocks.converter.latency = (double)span;
        self.blocks.first_origin = rsrc_first_input(plan);
    }
    self.blocks.converter.first_clock = clock;
    if (!place) {
        return NULL;
    }
    *place = self;
    return &place->blocks.converter;
}
