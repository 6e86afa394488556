#include "pixel/span.h"

#include "pixel/correlation.h"

#include <stdlib.h>
#include <string.h>

/* A share of each diagonal that is added to it. Any number of neighbours is then solvable, and the
 * error levels out near 1e-12 of the lost value. */
static const double RIDGE = 1e-24;

static wide with_ridge(wide diagonal)
{
    return wide_add_product(diagonal, diagonal, wide_from(RIDGE));
}

static size_t distance(size_t a, size_t b)
{
    return a > b ? a - b : b - a;
}

static size_t place_of(const rsrc_span *span, size_t defect)
{
    return (size_t)(span->missing[defect] - span->start);
}

/* (5.46) is a unit impulse less the ideal low-pass filter, but for its scale. */
static void shape_sinc(wide *shape, size_t length, double bandwidth)
{
    rsrc_ideal_correlation(shape, length, bandwidth);
    shape[0] = wide_subtract(shape[0], wide_from(1));
    for (size_t lag = 0; lag < length; lag++) {
        shape[lag] = wide_negated(shape[lag]);
    }
}

/* Shifted copies of (-1)^n are all alike, so they cannot meet two missing values. A droop too small
 * to show in a double tells them apart: the envelope then runs straight from one to the next. */
static void shape_alternating(wide *shape, size_t length)
{
    for (size_t lag = 0; lag < length; lag++) {
        const wide envelope = wide_normalised(1, -0x1p-70 * (double)lag);
        shape[lag] = lag % 2 == 0 ? envelope : wide_negated(envelope);
    }
}

rsrc_status rsrc_span_solver_init(rsrc_span_solver *solver, size_t length, size_t count,
                                  size_t channels, double bandwidth,
                                  const rsrc_series_options *options)
{
    *solver = (rsrc_span_solver){.method = options->method, .channels = channels};
    solver->theta = calloc((3 + channels) * length + (count + channels) * count, sizeof(wide));
    solver->free_places = calloc(length, sizeof *solver->free_places);
    if (!solver->theta || !solver->free_places) {
        return RSRC_ERROR_MEMORY;
    }
    solver->shape = solver->theta + length;
    solver->row = solver->shape + length;
    solver->b = solver->row + length;
    solver->system = solver->b + channels * length;
    solver->weights = solver->system + count * count;

    if (options->kernel) {
        rsrc_kernel_correlation(solver->theta, length, options->kernel, options->kernel_length,
                                options->kernel_steps);
    } else {
        rsrc_ideal_correlation(solver->theta, length, bandwidth);
    }
    if (options->method == RSRC_SERIES_SINC) {
        shape_sinc(solver->shape, length, bandwidth);
    } else if (options->method == RSRC_SERIES_ALTERNATING) {
        shape_alternating(solver->shape, length);
    }
    return isnormal(solver->theta[0].high) ? RSRC_OK : RSRC_ERROR_OPTIONS;
}

void rsrc_span_solver_free(rsrc_span_solver *solver)
{
    free(solver->theta);
    free(solver->free_places);
}

/* The Levinson-Durbin recursion. Its filter is G's first row, but for a scale that cancels. */
static void shape_optimal(rsrc_span_solver *solver, size_t length)
{
    wide *filter = solver->shape;
    wide power = with_ridge(solver->theta[0]);
    filter[0] = wide_from(1);
    for (size_t order = 1; order < length; order++) {
        wide miss = wide_from(0);
        for (size_t i = 0; i < order; i++) {
            miss = wide_add_product(miss, filter[i], solver->theta[order - i]);
        }
        const wide reflection = wide_negated(wide_divide(miss, power));
        filter[order] = wide_from(0);
        for (size_t i = 0; 2 * i <= order; i++) {
            const wide early = filter[i];
            const wide late = filter[order - i];
            filter[i] = wide_add_product(early, reflection, late);
            filter[order - i] = wide_add_product(late, reflection, early);
        }
        power = wide_add_product(power, reflection, miss);
    }
    solver->shaped = length;
}

