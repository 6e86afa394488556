/* The two ways to join a regular grid to any other: gathering from it (thesis figure 2-23) and
 * scattering onto it (figure 2-13). Both keep a sliding window of the regular grid.
 *
 * A *position* is an index on that grid, and the fraction that is the least argument of f.
 * Gathering at time t, index + fraction = t - start, and the index is the last sample under f.
 * Scattering from time t, index - fraction = t + start, and the index is the first.
 */
#ifndef RSRC_STAGE_H
#define RSRC_STAGE_H

#include "arena.h"
#include "elementary/kernels/loops.h"
#include "spline/piecewise.h"

typedef struct rsrc_stage {
    const rsrc_loops *loops;
    rsrc_polyphase table;
    double *taps; /* h_D */
    size_t tap_count;
    size_t history; /* of h_D */

    rsrc_planes window; /* what goes into h_D: the input, or the scattered sums */
    size_t capacity;
    int64_t origin;    /* the index at the window's start */
    int64_t end;       /* gathering: the next input. Scattering: the next output. */
    rsrc_planes batch; /* RSRC_BATCH irregular frames, on their way in or out */
    /* Gathering: the window after h_D. Scattering: a block of output. */
    rsrc_planes filtered;

    /* Gathering only. */
    size_t margin;  /* samples kept on either side of those under f */
    int64_t needed; /* the least index that will still be gathered at */
    int64_t lowest; /* an index whose samples, like those of all below it, precede the input */

    /* Scattering only: no later sample will have an index below this. */
    int64_t frontier;
} rsrc_stage;

/* These lay a stage out, and fill its tables unless the arena only counts. Reset it next. */
rsrc_stage rsrc_make_gatherer(rsrc_arena *arena, const rsrc_loops *loops,
                              const rsrc_piecewise *kernel, unsigned channels, size_t margin);
rsrc_stage rsrc_make_scatterer(rsrc_arena *arena, const rsrc_loops *loops,
                               const rsrc_piecewise *kernel, unsigned channels, double gain);

/* `padding` stands for the samples before the first. */
void rsrc_gatherer_reset(rsrc_stage *stage, double padding);

/* Where the next input goes. Lowers `frames` to what fits, which is 0 only if the index `needed`
 * can be gathered at. Commit what was written. */
rsrc_planes rsrc_gatherer_room(rsrc_stage *stage, size_t *frames);
void rsrc_gatherer_commit(rsrc_stage *stage, size_t frames);

/* Appends up to `frames` samples of one value. */
void rsrc_gatherer_pad(rsrc_stage *stage, double padding, size_t frames);

/* The first index that lacks some of its input */
static inline int64_t rsrc_gatherer_limit(const rsrc_stage *stage)
{
    return stage->end - (int64_t)stage->margin;
}

/* The index whose first sample under f is the window's first */
static inline int64_t rsrc_gatherer_base(const rsrc_stage *stage)
{
    return stage->origin + (int64_t)stage->table.width - 1;
}

/* Fills the batch. */
void rsrc_gather(rsrc_stage *stage, const rsrc_places *places);

void rsrc_scatterer_reset(rsrc_stage *stage);

/* Samples with an index below this bear on no output. */
static inline int64_t rsrc_scatterer_lowest(const rsrc_stage *stage)
{
    return -(int64_t)(stage->history + stage->table.width);
}

/* The first index that does not fit until more has been drained; the origin may move. */
int64_t rsrc_scatterer_room(rsrc_stage *stage);

/* Adds the frames of `in` to the sums. */
void rsrc_scatter(rsrc_stage *stage, rsrc_planes in, const rsrc_places *places);

/* Puts up to `frames` outputs before the frontier into `filtered`, and returns how many. */
size_t rsrc_scatterer_drain(rsrc_stage *stage, size_t frames);

#endif
