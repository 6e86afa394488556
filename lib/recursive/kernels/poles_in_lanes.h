/* Vector kernels with one section of the filter in each lane. They follow scalar.c step for step.
 *
 * Where each step waits for the one before, several vectors of a row go through time together.
 */
#ifndef RSRC_POLES_IN_LANES_H
#define RSRC_POLES_IN_LANES_H

#include "recursive/kernels/kernels.h"
#include "vector/shuffles.h"

enum {
    MOST_ABREAST = 4,
    FIT_ABREAST = 4,
    USUAL_WIDTH = 16, /* of `high` in either phase; some loops have a copy with this a constant */
};

/* 4, 2 or 1: how many vectors to take together from the `left` numbers of a row. */
INLINE size_t abreast(size_t left)
{
    const size_t vectors = left / LANES;
    return vectors >= MOST_ABREAST ? MOST_ABREAST : at_most(vectors, 2);
}

INLINE void step_columns(double *weights, size_t width, const double *turns, const uint64_t *part,
                         uint64_t wrapped, size_t count)
{
    for (size_t i = 0; i < width; i += LANES) {
        vec c[RSRC_WEIGHT_LAG];
        vec d[RSRC_WEIGHT_LAG];
        double *column = weights + i - 2 * width * RSRC_WEIGHT_LAG;
        UNROLLED
        for (size_t k = 0; k < RSRC_WEIGHT_LAG; k++, column += 2 * width) {
            c[k] = load(column);
            d[k] = load(column + width);
        }
        for (size_t n = 0; n < count;) {
            UNROLLED
            for (size_t k = 0; k < RSRC_WEIGHT_LAG; k++, n++, column += 2 * width) {
                if (n == count) {
                    break;
                }
                const double *turn = turns + i + 4 * width * (part[n] < wrapped);
                const vec old_c = c[k];
                c[k] = mul_add(load(turn), old_c, load(turn + width) * d[k]);
                d[k] = mul_add(load(turn + 2 * width), old_c, load(turn + 3 * width) * d[k]);
                store(column, c[k]);
                store(column + width, d[k]);
            }
        }
    }
}

static void step_weights(double *weights, size_t width, const double *turns, const uint64_t *part,
                         uint64_t wrapped, size_t count)
{
    if (width == USUAL_WIDTH) {
        step_columns(weights, USUAL_WIDTH, turns, part, wrapped, count);
    } else {
        step_columns(weights, width, turns, part, wrapped, count);
    }
}

static void fit_weights(double *weights, size_t width, const double *terms, unsigned degree,
                        const double *u, size_t count)
{
    for (size_t n = 0; n < count; n += FIT_ABREAST) {
        size_t sample[FIT_ABREAST];
        vec at[FIT_ABREAST];
        UNROLLED
        for (size_t k = 0; k < FIT_ABREAST; k++) {
            sample[k] = at_most(n + k, count - 1);
            at[k] = splat(u[sample[k]]);
        }
        for (size_t i = 0; i < width; i += LANES) {
            const double *term = terms + 2 * width * degree + i;
            vec c[FIT_ABREAST];
            vec d[FIT_ABREAST];
            UNROLLED
            for (size_t k = 0; k < FIT_ABREAST; k++) {
                c[k] = load(term);
                d[k] = load(term + width);
            }
            for (unsigned power = degree; power > 0; power--) {
                term -= 2 * width;
                UNROLLED
                for (size_t k = 0; k < FIT_ABREAST; k++) {
                    c[k] = mul_add(c[k], at[k], load(term));
                    d[k] = mul_add(d[k], at[k], load(term + width));
                }
            }
            UNROLLED
            for (size_t k = 0; k < FIT_ABREAST; k++) {
                store(weights + 2 * width * sample[k] + i, c[k]);
                store(weights + 2 * width * sample[k] + width + i, d[k]);
            }
        }
    }
}

INLINE void recur_columns(const rsrc_bank *bank, rsrc_run run, bool on_rows, size_t first,
                          size_t vectors)
{
    vec a1[MOST_ABREAST];
    vec a2[MOST_ABREAST];
    vec last[MOST_ABREAST];
    vec before_last[MOST_ABREAST];
    double *state = run.state + first;
    UNROLLED
    for (size_t k = 0; k < vectors; k++) {
        a1[k] = load(bank->a1 + first + k * LANES);
        a2[k] = load(bank->a2 + first + k * LANES);
        before_last[k] = load(state + k * LANES);
        last[k] = load(state + bank->width + k * LANES);
    }
    for (ptrdiff_t n = 0; n < (ptrdiff_t)run.count; n++) {
        const double *in = run.in + n * run.in_step;
        double *out = run.out + n * run.out_step + first;
        UNROLLED
        for (size_t k = 0; k < vectors; k++) {
            const vec x = on_rows ? load(in + first + k * LANES) : splat(*in);
            const vec w = mul_add(a1[k], last[k], mul_add(a2[k], before_last[k], x));
            store(out + k * LANES, w);
            before_last[k] = last[k];
            last[k] = w;
        }
    }
    UNROLLED
    for (size_t k = 0; k < vectors; k++) {
        store(state + k * LANES, before_last[k]);
        store(state + bank->width + k * LANES, last[k]);
    }
}

