/* A two-sided filter in segments: the fast way for a fixed ratio with a short period.
 *
 * Each channel of a block takes three passes: the mirror half backwards from the end of its tail,
 * the causal half forwards from the block before, and the outputs. For the last, the block is cut
 * into strips that start at the same phase, and so share their weights.
 */
#include <string.h>

#include "recursive/blocks.h"
#include "recursive/segment_tables.h"

enum { MARGIN = RSRC_MAX_LANES }; /* folding reads whole vectors, past either end of a segment */

typedef struct segments {
    rsrc_blocks blocks;
    rsrc_segment_tables tables;
    double *states;    /* of one channel's segments */
    double *carried;   /* F of every channel, from block to block */
    double *held;      /* the states of every channel's tail */
    size_t held_count; /* segments: none before the first block */
    rsrc_folded *folded;
    double *last_outputs;
} segments;

/* The tail's segments are the next block's first. Their inputs need not be summed again. */
static void make_states(const segments *self, const rsrc_segment_tables *tables, size_t channel,
                        const double *in)
{
    const rsrc_kernels *kernels = self->blocks.converter.kernels;
    const size_t each = 4 * tables->width;
    double *held = self->held + each * tables->tail * channel;
    kernels->segments_backwards(
        &(rsrc_absorption){in, self->states, held, self->held_count, self->folded}, tables);
    memcpy(held, self->states + each * tables->segments, each * tables->tail * sizeof *held);
    kernels->segments_forwards(self->states, self->carried + 2 * tables->width * channel, tables);
}

/* Every segment writes J outputs, and the next one overwrites those that are not its own. The last
 * of a strip has no next one, so it writes elsewhere. */
static void make_outputs(const segments *self, const rsrc_segment_tables *tables,
                         rsrc_strips *strips)
{
    const rsrc_kernels *kernels = self->blocks.converter.kernels;
    kernels->segments_unfold(strips, tables->segments / kernels->strips - 1, tables);

    const rsrc_strips ends = *strips;
    strips->out = self->last_outputs;
    strips->out_stride = tables->outputs;
    kernels->segments_unfold(strips, 1, tables);
    for (size_t i = 0; i < kernels->strips; i++) {
        memcpy(ends.out + i * ends.out_stride, self->last_outputs + i * tables->outputs,
               tables->counts[ends.phase] * sizeof(double));
    }
}

/* The last block ends as soon after the input as it can, which matters to short clips. */
static size_t segments_in_block(const segments *self)
{
    const rsrc_segment_tables *tables = &self->tables;
    const int64_t start = self->blocks.origin + MARGIN;
    const size_t left = (size_t)(self->blocks.input_end - start) / tables->inputs + 1;
    const size_t unit = self->blocks.converter.kernels->strips * tables->phases;
    return left < tables->segments ? rsrc_round_up(left, unit) : tables->segments;
}

static void convert_block(rsrc_blocks *blocks)
{
    segments *self = (segments *)blocks;
    const rsrc_kernels *kernels = blocks->converter.kernels;
    rsrc_segment_tables tables = self->tables;
    tables.segments = segments_in_block(self);
    const size_t in_frames = tables.segments * tables.inputs;
    const size_t out_frames = rsrc_ratio_length(blocks->converter.ratio, in_frames);
    const size_t tiles = tables.outputs / kernels->lanes / 2;
    rsrc_prefetch prefetch = rsrc_prefetch_input(blocks, in_frames, kernels->strips, tiles);
    for (size_t channel = 0; channel < blocks->converter.channels; channel++) {
        rsrc_strips strips = {
            .in = rsrc_plane(blocks->window, channel) + MARGIN,
            .states = self->states,
            .out = rsrc_plane(blocks->made, channel),
            .out_stride = out_frames / kernels->strips,
            .prefetch = prefetch,
        };
        make_states(self, &tables, channel, strips.in);
        make_outputs(self, &tables, &strips);
        prefetch = strips.prefetch;
    }
    self->held_count = tables.tail;
    rsrc_slide_window(blocks, in_frames);
    rsrc_offer_frames(blocks, out_frames);
}

static void restart(rsrc_blocks *blocks)
{
    segments *self = (segments *)blocks;
    self->held_count = 0;
    memset(self->carried, 0, 2 * self->tables.width * blocks->converter.channels * sizeof(double));
}

bool rsrc_segments_suit(const rsrc_plan *plan)
{
    rsrc_segment_shape shape;
    return rsrc_shape_segments(&shape, plan);
}

rsrc_converter *rsrc_make_segments(rsrc_arena *arena, const rsrc_plan *plan)
{
    static const rsrc_block_steps steps = {convert_block, NULL, restart};
    const rsrc_kernels *kernels = plan->kernels;
    rsrc_segment_shape shape;
    rsrc_shape_segments(&shape, plan);

    segments *place = rsrc_arena_take(arena, 1, sizeof *place);
    segments self = {.tables = rsrc_make_segment_tables(arena, plan, &shape)};
    const size_t state_count = 4 * self.tables.width * (shape.segments + shape.tail);
    const size_t ahead = (shape.segments + shape.tail) * shape.inputs + MARGIN;
    const size_t out_frames = rsrc_ratio_length(plan->ratio, shape.segments * shape.inputs);
    self.states = rsrc_arena_doubles(
        arena, rsrc_larger(state_count, rsrc_segment_tables_scratch(plan, &shape)));
    self.carried = rsrc_arena_doubles(arena, 2 * self.tables.width * plan->channels);
    self.held = rsrc_arena_doubles(arena, 4 * self.tables.width * shape.tail * plan->channels);
    self.folded =
        rsrc_arena_take(arena, 2 * (size_t)kernels->segments_abreast, sizeof *self.folded);
    self.last_outputs = rsrc_arena_doubles(arena, kernels->strips * shape.outputs);
    self.blocks =
        rsrc_make_blocks(arena, &steps, plan->channels, MARGIN + ahead, out_frames + shape.outputs);
    if (!place) {
        return NULL;
    }
    rsrc_fill_segment_tables(&self.tables, plan, self.states);
    self.blocks.first_origin = -MARGIN;
    self.blocks.converter.latency = (double)ahead;
    self.blocks.converter.first_clock = rsrc_make_clock(plan, 0);
    *place = self;
    return &place->blocks.converter;
}
