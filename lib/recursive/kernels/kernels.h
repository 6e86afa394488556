/* The converter's inner loops, as one table per instruction set. scalar.c is the reference.
 *
 * A section of the filter is a fixed recursion w[m] = x[m] + a1 w[m-1] + a2 w[m-2] at one rate,
 * joined to each sample of the other rate by two weights c and d (thesis 3.27 and 3.36).
 * To *gather* is to run the recursion on the input and weigh its states into each output.
 * To *scatter* is to weigh each input into the recursion, which then runs at the output rate.
 */
#ifndef RSRC_KERNELS_H
#define RSRC_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "fractions.h"
#include "vector/cpu.h"
#include "vector/prefetch.h"

enum {
    RSRC_SCHEDULE_SIZE = 64,
    /* A weight follows from the one this many samples back, so that several are in flight. */
    RSRC_WEIGHT_LAG = 4,
    RSRC_LONGEST_SEGMENT = 512,
};

/* Poles in lanes. A row holds one number per section, padded to `width`, a whole number of
 * vectors. The weights of one sample are two rows: c, then d. */

typedef struct rsrc_bank {
    size_t width;
    double *a1;
    double *a2;
} rsrc_bank;

/* Where the next few weighted samples fall among the recursion's. */
typedef struct rsrc_schedule {
    size_t count;
    uint32_t row[RSRC_SCHEDULE_SIZE];  /* the recursion's sample that c belongs to */
    uint64_t part[RSRC_SCHEDULE_SIZE]; /* tau, the distance from it, in the clock's units */
} rsrc_schedule;

/* One run of a bank's recursions. A negative step runs backwards in time; an out_step of 0 keeps
 * only the last row. `in` may be `out`. */
typedef struct rsrc_run {
    double *state; /* two rows: w[m-2], then w[m-1] */
    const double *in;
    ptrdiff_t in_step;
    double *out;
    ptrdiff_t out_step;
    size_t count;
} rsrc_run;

/* Time in lanes. A row holds one sample of each of several stretches of signal. */

/* Some sections taken through some intervals of the recursion's rate, in one direction. */
typedef struct rsrc_sweep {
    unsigned sections;
    const double *feedback; /* two rows per section: a1 and a2 */
    const double *shift;    /* two rows per section that move each lane in time */
    double *state;          /* two rows per section */
    const double *weights;  /* c and d of each section, for each weighted sample in turn */
    size_t weights_step;
    const bool *more; /* after each weighted sample: has its interval another? None is empty. */
    size_t intervals;
    const double *in;
    double *out;
    ptrdiff_t step; /* one row forwards or one back */
    bool add;       /* to what `out` holds */
    rsrc_prefetch prefetch;
} rsrc_sweep;

/* A section's two states as sums over the samples beyond a stretch's end. */
typedef struct rsrc_tail {
    ptrdiff_t offset; /* of the first of them, from the stretch's start */
    size_t length;    /* a whole number of vectors */
    double *first;
    double *second;
} rsrc_tail;

/* out[to] += in[from] D(lane's shift - room), where that is positive; D is an odd polynomial. */
typedef struct rsrc_crossing {
    uint32_t from;
    uint32_t to;
    double room;
} rsrc_crossing;

typedef struct rsrc_mending {
    const rsrc_crossing *crossings;
    size_t count;
    const double *odd_terms; /* of D, lowest first */
    unsigned terms;
} rsrc_mending;

/* Segments; segment_tables.h has the algebra. A row holds one number per section, as above.
 *
 * Each segment has four rows of states: two for c, then two for d. The backward pass fills them
 * with B and with what the segment adds to F, a vector of each in turn. The forward pass replaces
 * those with pairs: the sum and the difference of F* and B*. */

typedef struct rsrc_segment_tables {
    size_t inputs;
    size_t outputs;
    size_t phases;
    size_t segments; /* of a block */
    size_t tail;     /* segments beyond it */
    size_t sections;
    size_t width;
    double *feedback;       /* rows a1 and a2 */
    double *input_weights;  /* for each k, rows c and d of the sum, then of the difference */
    double *turns;          /* for each phase, rows A, B, C, D for F, then for B */
    double *output_weights; /* for c and d of each section, a pair for each folded output */
    double *near_weights;   /* the same for each input of each phase */
    uint32_t *counts;       /* of each phase's own outputs */
} rsrc_segment_tables;

