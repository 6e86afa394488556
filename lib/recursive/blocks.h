/* The two stages of an engine that works in blocks, as a two-sided filter must: its mirror half
 * runs backwards from a tail beyond each block. Blocks lie at fixed places in the stream, so the
 * output cannot depend on how the caller cuts it.
 */
#ifndef RSRC_BLOCKS_H
#define RSRC_BLOCKS_H

#include "recursive/engine.h"

typedef struct rsrc_blocks rsrc_blocks;

typedef struct rsrc_block_steps {
    /* The window is full, and the last block's frames are gone. Must slide it or offer frames. */
    void (*advance)(rsrc_blocks *blocks);
    /* Makes up to `frames` of those on offer, or 0 where the length rule ends the stream. NULL if
     * advance leaves them ready in `made`. */
    size_t (*give)(rsrc_blocks *blocks, rsrc_sink out, size_t frames, rsrc_progress input);
    void (*restart)(rsrc_blocks *blocks);
} rsrc_block_steps;

/* The input that has come from one unbroken range of the caller's memory. */
typedef struct rsrc_trail {
    uintptr_t end;
    size_t frames;
    size_t sample_bytes;
} rsrc_trail;

/* An engine that works in blocks starts with this. */
struct rsrc_blocks {
    rsrc_converter converter;
    const rsrc_block_steps *steps;

    rsrc_planes window; /* the input from frame `origin` on, silent outside the signal */
    size_t capacity;
    size_t filled;
    int64_t origin;
    int64_t first_origin;
    int64_t input_end; /* INT64_MAX until the input is finished */
    rsrc_trail trail;

    rsrc_planes made;
    size_t made_count;
    size_t given_count; /* frames are on offer while this is below made_count */
};

/* `made_capacity` is 0 where the steps give frames themselves. */
rsrc_blocks rsrc_make_blocks(rsrc_arena *arena, const rsrc_block_steps *steps, unsigned channels,
                             size_t capacity, size_t made_capacity);

void rsrc_slide_window(rsrc_blocks *blocks, size_t frames);

/* A caller that walks through a long buffer leaves each push waiting for memory. If the last
 * `frames` came that way, this lets a kernel fetch the next ones while it works on those. The
 * kernel takes one step for every `abreast` samples, `passes` times over. */
rsrc_prefetch rsrc_prefetch_input(const rsrc_blocks *blocks, size_t frames, size_t abreast,
                                  size_t passes);

static inline void rsrc_offer_frames(rsrc_blocks *blocks, size_t count)
{
    blocks->made_count = count;
    blocks->given_count = 0;
}

#endif
