/* Vector kernels for the segments of segment_tables.h. Nearly all the work is in products of small
 * matrices, which take several segments abreast so that each weight is loaded once for all of them.
 */
#ifndef RSRC_SEGMENT_KERNELS_H
#define RSRC_SEGMENT_KERNELS_H

#include "recursive/kernels/kernels.h"
#include "vector/shuffles.h"

_Static_assert(STRIPS % SEGMENTS_ABREAST == 0, "a block must divide into both");

/* The two states of a vector of sections, or two rows of a table. */
typedef struct duo {
    vec c;
    vec d;
} duo;

INLINE duo load_duo(const double *from, size_t gap)
{
    return (duo){load(from), load(from + gap)};
}

INLINE void store_duo(double *to, size_t gap, duo value)
{
    store(to, value.c);
    store(to + gap, value.d);
}

INLINE duo add_scaled(duo sum, duo weights, double sample)
{
    return (duo){mul_add(weights.c, splat(sample), sum.c),
                 mul_add(weights.d, splat(sample), sum.d)};
}

/* Thesis 3.36, a segment at a time. `feedback` is a1 and a2. */
INLINE duo step_state(duo state, duo feedback, duo fed)
{
    return (duo){mul_add(feedback.c, state.c, state.d + fed.c),
                 mul_add(feedback.d, state.c, fed.d)};
}

/* Thesis 3.30 and 3.31, from the rows A, B, C and D. */
INLINE duo turn_state(duo state, const double *turn, size_t width)
{
    return (duo){mul_add(load(turn), state.c, load(turn + width) * state.d),
                 mul_add(load(turn + 2 * width), state.c, load(turn + 3 * width) * state.d)};
}

INLINE void fold_inputs(rsrc_folded *folded, const double *in, size_t inputs)
{
    for (size_t k = 0; 2 * k < inputs; k += LANES) {
        UNROLLED
        for (size_t i = 0; i < SEGMENTS_ABREAST; i++) {
            const vec early = load(in + i * inputs + k);
            const vec late = reversed(load(in + (i + 1) * inputs - k - LANES));
            store(folded[i].sums + k, early + late);
            store(folded[i].differences + k, early - late);
        }
    }
}

/* Takes the vector of sections at `first` back through some segments, and returns its state. */
INLINE duo absorb_folded(double *states, const rsrc_folded *folded,
                         const rsrc_segment_tables *tables, size_t first, duo backward)
{
    const size_t width = tables->width;
    duo even[SEGMENTS_ABREAST] = {{{0}, {0}}};
    duo odd[SEGMENTS_ABREAST] = {{{0}, {0}}};
    const double *weights = tables->input_weights + first;
    size_t k = 0;
    do {
        const duo of_sum = load_duo(weights, width);
        UNROLLED
        for (size_t i = 0; i < SEGMENTS_ABREAST; i++) {
            even[i] = add_scaled(even[i], of_sum, folded[i].sums[k]);
        }
        const duo of_difference = load_duo(weights + 2 * width, width);
        UNROLLED
        for (size_t i = 0; i < SEGMENTS_ABREAST; i++) {
            odd[i] = add_scaled(odd[i], of_difference, folded[i].differences[k]);
        }
        weights += 4 * width;
    } while (2 * ++k < tables->inputs);

    const duo feedback = load_duo(tables->feedback + first, width);
    UNROLLED
    for (size_t done = 0; done < SEGMENTS_ABREAST; done++) {
        const size_t i = SEGMENTS_ABREAST - 1 - done;
        double *own = states + 4 * width * i + 2 * first;
        store_duo(own, 2 * width, backward);
        store_duo(own + LANES, 2 * width, (duo){even[i].c + odd[i].c, even[i].d + odd[i].d});
        backward =
            step_state(backward, feedback, (duo){even[i].c - odd[i].c, even[i].d - odd[i].d});
    }
    return backward;
}

/* Adds what is left of a state to the segments that were held back, as it decays. */
INLINE void ring_into_held(double *states, const double *held, size_t count,
                           const rsrc_segment_tables *tables, size_t first, duo backward)
{
    const size_t width = tables->width;
    const duo feedback = load_duo(tables->feedback + first, width);
    while (count-- > 0) {
        const size_t at = 4 * width * count + 2 * first;
        const duo before = load_duo(held + at, 2 * width);
        store_duo(states + at, 2 * width, (duo){before.c + backward.c, before.d + backward.d});
        store_duo(states + at + LANES, 2 * width, load_duo(held + at + LANES, 2 * width));
        backward = (duo){mul_add(feedback.c, backward.c, backward.d), feedback.d * backward.c};
    }
}

