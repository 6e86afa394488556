/* Vector kernels with one stretch of signal in each lane. The states stay in registers, every lane
 * uses the same weights, and nothing is summed across a vector: each section and direction takes
 * two multiply-adds for a fast sample, and four for a slow one, of which two shift the lane in
 * time.
 */
#ifndef RSRC_TIME_IN_LANES_H
#define RSRC_TIME_IN_LANES_H

#include <string.h>

#include "recursive/kernels/kernels.h"
#include "vector/shuffles.h"

static void load_rows(double *rows, const double *const *stretches, size_t count)
{
    const double *from[LANES];
    memcpy(from, stretches, sizeof from);
    for (size_t next = 0; next < count; next += LANES) {
        const size_t n = at_most(next, count - LANES);
        vec square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = load(from[i] + n);
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            store(rows + (n + i) * LANES, square[i]);
        }
    }
}

static void store_rows(double *const *stretches, const double *rows, size_t count)
{
    double *to[LANES];
    memcpy(to, stretches, sizeof to);
    for (size_t next = 0; next < count; next += LANES) {
        const size_t n = at_most(next, count - LANES);
        vec square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = load(rows + (n + i) * LANES);
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            store(to[i] + n, square[i]);
        }
    }
}

static void sum_tail(double *state, const double *const *stretches, const rsrc_tail *tail)
{
    vec first[LANES] = {{0}};
    vec second[LANES] = {{0}};
    for (size_t n = 0; n < tail->length; n += LANES) {
        const vec to_first = load(tail->first + n);
        const vec to_second = load(tail->second + n);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            const vec x = load(stretches[i] + tail->offset + n);
            first[i] = mul_add(x, to_first, first[i]);
            second[i] = mul_add(x, to_second, second[i]);
        }
    }
    store(state, sum_each(first));
    store(state + LANES, sum_each(second));
}

/* Row `which` of the two that a section has. */
INLINE vec section_row(const double *rows, size_t section, size_t which)
{
    return load(rows + (2 * section + which) * LANES);
}

/* Copies of a sweep's constants, which the compiler keeps in whatever registers are left. */
typedef struct constants {
    vec a1[SWEEP_SECTIONS];
    vec a2[SWEEP_SECTIONS];
} constants;

INLINE vec next_input(rsrc_sweep *sweep)
{
    const vec x = load(sweep->in);
    sweep->in += sweep->step;
    rsrc_prefetch_next(&sweep->prefetch);
    return x;
}

/* The new first state takes the second's register, so the caller swaps the two after each step. */
INLINE void gather_interval(rsrc_sweep *sweep, const constants *held, size_t sections, vec *first,
                            vec *second)
{
    const vec x = next_input(sweep);
    UNROLLED
    for (size_t s = 0; s < sections; s++) {
        const vec fed = x * section_row(sweep->shift, s, 0);
        second[s] = mul_add(held->a1[s], first[s], mul_add(held->a2[s], second[s], fed));
        first[s] = mul_add(section_row(sweep->shift, s, 1), x, first[s]);
    }
    do {
        const double *weights = sweep->weights;
        vec by_c = second[0] * splat(weights[0]);
        vec by_d = mul_add(first[0], splat(weights[1]), sweep->add ? load(sweep->out) : splat(0));
        UNROLLED
        for (size_t s = 1; s < sections; s++) {
            by_c = mul_add(second[s], splat(weights[2 * s]), by_c);
            by_d = mul_add(first[s], splat(weights[2 * s + 1]), by_d);
        }
        store(sweep->out, by_c + by_d);
        sweep->out += sweep->step;
        sweep->weights += sweep->weights_step;
    } while (*sweep->more++);
}

INLINE void add_input(vec x, const double *weights, size_t sections, vec *first, vec *second)
{
    UNROLLED
    for (size_t s = 0; s < sections; s++) {
        first[s] = mul_add(x, splat(weights[2 * s]), first[s]);
        second[s] = mul_add(x, splat(weights[2 * s + 1]), second[s]);
    }
}

/* The transpose of gather_interval, with the same swap. The first input goes in ahead of the
 * feedback, which shortens the chain that each interval waits for. */
