#include "pixel/bounded.h"

#include <math.h>
#include <string.h>

/* A slope below this is rounding, for a matrix whose diagonal is near 1. */
static const double LEVEL_SLOPE = 1e-12;

/* to += scale * from. Written out in fours so that compilers use vectors at -O2. */
static inline void add_scaled(double *restrict to, const double *restrict from, double scale,
                              size_t count)
{
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        to[i] += scale * from[i];
        to[i + 1] += scale * from[i + 1];
        to[i + 2] += scale * from[i + 2];
        to[i + 3] += scale * from[i + 3];
    }
    for (; i < count; i++) {
        to[i] += scale * from[i];
    }
}

void rsrc_bounded_find_slope(rsrc_bounded *problem)
{
    const size_t count = problem->count;
    memcpy(problem->slope, problem->pull, count * sizeof(double));
    for (size_t i = 0; i < count; i++) {
        if (problem->x[i] != 0) {
            add_scaled(problem->slope, problem->matrix + i * count, problem->x[i], count);
        }
    }
}

void rsrc_bounded_move(rsrc_bounded *problem, size_t unknown, double by)
{
    problem->x[unknown] += by;
    add_scaled(problem->slope, problem->matrix + unknown * problem->count, by, problem->count);
}

static double *factor_row(rsrc_bounded *problem, size_t row)
{
    return problem->factor + row * problem->count;
}

/* step <- inverse(R') step */
static void substitute_forward(rsrc_bounded *problem)
{
    double *step = problem->step;
    for (size_t i = 0; i < problem->free_count; i++) {
        const double *row = factor_row(problem, i);
        step[i] /= row[i];
        add_scaled(step + i + 1, row + i + 1, -step[i], problem->free_count - i - 1);
    }
}

/* step <- inverse(R) step */
static void substitute_back(rsrc_bounded *problem)
{
    double *step = problem->step;
    for (size_t i = problem->free_count; i-- > 0;) {
        const double *row = factor_row(problem, i);
        double rest = step[i];
        for (size_t j = problem->free_count - 1; j > i; j--) {
            rest -= row[j] * step[j];
        }
        step[i] = rest / row[i];
    }
}

/* Frees every unknown that is not on a bound. */
static void start_factor(rsrc_bounded *problem)
{
    size_t count = 0;
    for (size_t i = 0; i < problem->count; i++) {
        problem->is_free[i] =
            problem->x[i] > problem->lower[i] && problem->x[i] < problem->upper[i];
        if (problem->is_free[i]) {
            problem->free_list[count++] = i;
        }
    }
    problem->free_count = count;
    for (size_t i = 0; i < count; i++) {
        double *row = factor_row(problem, i);
        const double *entries = problem->matrix + problem->free_list[i] * problem->count;
        for (size_t j = i; j < count; j++) {
            row[j] = entries[problem->free_list[j]];
        }
        for (size_t above = 0; above < i; above++) {
            const double *done = factor_row(problem, above) + i;
            add_scaled(row + i, done, -done[0], count - i);
        }
        const double scale = 1 / sqrt(row[i]);
        for (size_t j = i; j < count; j++) {
            row[j] *= scale;
        }
    }
}

/* The factor gains a last column. */
static void release(rsrc_bounded *problem, size_t unknown)
{
    const size_t last = problem->free_count;
    const double *entries = problem->matrix + unknown * problem->count;
    for (size_t i = 0; i < last; i++) {
        problem->step[i] = entries[problem->free_list[i]];
    }
    substitute_forward(problem);
    double diagonal = entries[unknown];
    for (size_t i = 0; i < last; i++) {
        factor_row(problem, i)[last] = problem->step[i];
        diagonal -= problem->step[i] * problem->step[i];
    }
    factor_row(problem, last)[last] = sqrt(diagonal);
    problem->free_list[problem->free_count++] = unknown;
    problem->is_free[unknown] = true;
}

/* The factor loses a column, and Givens rotations make it triangular again. */
static void hold(rsrc_bounded *problem, size_t place)
{
    problem->is_free[problem->free_list[place]] = false;
    const size_t count = --problem->free_count;
    memmove(problem->free_list + place, problem->free_list + place + 1,
            (count - place) * sizeof(size_t));
    for (size_t i = 0; i <= place; i++) {
        double *row = factor_row(problem, i);
        memmove(row + place, row + place + 1, (count - place) * sizeof(double));
    }
    for (size_t i = place; i < count; i++) {
        double *row = factor_row(problem, i);
        double *next = factor_row(problem, i + 1); /* not yet shifted */
        const double scale = 1 / sqrt(row[i] * row[i] + next[i + 1] * next[i + 1]);
        const double cosine = row[i] * scale;
        const double sine = next[i + 1] * scale;
        for (size_t j = i; j < count; j++) {
            const double upper = row[j];
            row[j] = cosine * upper + sine * next[j + 1];
            next[j] = cosine * next[j + 1] - sine * upper;
        }
    }
}

static void find_step(rsrc_bounded *problem)
{
    for (size_t i = 0; i < problem->free_count; i++) {
        problem->step[i] = -problem->slope[problem->free_list[i]];
    }
    substitute_forward(problem);
    substitute_back(problem);
}

/* Goes towards the minimum over the free unknowns. False if one met a bound, and is now held. */
static bool advance(rsrc_bounded *problem)
{
    find_step(problem);
    double share = 1;
    size_t stopper = problem->free_count;
    for (size_t i = 0; i < problem->free_count; i++) {
        const size_t unknown = problem->free_list[i];
        const double step = problem->step[i];
        const double room = step < 0 ? problem->x[unknown] - problem->lower[unknown]
                                     : problem->upper[unknown] - problem->x[unknown];
        if (step != 0 && room < share * fabs(step)) {
            share = room / fabs(step);
            stopper = i;
        }
    }
    for (size_t i = 0; i < problem->free_count; i++) {
        problem->x[problem->free_list[i]] += share * problem->step[i];
        problem->slope[problem->free_list[i]] *= 1 - share;
    }
    if (stopper == problem->free_count) {
        return true;
    }
    const size_t unknown = problem->free_list[stopper];
    problem->x[unknown] =
        problem->step[stopper] < 0 ? problem->lower[unknown] : problem->upper[unknown];
    hold(problem, stopper);
    return false;
}

/* The held unknown that most wants to leave its bound, or `count` if none does. */
static size_t keenest_held(rsrc_bounded *problem)
{
    size_t keenest = problem->count;
    if (problem->free_count == problem->count) {
        return keenest;
    }
    rsrc_bounded_find_slope(problem);
    double steepest = LEVEL_SLOPE;
    for (size_t i = 0; i < problem->count; i++) {
        const double inwards =
            problem->x[i] <= problem->lower[i] ? -problem->slope[i] : problem->slope[i];
        if (!problem->is_free[i] && inwards > steepest) {
            steepest = inwards;
            keenest = i;
        }
    }
    return keenest;
}

void rsrc_bounded_solve(rsrc_bounded *problem)
{
    start_factor(problem);
    rsrc_bounded_find_slope(problem);
    /* No step raises the sum, so stopping early is safe should rounding ever cause a cycle. */
    for (size_t steps = 0; steps < 20 * problem->count; steps++) {
        if (advance(problem)) {
            const size_t unknown = keenest_held(problem);
            if (unknown == problem->count) {
                return;
            }
            release(problem, unknown);
        }
    }
}
