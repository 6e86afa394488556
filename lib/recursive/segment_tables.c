#include "recursive/segment_tables.h"

#include <stdlib.h>
#include <string.h>

#include "recursive/section.h"

enum { RELOAD_PERIOD = 64 }; /* steps of a running power, between two from the closed form */

/* The kernels' `cross` is cheaper than a full interleave, but moves a vector's even lanes to the
 * front and its odd lanes to the back. These say where number i goes, and where it comes from. */
static size_t place_after_crossing(size_t i, size_t lanes)
{
    const size_t lane = i % lanes;
    return i - lane + lane % 2 * lanes / 2 + lane / 2;
}

static size_t place_before_crossing(size_t i, size_t lanes)
{
    const size_t lane = i % lanes;
    return i - lane + 2 * lane % lanes + 2 * lane / lanes;
}

/* One section, while its columns of the tables are filled. */
typedef struct column {
    const rsrc_segment_tables *tables;
    const rsrc_plan *plan;
    size_t index;
    size_t lane;
    rsrc_section section;
    rsrc_recursion recursion; /* a segment at a time */
} column;

/* Where the first output of a segment lies, in parts of which an input has ratio.out. */
static uint64_t first_output_part(const rsrc_segment_tables *tables, rsrc_ratio ratio, size_t phase)
{
    return (ratio.in - phase * tables->inputs * ratio.out % ratio.in) % ratio.in;
}

static void put_weight(const column *own, double *rows, double complex e)
{
    const rsrc_weight weight = rsrc_weight_of(&own->recursion, e);
    rows[own->lane] = weight.c;
    rows[own->tables->width + own->lane] = weight.d;
}

static void fill_input_weights(const column *own)
{
    const size_t inputs = own->tables->inputs;
    const size_t width = own->tables->width;
    for (size_t k = 0; 2 * k < inputs; k++) {
        const double complex forward = cexp(own->section.pole * (double)(inputs - k));
        const double complex backward = cexp(own->section.pole * (double)(k + 1));
        const double half = 2 * k + 1 == inputs ? 0.25 : 0.5; /* a middle input folds onto itself */
        double *rows = own->tables->input_weights + 4 * width * k;
        put_weight(own, rows, half * (forward + backward));
        put_weight(own, rows + 2 * width, half * (forward - backward));
    }
}

static void fill_turns(const column *own)
{
    const rsrc_segment_tables *tables = own->tables;
    const rsrc_ratio ratio = own->plan->ratio;
    const double last_input = (double)(tables->inputs - 1);
    const double span = (double)(tables->outputs - 1) * own->plan->longest_step;
    for (size_t phase = 0; phase < tables->phases; phase++) {
        const double delta = (double)first_output_part(tables, ratio, phase) / (double)ratio.out;
        const double complex to_first = cexp(own->section.pole * delta);
        const double complex to_last = cexp(own->section.pole * (last_input - delta - span));
        double *rows = tables->turns + 8 * tables->width * phase + own->lane;
        rsrc_put_turn(rows, tables->width, rsrc_turn_of(&own->recursion, to_first));
        rsrc_put_turn(rows + 4 * tables->width, tables->width,
                      rsrc_turn_of(&own->recursion, to_last));
    }
}

/* Re(e F) is A c + B d, for the turn by e. */
static void fill_output_weights(const column *own)
{
    const size_t outputs = own->tables->outputs;
    const double complex step = own->section.pole * own->plan->longest_step;
    const double complex half = own->section.residue / 2;
    for (size_t j = 0; 2 * j < outputs; j++) {
        const double complex forward = half * cexp(step * (double)j);
        const double complex backward = half * cexp(step * (double)(outputs - 1 - j));
        const rsrc_turn even = rsrc_turn_of(&own->recursion, forward + backward);
        const rsrc_turn odd = rsrc_turn_of(&own->recursion, forward - backward);
        double *pair = own->tables->output_weights + 2 * outputs * own->index +
                       2 * place_after_crossing(j, own->plan->kernels->lanes);
        pair[0] = even.A;
        pair[1] = odd.A;
        pair[outputs] = even.B;
        pair[outputs + 1] = odd.B;
    }
}

/* Adds one section's share of g, at every part of an input from 0 on. */
static void add_response(double *g, size_t count, const rsrc_section *section, uint64_t parts)
{
    const double complex step = section->pole / (double)parts;
    const double complex factor = cexp(step);
    double re[RELOAD_PERIOD];
    double im[RELOAD_PERIOD];
    double complex power = 1;
    for (size_t i = 0; i < RELOAD_PERIOD; i++, power *= factor) {
        re[i] = creal(power);
        im[i] = cimag(power);
    }
    for (size_t first = 0; first < count; first += RELOAD_PERIOD) {
        const double complex e = section->residue * cexp(step * (double)first);
        for (size_t i = 0; i < RELOAD_PERIOD; i++) {
            g[first + i] += creal(e) * re[i] - cimag(e) * im[i];
        }
    }
}

