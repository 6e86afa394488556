#include "recursive/stretch_tables.h"

#include "recursive/polynomial.h"
#include "recursive/weigher.h"

static double *make_feedback(rsrc_arena *arena, const rsrc_plan *plan)
{
    const size_t lanes = plan->kernels->lanes;
    double *feedback = rsrc_arena_doubles(arena, lanes * 2 * plan->filter.count);
    for (size_t i = 0; feedback && i < plan->filter.count; i++) {
        const rsrc_recursion recursion = rsrc_recursion_of(&plan->filter.sections[i]);
        for (size_t lane = 0; lane < lanes; lane++) {
            feedback[2 * i * lanes + lane] = recursion.a1;
            feedback[(2 * i + 1) * lanes + lane] = recursion.a2;
        }
    }
    return feedback;
}

/* Gathering, the two states are the input under the recursion's own impulse response (3.25). */
static void fill_gathered_tail(const rsrc_tail *tail, const rsrc_section *section,
                               bool nearest_last)
{
    const rsrc_recursion recursion = rsrc_recursion_of(section);
    double now = 1;
    double before = 0;
    for (size_t k = 0; k < tail->length; k++) {
        const size_t at = nearest_last ? tail->length - 1 - k : k;
        tail->first[at] = now;
        tail->second[at] = before;
        before = now;
        now = recursion.a1 * now + recursion.a2 * tail->second[at];
    }
}

/* Scattering, they are the input under the weights, which hold for any distance. */
static void fill_scattered_tail(const rsrc_tail *tail, const rsrc_section *section,
                                bool nearest_last, double nearest, const rsrc_plan *plan)
{
    const rsrc_recursion recursion = rsrc_recursion_of(section);
    const double complex step = cexp(section->pole * rsrc_plan_spacing(plan));
    double complex e = rsrc_plan_gain(plan) * section->residue * cexp(section->pole * nearest);
    for (size_t k = 0; k < tail->length; k++, e *= step) {
        const size_t at = nearest_last ? tail->length - 1 - k : k;
        const rsrc_weight weight = rsrc_weight_of(&recursion, e);
        tail->first[at] = weight.c;
        tail->second[at] = weight.d;
    }
}

static rsrc_tail make_tail(rsrc_arena *arena, const rsrc_plan *plan,
                           const rsrc_stretch_shape *shape, const rsrc_section *section,
                           rsrc_direction direction)
{
    const bool before = direction == RSRC_FORWARDS;
    rsrc_tail tail = {.length = rsrc_tail_frames(plan, rsrc_section_tail(&plan->filter, section))};
    tail.offset = before ? -(ptrdiff_t)tail.length
                         : (ptrdiff_t)(plan->scatters ? shape->fast : shape->slow + 1);
    tail.first = rsrc_arena_doubles(arena, tail.length);
    tail.second = rsrc_arena_doubles(arena, tail.length);
    if (!arena->memory) {
        return tail;
    }
    if (plan->scatters) {
        /* From the nearest input to the slow sample at that end of the stretch. */
        const rsrc_quotient end =
            rsrc_scale(shape->fast, rsrc_plan_recursed(plan), rsrc_plan_weighted(plan));
        const double after = (double)end.remainder / (double)rsrc_plan_weighted(plan);
        fill_scattered_tail(&tail, section, before, before ? rsrc_plan_spacing(plan) : after, plan);
    } else {
        fill_gathered_tail(&tail, section, before);
    }
    return tail;
}

static void make_mending_terms(rsrc_mending *mending, rsrc_arena *arena, const rsrc_plan *plan)
{
    rsrc_polynomial h = {0};
    for (size_t i = 0; i < plan->filter.count; i++) {
        const rsrc_section *section = &plan->filter.sections[i];
        rsrc_add_exponential(&h, section->residue, section->pole * rsrc_plan_spacing(plan));
    }
    for (size_t power = 0; power <= h.degree; power++) {
        h.terms[power] *= power % 2 == 1 ? 2 : 0;
    }
    rsrc_economise(&h, plan->filter.tolerance);
    mending->terms = (h.degree + 1) / 2;
    double *terms = rsrc_arena_doubles(arena, mending->terms);
    for (size_t i = 0; terms && i < mending->terms; i++) {
        terms[i] = rsrc_plan_gain(plan) * h.terms[2 * i + 1];
    }
    mending->odd_terms = terms;
}

