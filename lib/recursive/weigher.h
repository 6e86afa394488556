/* Makes the weights c and d of every section for each weighted sample.
 *
 * At a fixed ratio they come from the thesis's two-valued recursion (3.30, 3.31), reloaded from the
 * closed form at fixed positions so that rounding cannot build up. A changing ratio has no two
 * values, so there they are polynomials in tau.
 *
 * A two-sided filter has rows twice as wide. The second half is the mirror image, at distance
 * 1 - tau, with c and d exchanged, because its recursion runs the other way.
 */
#ifndef RSRC_WEIGHER_H
#define RSRC_WEIGHER_H

#include "recursive/clock.h"
#include "recursive/section.h"

typedef struct rsrc_weigher {
    uint32_t width; /* of a whole row */
    uint32_t half;  /* where the mirror image starts, or `width` */
    uint32_t count; /* sections */
    uint32_t degree;
    double *terms; /* of the polynomials; NULL where the recursion is used */

    rsrc_section *sections;
    double *turns;
    double *history; /* the last RSRC_WEIGHT_LAG weights */
    uint64_t wrapped;
    uint32_t reload_period;
    uint32_t since_reload;
} rsrc_weigher;

rsrc_weigher rsrc_make_weigher(rsrc_arena *arena, const rsrc_plan *plan, const rsrc_clock *clock);

static inline void rsrc_restart_weigher(rsrc_weigher *weigher)
{
    weigher->since_reload = 0;
}

/* The doubles of scratch that weighing `count` samples takes. */
static inline size_t rsrc_weigher_scratch(const rsrc_weigher *weigher, size_t count)
{
    return (count + RSRC_WEIGHT_LAG) * 2 * weigher->width;
}

/* Returns the weights, which lie in `scratch`. Each of the clock's schedules must pass in turn. */
const double *rsrc_weigh(rsrc_weigher *weigher, const rsrc_kernels *kernels,
                         const rsrc_clock *clock, const rsrc_schedule *schedule, double *scratch);

#endif