static void segments_backwards(const rsrc_absorption *given, const rsrc_segment_tables *shared)
{
    const rsrc_absorption job = *given;
    const rsrc_segment_tables tables = *shared;
    duo backward[RSRC_MAX_SECTIONS / LANES];
    for (size_t first = 0; first < tables.width; first += LANES) {
        backward[first / LANES] = (duo){{0}, {0}};
    }
    /* Each fold is done a round early, or the products would wait for its stores. */
    rsrc_folded *ready = job.scratch;
    rsrc_folded *next = job.scratch + SEGMENTS_ABREAST;
    size_t n = tables.segments + tables.tail;
    fold_inputs(ready, job.in + (n - SEGMENTS_ABREAST) * tables.inputs, tables.inputs);
    while (n > job.held_count) {
        n -= SEGMENTS_ABREAST;
        if (n > job.held_count) {
            fold_inputs(next, job.in + (n - SEGMENTS_ABREAST) * tables.inputs, tables.inputs);
        }
        for (size_t first = 0, v = 0; first < tables.width; first += LANES, v++) {
            backward[v] = absorb_folded(job.states + 4 * tables.width * n, ready, &tables, first,
                                        backward[v]);
        }
        rsrc_folded *const used = ready;
        ready = next;
        next = used;
    }
    for (size_t first = 0; first < tables.width; first += LANES) {
        ring_into_held(job.states, job.held, n, &tables, first, backward[first / LANES]);
    }
}

INLINE void store_sum_and_difference(double *to, vec a, vec b)
{
    vec pair[2] = {a + b, a - b};
    cross(pair);
    store(to, pair[0]);
    store(to + LANES, pair[1]);
}

static void segments_forwards(double *states, double *carried, const rsrc_segment_tables *shared)
{
    const rsrc_segment_tables tables = *shared;
    const size_t width = tables.width;
    for (size_t first = 0; first < width; first += LANES) {
        const duo feedback = load_duo(tables.feedback + first, width);
        duo forward = load_duo(carried + first, width);
        const double *const first_turns = tables.turns + first;
        const double *const last_turns = first_turns + 8 * width * (tables.phases - 1);
        const double *turns = first_turns;
        double *own = states + 2 * first;
        for (size_t n = 0; n < tables.segments; n++, own += 4 * width) {
            const duo before = turn_state(forward, turns, width);
            const duo after = turn_state(load_duo(own, 2 * width), turns + 4 * width, width);
            forward = step_state(forward, feedback, load_duo(own + LANES, 2 * width));
            store_sum_and_difference(own, before.c, after.c);
            store_sum_and_difference(own + 2 * width, before.d, after.d);
            turns = turns == last_turns ? first_turns : turns + 8 * width;
        }
        store_duo(carried + first, width, forward);
    }
}

/* Two vectors of folded outputs for each strip. */
typedef vec tile[STRIPS][2];

/* Each strip's value, `stride` apart, times two vectors of weights. A pair is two values: one for
 * the even lanes, and one for the odd. */
INLINE void add_to_tile(tile sums, const double *weights, const double *values, size_t stride,
                        bool pairs)
{
    const vec low = load(weights);
    const vec high = load(weights + LANES);
    UNROLLED
    for (size_t i = 0; i < STRIPS; i++) {
        const vec value = pairs ? splat_pair(values + i * stride) : splat(values[i * stride]);
        sums[i][0] = mul_add(low, value, sums[i][0]);
        sums[i][1] = mul_add(high, value, sums[i][1]);
    }
}

/* In each strip, LANES outputs of one segment from output `early` on, and their mirror images. */
INLINE void unfold_tile(rsrc_strips *at, const rsrc_segment_tables *tables, size_t early)
{
    const size_t outputs = tables->outputs;
    const size_t strip = tables->segments / STRIPS;
    const size_t states_stride = 4 * tables->width * strip;
    tile sums = {{{0}}};
    const double *weights = tables->output_weights + 2 * early;
    size_t s = 0;
    do {
        const double *c = at->states + 2 * s;
        add_to_tile(sums, weights, c, states_stride, true);
        add_to_tile(sums, weights + outputs, c + 2 * tables->width, states_stride, true);
        weights += 2 * outputs;
    } while (++s < tables->sections);

    weights = tables->near_weights + at->phase * tables->inputs * outputs + 2 * early;
    for (size_t k = 0; k < tables->inputs; k++, weights += outputs) {
        add_to_tile(sums, weights, at->in + k, tables->inputs * strip, false);
        rsrc_prefetch_next(&at->prefetch);
    }

    UNROLLED
    for (size_t i = 0; i < STRIPS; i++) {
        double *out = at->out + i * at->out_stride;
        cross(sums[i]);
        store(out + early, sums[i][0] + sums[i][1]);
        store(out + outputs - early - LANES, reversed(sums[i][0] - sums[i][1]));
    }
}

static void segments_unfold(rsrc_strips *strips, size_t count, const rsrc_segment_tables *shared)
{
    const rsrc_segment_tables tables = *shared;
    rsrc_strips at = *strips;
    for (; count > 0; count--) {
        for (size_t early = 0; 2 * early < tables.outputs; early += LANES) {
            unfold_tile(&at, &tables, early);
        }
        at.in += tables.inputs;
        at.states += 4 * tables.width;
        at.out += tables.counts[at.phase];
        at.phase = at.phase + 1 < tables.phases ? at.phase + 1 : 0;
    }
    *strips = at;
}

#endif