/* One segment's inputs. The spare vector keeps the rows in different sets of the cache. */
typedef struct rsrc_folded {
    double sums[RSRC_LONGEST_SEGMENT / 2 + RSRC_MAX_LANES];
    double differences[RSRC_LONGEST_SEGMENT / 2];
} rsrc_folded;

/* One channel's block and tail. The first segments may be known from the last block's tail. */
typedef struct rsrc_absorption {
    const double *in;
    double *states;
    const double *held; /* their states, as the backward pass left them */
    size_t held_count;
    rsrc_folded *scratch; /* twice segments_abreast */
} rsrc_absorption;

/* The next segment of a block's first strip. */
typedef struct rsrc_strips {
    const double *in;
    const double *states;
    double *out;
    size_t out_stride; /* to the next strip */
    size_t phase;
    rsrc_prefetch prefetch;
} rsrc_strips;

typedef struct rsrc_kernels {
    unsigned lanes;

    /* Thesis 3.30 and 3.31, from the weights RSRC_WEIGHT_LAG before. `turns` holds the rows A, B,
     * C, D for Delta+, then for Delta-, which applies where part is below `wrapped`. */
    void (*step_weights)(double *weights, size_t width, const double *turns, const uint64_t *part,
                         uint64_t wrapped, size_t count);
    /* Weights as polynomials in u = 2 tau - 1. `terms` holds c and d of each power from 0 up. */
    void (*fit_weights)(double *weights, size_t width, const double *terms, unsigned degree,
                        const double *u, size_t count);
    /* Every section is fed the same samples, or its own column of rows. */
    void (*recur_on_samples)(const rsrc_bank *bank, const rsrc_run *run);
    void (*recur_on_rows)(const rsrc_bank *bank, const rsrc_run *run);
    /* out[n] = c . rows[row] + d . rows[row - 1]. It fills whole vectors, as sum_rows does. */
    void (*gather)(double *out, const double *rows, size_t width, const double *weights,
                   const rsrc_schedule *schedule);
    /* rows[row] += c in[n], and rows[row + 1] += d in[n]. */
    void (*scatter)(double *rows, const double *in, size_t width, const double *weights,
                    const rsrc_schedule *schedule);
    void (*sum_rows)(double *out, const double *rows, size_t width, size_t count);

    /* The reference has none of the rest. */
    unsigned sweep_sections; /* as many as the registers hold */
    /* One pointer per lane; `count` is at least the number of lanes. */
    void (*load_rows)(double *rows, const double *const *stretches, size_t count);
    void (*store_rows)(double *const *stretches, const double *rows, size_t count);
    void (*sum_tail)(double *state, const double *const *stretches, const rsrc_tail *tail);
    void (*sweep_gather)(const rsrc_sweep *sweep);
    void (*sweep_scatter)(const rsrc_sweep *sweep);
    void (*mend)(double *out, const double *in, const double *shifts, const rsrc_mending *mending);

    unsigned strips;
    unsigned segments_abreast; /* divides the strips, and the tail */
    void (*segments_backwards)(const rsrc_absorption *job, const rsrc_segment_tables *tables);
    /* `carried` is two rows: F before the block, and then after it. */
    void (*segments_forwards)(double *states, double *carried, const rsrc_segment_tables *tables);
    /* The outputs of the next `count` segments of every strip. Moves `strips` on. */
    void (*segments_unfold)(rsrc_strips *strips, size_t count, const rsrc_segment_tables *tables);
} rsrc_kernels;

extern const rsrc_kernels rsrc_kernels_scalar;
extern const rsrc_kernels rsrc_kernels_portable;
extern const rsrc_kernels rsrc_kernels_avx2;
extern const rsrc_kernels rsrc_kernels_avx512;

/* The best table that the processor can run, up to `cap`. */
static inline const rsrc_kernels *rsrc_choose_kernels(rsrc_cpu cap)
{
    return RSRC_TABLE_FOR(cap, &rsrc_kernels_scalar, &rsrc_kernels_portable, &rsrc_kernels_avx2,
                          &rsrc_kernels_avx512);
}

#endif
