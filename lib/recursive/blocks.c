#include "recursive/blocks.h"

#include <string.h>

static void fill_with_silence(rsrc_blocks *blocks, size_t until)
{
    if (until <= blocks->filled) {
        return;
    }
    for (size_t channel = 0; channel < blocks->window.channels; channel++) {
        memset(rsrc_plane(blocks->window, channel) + blocks->filled, 0,
               (until - blocks->filled) * sizeof(double));
    }
    blocks->filled = until;
}

static void fill_before_the_signal(rsrc_blocks *blocks)
{
    if (blocks->origin < 0) {
        fill_with_silence(blocks, rsrc_smaller((size_t)-blocks->origin, blocks->capacity));
    }
}

void rsrc_slide_window(rsrc_blocks *blocks, size_t frames)
{
    blocks->origin += (int64_t)frames;
    blocks->filled -= frames;
    for (size_t channel = 0; channel < blocks->window.channels; channel++) {
        double *plane = rsrc_plane(blocks->window, channel);
        memmove(plane, plane + frames, blocks->filled * sizeof(double));
    }
    fill_before_the_signal(blocks);
}

static bool has_frames(const rsrc_blocks *blocks)
{
    return blocks->given_count < blocks->made_count;
}

static void extend_trail(rsrc_blocks *blocks, rsrc_source in, size_t frames)
{
    rsrc_trail *trail = &blocks->trail;
    const uintptr_t start = in.f32 ? (uintptr_t)in.f32 : (uintptr_t)in.f64;
    trail->frames = frames + (start == trail->end ? trail->frames : 0);
    trail->sample_bytes = in.f32 ? sizeof *in.f32 : sizeof *in.f64;
    trail->end = start + frames * blocks->window.channels * trail->sample_bytes;
}

rsrc_prefetch rsrc_prefetch_input(const rsrc_blocks *blocks, size_t frames, size_t abreast,
                                  size_t passes)
{
    const rsrc_trail *trail = &blocks->trail;
    if (trail->frames < frames) {
        return (rsrc_prefetch){.address = (uintptr_t)blocks};
    }
    return (rsrc_prefetch){trail->end, abreast * trail->sample_bytes / passes};
}

static size_t push(rsrc_converter *converter, rsrc_source in, size_t frames)
{
    rsrc_blocks *blocks = (rsrc_blocks *)converter;
    const int64_t unwanted =
        blocks->first_origin - atomic_load_explicit(&converter->pushed, memory_order_relaxed);
    size_t taken = unwanted > 0 ? rsrc_smaller((size_t)unwanted, frames) : 0;
    for (;;) {
        const size_t count = rsrc_smaller(frames - taken, blocks->capacity - blocks->filled);
        const rsrc_source from = rsrc_source_after(in, taken * converter->channels);
        converter->nonfinite += converter->interleaver->split(
            rsrc_planes_after(blocks->window, blocks->filled), from, count);
        extend_trail(blocks, from, count);
        blocks->filled += count;
        taken += count;
        if (taken == frames || has_frames(blocks)) {
            return taken;
        }
        blocks->steps->advance(blocks);
    }
}

static size_t give_made(rsrc_blocks *blocks, rsrc_sink out, size_t frames)
{
    const size_t count = rsrc_smaller(frames, blocks->made_count - blocks->given_count);
    blocks->converter.interleaver->join(out, rsrc_planes_after(blocks->made, blocks->given_count),
                                        count);
    blocks->given_count += count;
    return count;
}

static size_t pull(rsrc_converter *converter, rsrc_sink out, size_t frames, rsrc_progress input)
{
    rsrc_blocks *blocks = (rsrc_blocks *)converter;
    size_t made = 0;
    while (made < frames) {
        if (has_frames(blocks)) {
            const rsrc_sink place = rsrc_sink_after(out, made * converter->channels);
            const size_t count = blocks->steps->give
                                     ? blocks->steps->give(blocks, place, frames - made, input)
                                     : give_made(blocks, place, frames - made);
            if (count == 0) {
                break;
            }
            made += count;
            continue;
        }
        if (input.finished) {
            blocks->input_end = input.frames;
            fill_with_silence(blocks, blocks->capacity);
        }
        if (blocks->filled < blocks->capacity) {
            break;
        }
        blocks->steps->advance(blocks);
    }
    return made;
}

static void reset(rsrc_converter *converter)
{
    rsrc_blocks *blocks = (rsrc_blocks *)converter;
    blocks->origin = blocks->first_origin;
    blocks->filled = 0;
    blocks->input_end = INT64_MAX;
    blocks->trail = (rsrc_trail){0};
    fill_before_the_signal(blocks);
    rsrc_offer_frames(blocks, 0);
    blocks->steps->restart(blocks);
}

/* An odd number of cache lines apart, so that channels do not compete for one set of the cache. */
static rsrc_planes make_planes(rsrc_arena *arena, unsigned channels, size_t frames)
{
    const size_t line = RSRC_ALIGNMENT / sizeof(double);
    const size_t stride = rsrc_round_up(frames, line) | line;
    return (rsrc_planes){rsrc_arena_doubles(arena, channels * stride), stride, channels};
}

rsrc_blocks rsrc_make_blocks(rsrc_arena *arena, const rsrc_block_steps *steps, unsigned channels,
                             size_t capacity, size_t made_capacity)
{
    static const rsrc_engine engine = {push, pull, reset};
    rsrc_blocks blocks = {.converter.engine = &engine, .steps = steps, .capacity = capacity};
    blocks.window = make_planes(arena, channels, capacity);
    blocks.made = make_planes(arena, channels, made_capacity);
    return blocks;
}
