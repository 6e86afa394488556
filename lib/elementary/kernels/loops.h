/* The elementary resampler's inner loops, as one table per instruction set. Each result is summed
 * in an order that does not depend on its neighbours, so that it cannot depend on the cuts.
 */
#ifndef RSRC_LOOPS_H
#define RSRC_LOOPS_H

#include "planes/planes.h"
#include "spline/piecewise.h"

enum {
    RSRC_BATCH = 32,
    RSRC_FIR_VECTORS = 4, /* `convolve` reads and writes whole groups of this many */
    RSRC_FIR_SLACK = RSRC_FIR_VECTORS * RSRC_MAX_LANES,
};

/* Where some irregular samples fall among the regular ones. */
typedef struct rsrc_places {
    size_t count;
    size_t first[RSRC_BATCH];    /* the first regular sample under f, as an index into a plane */
    double fraction[RSRC_BATCH]; /* the least of the arguments of f, from 0 to 1 */
} rsrc_places;

/* f, arranged so that one Horner step serves a vector of neighbouring regular samples. */
typedef struct rsrc_polyphase {
    unsigned order;
    unsigned phases;
    size_t width;    /* the samples under f, padded to whole vectors */
    double *terms;   /* by phase, then vector, then power from the highest, then lane */
    size_t stride;   /* of `weights`; the vector before and the one after each row are zero */
    double *weights; /* a row for each place of a batch */
} rsrc_polyphase;

typedef struct rsrc_loops {
    unsigned lanes;
    /* Fills the rows of weights (thesis 2.10). */
    void (*weigh)(const rsrc_polyphase *table, const rsrc_places *places);
    /* weights[j] = h(time - times[j]), for a kernel without taps and times that lie under it */
    void (*weigh_times)(double *weights, const rsrc_piecewise *kernel, double time,
                        const double *times, size_t count);
    /* out[n] = row n . samples[first[n]...] */
    void (*gather)(double *out, const double *samples, const rsrc_polyphase *table,
                   const rsrc_places *places);
    /* sums[first[n]...] += in[n] row n. `sums` is aligned, and has a vector to spare. */
    void (*scatter)(double *sums, const double *in, const rsrc_polyphase *table,
                    const rsrc_places *places);
    /* out[n] = sum of taps[j] in[n - j] */
    void (*convolve)(double *out, const double *in, size_t count, const double *taps,
                     size_t tap_count);
    double (*dot)(const double *a, const double *b, size_t count);
} rsrc_loops;

extern const rsrc_loops rsrc_loops_scalar;
extern const rsrc_loops rsrc_loops_portable;
extern const rsrc_loops rsrc_loops_avx2;
extern const rsrc_loops rsrc_loops_avx512;

static inline const rsrc_loops *rsrc_choose_loops(rsrc_cpu cap)
{
    return RSRC_TABLE_FOR(cap, &rsrc_loops_scalar, &rsrc_loops_portable, &rsrc_loops_avx2,
                          &rsrc_loops_avx512);
}

#endif