/* Trench's recurrence: each row of the inverse of a Toeplitz matrix follows from the one above. */
static void step_inverse(rsrc_span_solver *solver, size_t length)
{
    const wide *filter = solver->shape;
    wide *row = solver->row;
    const size_t i = solver->row_next++;
    const wide backward = wide_negated(filter[length - i]);
    for (size_t j = length - 1; j > 0; j--) {
        row[j] = wide_add_product(wide_add_product(row[j - 1], filter[i], filter[j]), backward,
                                  filter[length - j]);
    }
    row[0] = filter[i];
}

/* G's row for a missing frame. A pass over a span starts at defect 0 and goes up. */
static const wide *row_for(rsrc_span_solver *solver, const rsrc_span *span, size_t defect)
{
    const size_t place = place_of(span, defect);
    if (solver->method != RSRC_SERIES_OPTIMAL) {
        for (size_t j = 0; j < span->length; j++) {
            solver->row[j] = solver->shape[distance(j, place)];
        }
        return solver->row;
    }
    if (solver->shaped != span->length) {
        shape_optimal(solver, span->length);
    }
    if (defect == 0) {
        memcpy(solver->row, solver->shape, span->length * sizeof(wide));
        solver->row_next = 1;
    }
    while (solver->row_next <= place) {
        step_inverse(solver, span->length);
    }
    return solver->row;
}

/* Turns the lower triangle of a symmetric matrix into L D L'. */
static void factor_system(wide *system, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        wide *line = system + i * count;
        for (size_t j = 0; j < i; j++) { /* L D for now */
            for (size_t k = 0; k < j; k++) {
                line[j] = wide_subtract(line[j], wide_multiply(line[k], system[j * count + k]));
            }
        }
        for (size_t j = 0; j < i; j++) {
            const wide lower = wide_divide(line[j], system[j * count + j]);
            line[i] = wide_subtract(line[i], wide_multiply(lower, line[j]));
            line[j] = lower;
        }
    }
}

static void solve_system(const wide *system, size_t count, wide *x)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            x[i] = wide_subtract(x[i], wide_multiply(system[i * count + j], x[j]));
        }
    }
    for (size_t i = count; i-- > 0;) {
        x[i] = wide_divide(x[i], system[i * count + i]);
        for (size_t j = i + 1; j < count; j++) {
            x[i] = wide_subtract(x[i], wide_multiply(system[j * count + i], x[j]));
        }
    }
}

/* Starts one channel's b with what this span has to make up for, and zero elsewhere. */
static void take_losses(const rsrc_span_solver *solver, const rsrc_span *span,
                        const double *samples, wide *b)
{
    memset(b, 0, span->length * sizeof *b);
    for (size_t defect = span->own_start; defect < span->own_end; defect++) {
        const double value = samples[place_of(span, defect) * solver->channels];
        b[place_of(span, defect)] = wide_from(isfinite(value) ? value : 0);
    }
}

static double energy_before(const rsrc_span_solver *solver, const rsrc_span *span, const wide *b)
{
    double energy = 0;
    for (size_t i = span->own_start; i < span->own_end; i++) {
        for (size_t j = span->own_start; j < span->own_end; j++) {
            const size_t here = place_of(span, i);
            const size_t there = place_of(span, j);
            energy += b[here].high * b[there].high * solver->theta[distance(here, there)].high;
        }
    }
    return energy;
}

/* (5.52), for b as it is applied: rounded to doubles. */
static double energy_after(const rsrc_span_solver *solver, const wide *b, size_t length)
{
    wide energy = wide_from(0);
    for (size_t i = 0; i < length; i++) {
        wide seen = wide_multiply(solver->theta[0], wide_from(b[i].high / 2));
        for (size_t j = 0; j < i; j++) {
            seen = wide_add_product(seen, solver->theta[i - j], wide_from(b[j].high));
        }
        energy = wide_add_product(energy, seen, wide_from(2 * b[i].high));
    }
    return fmax(energy.high, 0);
}

static void list_free_frames(rsrc_span_solver *solver, const rsrc_span *span)
{
    for (size_t place = 0, defect = 0; place < span->length; place++) {
        if (defect < span->count && place == place_of(span, defect)) {
            defect++;
        } else {
            solver->free_places[place - defect] = place;
        }
    }
}