/* What filling the tables of weights needs, one fast sample at a time. */
typedef struct table_writer {
    rsrc_stretch_tables *tables;
    const rsrc_plan *plan;
    const rsrc_stretch_shape *shape;
    const rsrc_clock *clock;
    const rsrc_weigher *weigher;
    rsrc_crossing *crossings;
} table_writer;

static void put_weights(const table_writer *writer, size_t fast, uint64_t part, const double *row)
{
    const uint64_t unit = writer->clock->unit;
    const uint64_t step = writer->clock->step > 0 ? unit : writer->clock->step_part;
    const size_t sections = writer->plan->filter.count;
    const size_t width = writer->weigher->width;
    for (rsrc_direction direction = RSRC_FORWARDS; direction < RSRC_DIRECTIONS; direction++) {
        const bool forwards = direction == RSRC_FORWARDS;
        const bool mirrored = rsrc_is_mirrored(direction, writer->plan->scatters);
        const double *c = mirrored ? row + writer->weigher->half + width : row;
        const double *d = mirrored ? row + writer->weigher->half : row + width;
        rsrc_direction_tables *tables = &writer->tables->directions[direction];
        const size_t at = forwards ? fast : writer->shape->fast - 1 - fast;
        double *weights = tables->weights + 2 * sections * at;
        for (size_t i = 0; i < sections; i++) {
            weights[2 * i] = c[i];
            weights[2 * i + 1] = d[i];
        }
        tables->more[at] = forwards ? part + step < unit : part >= step;
    }
}

/* `room` is the way to the next slow sample, in fast samples; a shift is less than one. */
static void note_crossing(const table_writer *writer, uint32_t fast, uint32_t slow, double room)
{
    if (room < 1) {
        writer->crossings[writer->tables->mending.count++] =
            writer->plan->scatters ? (rsrc_crossing){fast, slow + 1, room}
                                   : (rsrc_crossing){slow + 1, fast, room};
    }
}

static void make_weights(rsrc_stretch_tables *tables, rsrc_arena *arena, const rsrc_plan *plan,
                         const rsrc_stretch_shape *shape)
{
    /* Both arrangements table a fast sample under the slow one before it, as gathering does. */
    rsrc_plan gathering = *plan;
    gathering.ratio = (rsrc_ratio){rsrc_plan_recursed(plan), rsrc_plan_weighted(plan)};
    gathering.scatters = false;
    rsrc_clock clock = rsrc_make_clock(&gathering, 0);
    rsrc_weigher weigher = rsrc_make_weigher(arena, plan, &clock);
    double *scratch = rsrc_arena_doubles(arena, rsrc_weigher_scratch(&weigher, RSRC_SCHEDULE_SIZE));
    const table_writer writer = {
        tables, plan,     shape,
        &clock, &weigher, rsrc_arena_take(arena, shape->fast, sizeof(rsrc_crossing))};
    tables->mending.crossings = writer.crossings;

    const double part_in_fast_samples = 1 / ((double)clock.unit * rsrc_plan_spacing(plan));
    for (uint32_t fast = 0; arena->memory && fast < shape->fast;) {
        rsrc_schedule schedule;
        rsrc_clock_schedule(&clock, &schedule, (rsrc_reach){shape->fast - fast, 0, INT64_MAX, 0});
        const double *row = rsrc_weigh(&weigher, plan->kernels, &clock, &schedule, scratch);
        for (size_t n = 0; n < schedule.count; n++, fast++, row += 2 * (size_t)weigher.width) {
            put_weights(&writer, fast, schedule.part[n], row);
            note_crossing(&writer, fast, schedule.row[n],
                          (double)(clock.unit - schedule.part[n]) * part_in_fast_samples);
        }
    }
}

void rsrc_make_stretch_tables(rsrc_stretch_tables *tables, rsrc_arena *arena, const rsrc_plan *plan,
                              const rsrc_stretch_shape *shape)
{
    const rsrc_fractions *filter = &plan->filter;
    *tables = (rsrc_stretch_tables){.feedback = make_feedback(arena, plan)};
    for (rsrc_direction direction = RSRC_FORWARDS; direction < RSRC_DIRECTIONS; direction++) {
        rsrc_direction_tables *own = &tables->directions[direction];
        own->weights = rsrc_arena_doubles(arena, shape->fast * 2 * filter->count);
        own->more = rsrc_arena_take(arena, shape->fast, sizeof(bool));
        for (size_t i = 0; i < filter->count; i++) {
            own->tails[i] = make_tail(arena, plan, shape, &filter->sections[i], direction);
        }
    }
    make_weights(tables, arena, plan, shape);
    make_mending_terms(&tables->mending, arena, plan);
}
