#include "recursive/weigher.h"

#include <math.h>
#include <string.h>

#include "recursive/polynomial.h"

/* Each step adds up to this much to the error, measured at the output. */
#define ERROR_PER_STEP 2e-15
enum { SHORTEST_RELOAD = 256, LONGEST_RELOAD = 16384 };

static bool has_mirror(const rsrc_weigher *weigher)
{
    return weigher->half < weigher->width;
}

/* An error in a weight is multiplied by the recursion's gain at resonance. */
static double fit_allowance(const rsrc_fractions *filter, const rsrc_section *section)
{
    const double gap = -expm1(creal(section->pole));
    const double far_gap = cimag(section->pole) == 0 ? 1 : fabs(sin(cimag(section->pole)));
    return filter->tolerance / 2 * gap * fmax(far_gap, gap);
}

/* With tau = (1 + u)/2, e is residue exp(pole/2) exp(u pole/2). Returns the higher degree. */
static unsigned fit_section(rsrc_polynomial *c, rsrc_polynomial *d, const rsrc_fractions *filter,
                            const rsrc_section *section)
{
    const double complex middle = section->residue * cexp(section->pole / 2);
    *c = *d = (rsrc_polynomial){0};
    rsrc_add_exponential(c, middle, section->pole / 2);
    rsrc_add_exponential(d, -middle * rsrc_recursion_of(section).partner, section->pole / 2);
    rsrc_economise(c, fit_allowance(filter, section));
    rsrc_economise(d, fit_allowance(filter, section));
    return c->degree > d->degree ? c->degree : d->degree;
}

static void make_polynomials(rsrc_weigher *weigher, rsrc_arena *arena, const rsrc_plan *plan)
{
    const rsrc_fractions *filter = &plan->filter;
    const size_t width = weigher->width;
    rsrc_polynomial c;
    rsrc_polynomial d;
    for (unsigned i = 0; i < filter->count; i++) {
        const unsigned degree = fit_section(&c, &d, filter, &filter->sections[i]);
        weigher->degree = degree > weigher->degree ? degree : weigher->degree;
    }
    const size_t size = 2 * width * (weigher->degree + 1);
    weigher->terms = rsrc_arena_doubles(arena, size);
    if (!weigher->terms) {
        return;
    }
    memset(weigher->terms, 0, size * sizeof(double));
    const double gain = rsrc_plan_gain(plan);
    for (unsigned i = 0; i < filter->count; i++) {
        fit_section(&c, &d, filter, &filter->sections[i]);
        for (size_t power = 0; power <= weigher->degree; power++) {
            double *term = weigher->terms + 2 * width * power + i;
            term[0] = gain * c.terms[power];
            term[width] = gain * d.terms[power];
            if (has_mirror(weigher)) {
                const double sign = power % 2 == 0 ? 1 : -1; /* 1 - tau is -u */
                term[weigher->half] = sign * term[width];
                term[weigher->half + width] = sign * term[0];
            }
        }
    }
}

static void put_turns(const rsrc_weigher *weigher, double *turns, double delta)
{
    memset(turns, 0, sizeof(double) * 4 * weigher->width);
    for (size_t i = 0; i < weigher->count; i++) {
        const rsrc_section *section = &weigher->sections[i];
        const rsrc_recursion recursion = rsrc_recursion_of(section);
        rsrc_put_turn(turns + i, weigher->width,
                      rsrc_turn_of(&recursion, cexp(section->pole * delta)));
        if (has_mirror(weigher)) {
            const rsrc_turn back = rsrc_turn_of(&recursion, cexp(section->pole * -delta));
            rsrc_put_turn(turns + weigher->half + i, weigher->width,
                          (rsrc_turn){back.D, back.C, back.B, back.A});
        }
    }
}