/* One equation for each missing frame gives the weights of G's columns. */
static void find_weights(rsrc_span_solver *solver, const rsrc_span *span)
{
    const size_t count = span->count;
    for (size_t i = 0; i < count; i++) {
        const wide *row = row_for(solver, span, i);
        wide *line = solver->system + i * count;
        for (size_t j = 0; j <= i; j++) {
            line[j] = row[place_of(span, j)];
        }
        if (solver->method == RSRC_SERIES_SINC) {
            line[i] = with_ridge(line[i]);
        }
    }
    factor_system(solver->system, count);
    for (size_t channel = 0; channel < solver->channels; channel++) {
        wide *weights = solver->weights + channel * count;
        for (size_t defect = 0; defect < count; defect++) {
            weights[defect] = solver->b[channel * span->length + place_of(span, defect)];
        }
        solve_system(solver->system, count, weights);
    }
}

static void mix_columns(rsrc_span_solver *solver, const rsrc_span *span)
{
    for (size_t defect = 0; defect < span->count; defect++) {
        const wide *row = row_for(solver, span, defect);
        for (size_t channel = 0; channel < solver->channels; channel++) {
            const wide weight = solver->weights[channel * span->count + defect];
            wide *b = solver->b + channel * span->length;
            for (size_t i = 0; i < span->length - span->count; i++) {
                const size_t place = solver->free_places[i];
                b[place] = wide_add_product(b[place], weight, row[place]);
            }
        }
    }
}

/* (5.55) as it stands: one equation for each free frame. */
static void solve_for_free_frames(rsrc_span_solver *solver, const rsrc_span *span)
{
    const size_t *places = solver->free_places;
    const size_t count = span->length - span->count;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            solver->system[i * count + j] = solver->theta[places[i] - places[j]];
        }
        solver->system[i * count + i] = with_ridge(solver->theta[0]);
    }
    factor_system(solver->system, count);
    wide *x = solver->weights;
    for (size_t channel = 0; channel < solver->channels; channel++) {
        wide *b = solver->b + channel * span->length;
        for (size_t i = 0; i < count; i++) {
            x[i] = wide_from(0);
            for (size_t defect = span->own_start; defect < span->own_end; defect++) {
                const size_t lost = place_of(span, defect);
                x[i] = wide_add_product(x[i], b[lost], solver->theta[distance(places[i], lost)]);
            }
        }
        solve_system(solver->system, count, x);
        for (size_t i = 0; i < count; i++) {
            b[places[i]] = wide_negated(x[i]);
        }
    }
}

/* Gives b its values at the free frames. The work grows with the cube of the equations, so the
 * optimal method takes whichever form has fewer. */
static void complete_b(rsrc_span_solver *solver, const rsrc_span *span)
{
    const size_t free_count = span->length - span->count;
    list_free_frames(solver, span);
    if (solver->method == RSRC_SERIES_OPTIMAL && free_count < span->count) {
        solve_for_free_frames(solver, span);
    } else if (free_count > 0) {
        find_weights(solver, span);
        mix_columns(solver, span);
    }
}

/* (5.37) on one channel. */
static void subtract_b(const rsrc_span_solver *solver, const rsrc_span *span, const wide *b,
                       double *samples)
{
    for (size_t i = 0; i < span->length; i++) {
        samples[i * solver->channels] -= b[i].high;
    }
    for (size_t defect = span->own_start; defect < span->own_end; defect++) {
        samples[place_of(span, defect) * solver->channels] = 0; /* even if it was a NaN */
    }
}

void rsrc_span_fix(rsrc_span_solver *solver, const rsrc_span *span, double *frames)
{
    for (size_t channel = 0; channel < solver->channels; channel++) {
        take_losses(solver, span, frames + channel, solver->b + channel * span->length);
    }
    complete_b(solver, span);
    for (size_t channel = 0; channel < solver->channels; channel++) {
        const wide *b = solver->b + channel * span->length;
        const double before = energy_before(solver, span, b);
        solver->energy.before += before;
        solver->energy.after +=
            span->count == span->length ? before : energy_after(solver, b, span->length);
        subtract_b(solver, span, b, frames + channel);
    }
}