static void fill_near_weights(const rsrc_segment_tables *tables, const rsrc_plan *plan,
                              const double *g)
{
    const int64_t input_parts = (int64_t)plan->ratio.out;
    const int64_t output_parts = (int64_t)plan->ratio.in;
    const size_t outputs = tables->outputs;
    for (size_t j = 0; 2 * j < outputs; j++) {
        double *pair = tables->near_weights + 2 * place_after_crossing(j, plan->kernels->lanes);
        for (size_t phase = 0; phase < tables->phases; phase++) {
            const int64_t first = (int64_t)first_output_part(tables, plan->ratio, phase);
            int64_t early = first + (int64_t)j * output_parts;
            int64_t late = first + (int64_t)(outputs - 1 - j) * output_parts;
            for (size_t k = 0; k < tables->inputs; k++, pair += outputs) {
                pair[0] = (g[llabs(early)] + g[llabs(late)]) / 2;
                pair[1] = (g[llabs(early)] - g[llabs(late)]) / 2;
                early -= input_parts;
                late -= input_parts;
            }
        }
    }
}

static void fill_counts(const rsrc_segment_tables *tables, rsrc_ratio ratio)
{
    for (size_t phase = 0; phase < tables->phases; phase++) {
        const uint64_t parts = tables->inputs * ratio.out +
                               first_output_part(tables, ratio, phase + 1) -
                               first_output_part(tables, ratio, phase);
        tables->counts[phase] = (uint32_t)(parts / ratio.in);
    }
}

static size_t response_length(const rsrc_plan *plan, size_t outputs)
{
    return rsrc_round_up(outputs * plan->ratio.in, RELOAD_PERIOD);
}

size_t rsrc_segment_tables_scratch(const rsrc_plan *plan, const rsrc_segment_shape *shape)
{
    return response_length(plan, shape->outputs);
}

void rsrc_fill_segment_tables(const rsrc_segment_tables *tables, const rsrc_plan *plan,
                              double *scratch)
{
    const rsrc_fractions per_input = rsrc_filter_in_steps(plan, 1);
    const rsrc_fractions per_segment = rsrc_filter_in_steps(plan, (double)tables->inputs);
    const size_t length = response_length(plan, tables->outputs);
    memset(scratch, 0, length * sizeof *scratch);
    for (size_t i = 0; i < per_input.count; i++) {
        const column own = {tables,
                            plan,
                            i,
                            place_before_crossing(i, plan->kernels->lanes),
                            per_input.sections[i],
                            rsrc_recursion_of(&per_segment.sections[i])};
        tables->feedback[own.lane] = own.recursion.a1;
        tables->feedback[tables->width + own.lane] = own.recursion.a2;
        fill_input_weights(&own);
        fill_turns(&own);
        fill_output_weights(&own);
        add_response(scratch, length, &own.section, plan->ratio.out);
    }
    fill_near_weights(tables, plan, scratch);
    fill_counts(tables, plan->ratio);
}

/* Lanes that hold no section stay at zero. */
static double *take_rows(rsrc_arena *arena, size_t rows, size_t width)
{
    double *taken = rsrc_arena_doubles(arena, rows * width);
    return taken ? memset(taken, 0, rows * width * sizeof *taken) : NULL;
}

rsrc_segment_tables rsrc_make_segment_tables(rsrc_arena *arena, const rsrc_plan *plan,
                                             const rsrc_segment_shape *shape)
{
    const rsrc_kernels *kernels = plan->kernels;
    rsrc_segment_tables tables = {
        .inputs = shape->inputs,
        .outputs = shape->outputs,
        .phases = shape->phases,
        .segments = shape->segments,
        .tail = shape->tail,
        .sections = plan->filter.count,
        .width = rsrc_round_up(plan->filter.count, kernels->lanes),
    };
    tables.feedback = take_rows(arena, 2, tables.width);
    tables.input_weights = take_rows(arena, 2 * rsrc_round_up(tables.inputs, 2), tables.width);
    tables.turns = take_rows(arena, 8 * tables.phases, tables.width);
    tables.output_weights = rsrc_arena_doubles(arena, 2 * tables.sections * tables.outputs);
    tables.near_weights = rsrc_arena_doubles(arena, tables.phases * tables.inputs * tables.outputs);
    tables.counts = rsrc_arena_take(arena, tables.phases, sizeof *tables.counts);
    return tables;
}