INLINE void scatter_interval(rsrc_sweep *sweep, const constants *held, size_t sections, vec *first,
                             vec *second)
{
    const double *weights = sweep->weights;
    const vec x = next_input(sweep);
    UNROLLED
    for (size_t s = 0; s < sections; s++) {
        second[s] = mul_add(x, splat(weights[2 * s]), second[s]);
        second[s] = mul_add(held->a1[s], first[s], second[s]);
        first[s] = mul_add(held->a2[s], first[s], x * splat(weights[2 * s + 1]));
    }
    while (*sweep->more++) {
        weights += sweep->weights_step;
        add_input(next_input(sweep), weights, sections, second, first);
    }
    sweep->weights = weights + sweep->weights_step;
    vec sum = sweep->add ? load(sweep->out) : splat(0);
    vec other_sum = splat(0);
    UNROLLED
    for (size_t s = 0; s < sections; s++) {
        sum = mul_add(section_row(sweep->shift, s, 0), second[s], sum);
        other_sum = mul_add(section_row(sweep->shift, s, 1), first[s], other_sum);
    }
    store(sweep->out, sum + other_sum);
    sweep->out += sweep->step;
}

INLINE void take_interval(rsrc_sweep *sweep, const constants *held, bool scatters, size_t sections,
                          vec *first, vec *second)
{
    if (scatters) {
        scatter_interval(sweep, held, sections, first, second);
    } else {
        gather_interval(sweep, held, sections, first, second);
    }
}

INLINE void store_state(double *state, size_t sections, const vec *first, const vec *second)
{
    UNROLLED
    for (size_t s = 0; s < sections; s++) {
        store(state + 2 * s * LANES, first[s]);
        store(state + (2 * s + 1) * LANES, second[s]);
    }
}

INLINE void sweep_sections(rsrc_sweep sweep, bool scatters, size_t sections)
{
    if (sections > SWEEP_SECTIONS) {
        return; /* never asked for: this drops the copy from the build */
    }
    constants held;
    vec first[SWEEP_SECTIONS];
    vec second[SWEEP_SECTIONS];
    UNROLLED
    for (size_t s = 0; s < sections; s++) {
        held.a1[s] = section_row(sweep.feedback, s, 0);
        held.a2[s] = section_row(sweep.feedback, s, 1);
        first[s] = section_row(sweep.state, s, 0);
        second[s] = section_row(sweep.state, s, 1);
    }
    for (size_t pairs = sweep.intervals / 2; pairs > 0; pairs--) {
        take_interval(&sweep, &held, scatters, sections, first, second);
        take_interval(&sweep, &held, scatters, sections, second, first);
    }
    if (sweep.intervals % 2 == 1) {
        take_interval(&sweep, &held, scatters, sections, first, second);
        store_state(sweep.state, sections, second, first);
    } else {
        store_state(sweep.state, sections, first, second);
    }
}

/* One copy of the loop for each number of sections. */
INLINE void sweep_any(const rsrc_sweep *sweep, bool scatters)
{
    switch (sweep->sections) {
    case 1:
        sweep_sections(*sweep, scatters, 1);
        break;
    case 2:
        sweep_sections(*sweep, scatters, 2);
        break;
    case 3:
        sweep_sections(*sweep, scatters, 3);
        break;
    case 4:
        sweep_sections(*sweep, scatters, 4);
        break;
    case 5:
        sweep_sections(*sweep, scatters, 5);
        break;
    case 6:
        sweep_sections(*sweep, scatters, 6);
        break;
    case 7:
        sweep_sections(*sweep, scatters, 7);
        break;
    default:
        sweep_sections(*sweep, scatters, 8);
        break;
    }
}

static void sweep_gather(const rsrc_sweep *sweep)
{
    sweep_any(sweep, false);
}

static void sweep_scatter(const rsrc_sweep *sweep)
{
    sweep_any(sweep, true);
}

static void mend(double *out, const double *in, const double *shifts, const rsrc_mending *mending)
{
    const rsrc_mending job = *mending;
    const vec shift = load(shifts);
    for (size_t n = 0; n < job.count; n++) {
        const rsrc_crossing crossing = job.crossings[n];
        const vec beyond = positive_part(shift - splat(crossing.room));
        const vec squared = beyond * beyond;
        vec sum = splat(job.odd_terms[job.terms - 1]);
        for (unsigned term = job.terms - 1; term-- > 0;) {
            sum = mul_add(sum, squared, splat(job.odd_terms[term]));
        }
        double *to = out + (size_t)crossing.to * LANES;
        store(to, mul_add(load(in + (size_t)crossing.from * LANES) * beyond, sum, load(to)));
    }
}

#endif