static void make_turns(rsrc_weigher *weigher, rsrc_arena *arena, const rsrc_plan *plan,
                       const rsrc_clock *clock)
{
    const size_t width = weigher->width;
    weigher->sections = rsrc_arena_take(arena, weigher->count, sizeof(rsrc_section));
    weigher->turns = rsrc_arena_doubles(arena, 8 * width);
    weigher->history = rsrc_arena_doubles(arena, rsrc_weigher_scratch(weigher, 0));
    if (!arena->memory) {
        return;
    }
    memset(weigher->history, 0, sizeof(double) * rsrc_weigher_scratch(weigher, 0));
    for (size_t i = 0; i < weigher->count; i++) {
        weigher->sections[i] = plan->filter.sections[i];
        weigher->sections[i].residue *= rsrc_plan_gain(plan);
    }
    weigher->wrapped = RSRC_WEIGHT_LAG * clock->step_part % clock->unit;
    const double delta = (double)weigher->wrapped / (double)clock->unit;
    put_turns(weigher, weigher->turns, delta);                 /* 3.16 */
    put_turns(weigher, weigher->turns + 4 * width, delta - 1); /* 3.17 */
    const double steps = plan->filter.tolerance / ERROR_PER_STEP;
    weigher->reload_period = (uint32_t)fmin(fmax(steps, SHORTEST_RELOAD), LONGEST_RELOAD);
}

rsrc_weigher rsrc_make_weigher(rsrc_arena *arena, const rsrc_plan *plan, const rsrc_clock *clock)
{
    const uint32_t half = (uint32_t)rsrc_round_up(plan->filter.count, plan->kernels->lanes);
    rsrc_weigher weigher = {
        .width = plan->filter.two_sided ? 2 * half : half,
        .half = half,
        .count = plan->filter.count,
    };
    if (clock->steered || !rsrc_can_turn(&plan->filter)) {
        make_polynomials(&weigher, arena, plan);
    } else {
        make_turns(&weigher, arena, plan, clock);
    }
    return weigher;
}

static void weigh_by_closed_form(const rsrc_weigher *weigher, double *weights, double tau)
{
    const size_t width = weigher->width;
    memset(weights, 0, sizeof(double) * 2 * width);
    for (size_t i = 0; i < weigher->count; i++) {
        const rsrc_section *section = &weigher->sections[i];
        const rsrc_recursion recursion = rsrc_recursion_of(section);
        const rsrc_weight weight =
            rsrc_weight_of(&recursion, section->residue * cexp(section->pole * tau));
        weights[i] = weight.c;
        weights[width + i] = weight.d;
        if (has_mirror(weigher)) {
            const rsrc_weight mirrored =
                rsrc_weight_of(&recursion, section->residue * cexp(section->pole * (1 - tau)));
            weights[weigher->half + i] = mirrored.d;
            weights[weigher->half + width + i] = mirrored.c;
        }
    }
}

static const double *weigh_by_recursion(rsrc_weigher *weigher, const rsrc_kernels *kernels,
                                        const rsrc_clock *clock, const rsrc_schedule *schedule,
                                        double *scratch)
{
    const size_t each = 2 * (size_t)weigher->width;
    const size_t history_bytes = sizeof(double) * each * RSRC_WEIGHT_LAG;
    double *weights = scratch + each * RSRC_WEIGHT_LAG;
    memcpy(scratch, weigher->history, history_bytes);
    for (size_t n = 0, run; n < schedule->count; n += run) {
        if (weigher->since_reload < RSRC_WEIGHT_LAG) {
            run = 1;
            weigh_by_closed_form(weigher, weights + each * n,
                                 (double)schedule->part[n] / (double)clock->unit);
        } else {
            run = rsrc_smaller(schedule->count - n, weigher->reload_period - weigher->since_reload);
            kernels->step_weights(weights + each * n, weigher->width, weigher->turns,
                                  schedule->part + n, weigher->wrapped, run);
        }
        const uint32_t since_reload = weigher->since_reload + (uint32_t)run;
        weigher->since_reload = since_reload < weigher->reload_period ? since_reload : 0;
    }
    memcpy(weigher->history, scratch + each * schedule->count, history_bytes);
    return weights;
}

const double *rsrc_weigh(rsrc_weigher *weigher, const rsrc_kernels *kernels,
                         const rsrc_clock *clock, const rsrc_schedule *schedule, double *scratch)
{
    if (!weigher->terms) {
        return weigh_by_recursion(weigher, kernels, clock, schedule, scratch);
    }
    const double to_u = 2 / (double)clock->unit;
    double u[RSRC_SCHEDULE_SIZE];
    for (size_t n = 0; n < schedule->count; n++) {
        u[n] = (double)(int64_t)schedule->part[n] * to_u - 1;
    }
    kernels->fit_weights(scratch, weigher->width, weigher->terms, weigher->degree, u,
                         schedule->count);
    return scratch;
}
