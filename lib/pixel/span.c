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
    if (!solver->theta) {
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

static void factor_system(rsrc_span_solver *solver, const rsrc_span *span)
{
    const size_t count = span->count;
    for (size_t i = 0; i < count; i++) {
        const wide *row = row_for(solver, span, i);
        wide *line = solver->system + i * count;
        for (size_t j = 0; j < i; j++) { /* L D for now */
            line[j] = row[place_of(span, j)];
            for (size_t k = 0; k < j; k++) {
                line[j] =
                    wide_subtract(line[j], wide_multiply(line[k], solver->system[j * count + k]));
            }
        }
        line[i] = row[place_of(span, i)];
        if (solver->method == RSRC_SERIES_SINC) {
            line[i] = with_ridge(line[i]);
        }
        for (size_t j = 0; j < i; j++) {
            const wide lower = wide_divide(line[j], solver->system[j * count + j]);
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

/* What this span has to make up for at a missing frame. `samples` is one channel of it. */
static wide lost_value(const rsrc_span_solver *solver, const rsrc_span *span, const double *samples,
                       size_t defect)
{
    const double value = samples[place_of(span, defect) * solver->channels];
    const bool own = defect >= span->own_start && defect < span->own_end;
    return wide_from(own && isfinite(value) ? value : 0);
}

static double energy_before(const rsrc_span_solver *solver, const rsrc_span *span, const wide *lost)
{
    double energy = 0;
    for (size_t i = span->own_start; i < span->own_end; i++) {
        for (size_t j = span->own_start; j < span->own_end; j++) {
            const size_t lag = distance(place_of(span, i), place_of(span, j));
            energy += lost[i].high * lost[j].high * solver->theta[lag].high;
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

static void mix_columns(rsrc_span_solver *solver, const rsrc_span *span)
{
    memset(solver->b, 0, solver->channels * span->length * sizeof(wide));
    for (size_t defect = 0; defect < span->count; defect++) {
        const wide *row = row_for(solver, span, defect);
        for (size_t channel = 0; channel < solver->channels; channel++) {
            const wide weight = solver->weights[channel * span->count + defect];
            wide *b = solver->b + channel * span->length;
            for (size_t i = 0; i < span->length; i++) {
                b[i] = wide_add_product(b[i], weight, row[i]);
            }
        }
    }
}

/* (5.37) on one channel. */
static void subtract_b(rsrc_span_solver *solver, const rsrc_span *span, wide *b, double *samples)
{
    for (size_t defect = 0; defect < span->count; defect++) {
        b[place_of(span, defect)] = lost_value(solver, span, samples, defect);
    }
    solver->energy.after += energy_after(solver, b, span->length);
    for (size_t i = 0; i < span->length; i++) {
        samples[i * solver->channels] -= b[i].high;
    }
    for (size_t defect = span->own_start; defect < span->own_end; defect++) {
        samples[place_of(span, defect) * solver->channels] = 0; /* even if it was a NaN */
    }
}

void rsrc_span_fix(rsrc_span_solver *solver, const rsrc_span *span, double *frames)
{
    factor_system(solver, span);
    for (size_t channel = 0; channel < solver->channels; channel++) {
        wide *weights = solver->weights + channel * span->count;
        for (size_t defect = 0; defect < span->count; defect++) {
            weights[defect] = lost_value(solver, span, frames + channel, defect);
        }
        solver->energy.before += energy_before(solver, span, weights);
        solve_system(solver->system, span->count, weights);
    }
    mix_columns(solver, span);
    for (size_t channel = 0; channel < solver->channels; channel++) {
        subtract_b(solver, span, solver->b + channel * span->length, frames + channel);
    }
}