INLINE void recur(const rsrc_bank *bank, const rsrc_run *run, bool on_rows)
{
    for (size_t first = 0, vectors; first < bank->width; first += vectors * LANES) {
        vectors = abreast(bank->width - first);
        if (vectors == MOST_ABREAST) {
            recur_columns(bank, *run, on_rows, first, MOST_ABREAST);
        } else if (vectors == 2) {
            recur_columns(bank, *run, on_rows, first, 2);
        } else {
            recur_columns(bank, *run, on_rows, first, 1);
        }
    }
}

static void recur_on_samples(const rsrc_bank *bank, const rsrc_run *run)
{
    recur(bank, run, false);
}

static void recur_on_rows(const rsrc_bank *bank, const rsrc_run *run)
{
    recur(bank, run, true);
}

INLINE vec weigh_rows(const double *w, const double *c, size_t width)
{
    vec by_c = load(c) * load(w);
    vec by_d = load(c + width) * load(w - width);
    UNROLLED
    for (size_t i = LANES; i < width; i += LANES) {
        by_c = mul_add(load(c + i), load(w + i), by_c);
        by_d = mul_add(load(c + width + i), load(w - width + i), by_d);
    }
    return by_c + by_d;
}

INLINE void gather_rows(double *out, const double *rows, size_t width, const double *weights,
                        const rsrc_schedule *schedule)
{
    const size_t count = schedule->count;
    for (size_t n = 0; n < count; n += LANES) {
        vec sums[LANES];
        UNROLLED
        for (size_t k = 0; k < LANES; k++) {
            const size_t sample = at_most(n + k, count - 1);
            sums[k] = weigh_rows(rows + width * schedule->row[sample], weights + 2 * width * sample,
                                 width);
        }
        store(out + n, sum_each(sums));
    }
}

static void gather(double *out, const double *rows, size_t width, const double *weights,
                   const rsrc_schedule *schedule)
{
    if (width == USUAL_WIDTH) {
        gather_rows(out, rows, USUAL_WIDTH, weights, schedule);
    } else {
        gather_rows(out, rows, width, weights, schedule);
    }
}

/* The two rows that a sample adds to stay in registers until the schedule moves on. */
INLINE void scatter_columns(double *rows, const double *in, size_t width, const double *weights,
                            const rsrc_schedule *schedule, size_t vectors)
{
    vec w[MOST_ABREAST];
    vec next_w[MOST_ABREAST];
    double *held = rows + width * schedule->row[0];
    UNROLLED
    for (size_t k = 0; k < vectors; k++) {
        w[k] = load(held + k * LANES);
        next_w[k] = load(held + width + k * LANES);
    }
    for (size_t m = 0; m < schedule->count; m++, weights += 2 * width) {
        for (const double *row = rows + width * schedule->row[m]; held < row; held += width) {
            UNROLLED
            for (size_t k = 0; k < vectors; k++) {
                store(held + k * LANES, w[k]);
                w[k] = next_w[k];
                next_w[k] = load(held + 2 * width + k * LANES);
            }
        }
        const vec x = splat(in[m]);
        UNROLLED
        for (size_t k = 0; k < vectors; k++) {
            w[k] = mul_add(load(weights + k * LANES), x, w[k]);
            next_w[k] = mul_add(load(weights + width + k * LANES), x, next_w[k]);
        }
    }
    UNROLLED
    for (size_t k = 0; k < vectors; k++) {
        store(held + k * LANES, w[k]);
        store(held + width + k * LANES, next_w[k]);
    }
}

static void scatter(double *rows, const double *in, size_t width, const double *weights,
                    const rsrc_schedule *schedule)
{
    for (size_t first = 0, vectors; first < width && schedule->count > 0;
         first += vectors * LANES) {
        vectors = abreast(width - first);
        if (vectors == MOST_ABREAST) {
            scatter_columns(rows + first, in, width, weights + first, schedule, MOST_ABREAST);
        } else if (vectors == 2) {
            scatter_columns(rows + first, in, width, weights + first, schedule, 2);
        } else {
            scatter_columns(rows + first, in, width, weights + first, schedule, 1);
        }
    }
}

INLINE void sum_each_row(double *out, const double *rows, size_t width, size_t count)
{
    for (size_t n = 0; n < count; n += LANES) {
        vec sums[LANES];
        UNROLLED
        for (size_t k = 0; k < LANES; k++) {
            const double *row = rows + width * at_most(n + k, count - 1);
            sums[k] = load(row);
            UNROLLED
            for (size_t i = LANES; i < width; i += LANES) {
                sums[k] += load(row + i);
            }
        }
        store(out + n, sum_each(sums));
    }
}

static void sum_rows(double *out, const double *rows, size_t width, size_t count)
{
    if (width == USUAL_WIDTH) {
        sum_each_row(out, rows, USUAL_WIDTH, count);
    } else {
        sum_each_row(out, rows, width, count);
    }
}

#endif
