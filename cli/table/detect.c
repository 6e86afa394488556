#include "table/detect.h"

#include "common/memory.h"
#include "common/utf8.h"
#include "metadata/tags.h"
#include "table/names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

const sample_row *next_row(const detection *d, const sample_row *row)
{
    while (++row < d->rows.rows + d->rows.count) {
        if (holds_data(row)) {
            return row;
        }
    }
    return NULL;
}

const sample_row *first_row(const detection *d)
{
    const sample_row *row = &d->rows.rows[d->shape.first_row];
    return holds_data(row) ? row : next_row(d, row);
}

static const char *header_cell(const detection *d, const sample_row *row, size_t cell)
{
    return row == NULL || cell < d->shape.name_shift
               ? ""
               : cell_at(&row->cells, cell - d->shape.name_shift);
}

const char *unit_cell(const detection *d, size_t cell)
{
    return header_cell(d, d->shape.units, cell);
}

size_t find_cell(const detection *d, const char *option, const char *wanted)
{
    const table_plan *plan = d->plan;
    for (int pass = 0; pass < 2; pass++) { /* so that "t" is not taken for "T" */
        for (size_t cell = 0; cell < plan->width; cell++) {
            const char *name = plan->cells[cell].name;
            if (*name != '\0' &&
                (pass == 0 ? strcmp(name, wanted) == 0 : name_matches(name, wanted))) {
                return cell;
            }
        }
    }
    char *end = NULL;
    const unsigned long number = strtoul(wanted, &end, 10);
    if (*end == '\0' && number >= 1 && number <= plan->width) {
        return number - 1;
    }
    enum { MOST_LISTED = 20 };
    char *names = NULL;
    for (size_t cell = 0; cell < MIN(plan->width, MOST_LISTED); cell++) {
        if (*plan->cells[cell].name != '\0') {
            append_to_list(&names, plan->cells[cell].name);
        }
    }
    report_error(d->name, "%s: there is no column '%s'; give a number from 1 to %zu%s%s", option,
                 wanted, plan->width, names != NULL ? ", or a name: " : "",
                 names != NULL ? names : "");
    free(names);
    return NO_CELL;
}

static bool check_is_text(const text_stream *text, const char *name)
{
    enum { CHECKED_BYTES = 4096 };
    const byte_span start = span_of(&text->window);
    if (starts_with(start, "PK\3\4") || starts_with(start, "\xD0\xCF\x11\xE0")) {
        return FAIL(name, "is a workbook or an archive; save the table as CSV");
    }
    if (starts_with(start, "\x1F\x8B")) {
        return FAIL(name, "is compressed; pipe it in through zcat, with - as its name");
    }
    if (memchr(start.bytes, '\0', MIN(start.size, CHECKED_BYTES)) != NULL) {
        return FAIL(name, "is not plain text; for binary records of float64, use --raw N");
    }
    return true;
}

static bool find_rows(detection *d)
{
    const bool is_grid = d->request->shape == SHAPE_GRID;
    d->plan->separator = d->options->delimiter;
    if (is_grid || d->plan->separator == 0) {
        d->plan->separator = find_separator(&d->rows, d->options->decimal == ',', is_grid);
    }
    split_sample(&d->rows, d->plan->separator, d->request->words);
    for (const sample_row *row = d->rows.rows; row < d->rows.rows + d->rows.count; row++) {
        if (!row->is_comment && row->cells.count > MOST_COLUMNS) {
            report_error_at(d->name, row->line, "%zu columns; the limit is %d", row->cells.count,
                            MOST_COLUMNS);
            return false;
        }
    }
    if (!find_outline(&d->rows, d->plan->separator, &d->shape)) {
        return d->rows.is_whole ? FAIL(d->name, "holds no rows of numbers")
                                : FAIL(d->name, "holds no rows of numbers up to line %zu",
                                       d->rows.next_line - 1);
    }
    return true;
}

static char *decode_name(detection *d, const char *name)
{
    const char *charset = d->options->charset;
    char *text = NULL;
    if (!utf8_is_valid(name)) {
        d->charset_is_guessed = charset == NULL;
        text = decode_text(span_of_text(name), charset != NULL ? charset : "CP1252");
    }
    text = text != NULL ? text : copy_text(name);
    for (char *at = text; (at = strchr(at, '\n')) != NULL;) {
        *at = ' ';
    }
    return text;
}

static void keep_heading(detection *d)
{
    const sample_row *data = &d->rows.rows[d->shape.first_row];
    const sample_row *top = d->shape.names != NULL ? d->shape.names : data - (data > d->rows.rows);
    const char *end = top == data                                       ? top->start
                      : top == d->shape.names && d->shape.units != NULL ? d->shape.units->end
                                                                        : top->end;
    d->plan->heading = format_text("%.*s", (int)(end - top->start), top->start);
    d->plan->layout.heading = (table_heading){d->plan->heading, top->line, top->is_comment};
}

static void name_columns(detection *d)
{
    table_plan *plan = d->plan;
    const sample_row *names = d->shape.names;
    plan->width = names != NULL ? names->cells.count + d->shape.name_shift : d->shape.usual_cells;
    if (names != NULL && (plan->separator == ' ' || names->is_comment)) {
        plan->width = MAX(plan->width, d->shape.usual_cells);
    }
    plan->cells = allocate(plan->width, sizeof *plan->cells);
    for (size_t cell = 0; cell < plan->width; cell++) {
        plan->cells[cell].name = decode_name(d, header_cell(d, names, cell));
    }
    plan->layout.has_header = names != NULL;
    d->census = take_census(&d->rows, d->shape.first_row, plan->width);
}

static bool must_read(const detection *d, const char *name)
{
    for (const char *const *at = d->request->must_read; at != NULL && *at != NULL; at++) {
        if (name_matches(name, *at)) {
            return true;
        }
    }
    return false;
}

static void add_value(detection *d, size_t index)
{
    cell_plan *cell = &d->plan->cells[index];
    cell->role = ROLE_VALUE;
    cell->slot = d->plan->layout.columns++;
    cell->was_empty = d->census[index].kind == CELL_EMPTY && !must_read(d, cell->name);
}

static bool choose_listed_values(detection *d)
{
    char *list = copy_text(d->options->columns);
    bool found = true;
    for (char *rest = list, *name; found && (name = strsep(&rest, ",")) != NULL;) {
        const size_t cell = find_cell(d, "--columns", name + strspn(name, " "));
        found = cell != NO_CELL;
        if (found && d->plan->cells[cell].role == ROLE_IGNORED) {
            add_value(d, cell);
        }
    }
    free(list);
    return found;
}

/* A matrix has no columns of text to leave out, and a word after a mere space may be a unit. */
static bool must_read_all(const detection *d)
{
    return d->plan->is_strict ? d->plan->separator == ' '
                              : d->request->shape == SHAPE_VALUES && !d->plan->layout.has_header;
}

/* Where only its place says what a column is, an empty one between two others still counts. */
static bool holds_a_place(const detection *d, size_t index)
{
    size_t later = index + 1;
    while (later < d->plan->width && d->census[later].kind == CELL_EMPTY) {
        later++;
    }
    return later < d->plan->width && d->plan->layout.columns > 0;
}

static void choose_all_values(detection *d)
{
    table_plan *plan = d->plan;
    for (size_t index = d->has_row_numbers; index < plan->width; index++) {
        cell_plan *cell = &plan->cells[index];
        const cell_kind kind = d->census[index].kind;
        const bool is_setting = plan->index_step > 0 && kind == CELL_EMPTY;
        if (cell->role != ROLE_IGNORED || is_setting) {
            continue;
        }
        const bool is_nameless =
            *cell->name == '\0' && !(must_read_all(d) && holds_a_place(d, index));
        if (kind == CELL_EMPTY && (is_nameless || plan->is_strict)) {
            cell->role = ROLE_UNUSED;
        } else if ((kind != CELL_TEXT && kind != CELL_MOMENT) || must_read(d, cell->name) ||
                   must_read_all(d) || (plan->is_strict && kind == CELL_MOMENT)) {
            add_value(d, index);
        }
    }
}

static bool choose_values(detection *d)
{
    if (d->request->shape == SHAPE_GRID) {
        return true;
    }
    if (d->options->columns == NULL) {
        choose_all_values(d);
    } else if (!choose_listed_values(d)) {
        return false;
    }
    if (d->plan->layout.columns > 0) {
        return true;
    }
    return FAIL(d->name, "has no column of numbers%s",
                d->plan->time_cell != NO_CELL ? " beside its times" : "");
}

/* Some programs drop the separators after a row's last value. One short row is damage. */
static void set_row_widths(detection *d)
{
    enum { HABIT_ROWS = 3, HABIT_SHARE = 10 };
    table_plan *plan = d->plan;
    for (size_t cell = 0; cell < plan->width; cell++) {
        const cell_role role = plan->cells[cell].role;
        const bool is_needed = role != ROLE_IGNORED && role != ROLE_UNUSED;
        plan->least_cells = is_needed ? cell + 1 : plan->least_cells;
    }
    plan->plain_cells = plan->least_cells;
    for (const cell_plan *cell = plan->cells; cell < plan->cells + plan->width; cell++) {
        plan->plain_cells =
            cell->role != ROLE_IGNORED && *cell->unit != '\0' ? 0 : plan->plain_cells;
    }
    plan->skips_empty_rows = d->request->shape == SHAPE_VALUES;
    size_t rows = 0;
    size_t short_rows = 0;
    for (const sample_row *row = first_row(d); row != NULL; row = next_row(d, row)) {
        rows++;
        short_rows += row->cells.count < plan->least_cells;
    }
    const bool is_habit = short_rows >= HABIT_ROWS && HABIT_SHARE * short_rows >= rows;
    if (plan->separator != ' ' && plan->layout.has_header &&
        (is_habit || d->request->must_read != NULL)) {
        plan->least_cells = 1;
    }
    plan->allows_more = plan->separator == ' ' && d->census[plan->width - 1].kind == CELL_TEXT;
}

static bool work_out(detection *d)
{
    if (!find_rows(d)) {
        return false;
    }
    d->plan->first_line = d->rows.rows[d->shape.first_row].line;
    keep_heading(d);
    name_columns(d);
    if (!choose_time_column(d) || !choose_values(d) || !choose_marks(d) || !choose_time_axis(d)) {
        return false;
    }
    set_row_widths(d);
    plan_name_values(d->plan);
    summarise(d);
    return true;
}

bool detect_plan(text_stream *text, const table_options *options, const table_request *request,
                 table_plan *plan)
{
    const bool is_grid = request->shape == SHAPE_GRID;
    const char *name = text->input->name;
    *plan = (table_plan){.time_cell = NO_CELL,
                         .clock_cell = NO_CELL,
                         .words = request->words,
                         .is_strict = request->is_strict};
    if (!text_stream_advance(text, 2 * (size_t)MOST_LINE_BYTES + 2) || !check_is_text(text, name)) {
        return false;
    }
    detection d = {
        .input = text->input,
        .name = name,

        .options = options,
        .request = request,
        .time = is_grid ? &options->grid : &options->time,
        .time_prefix = is_grid ? "--grid" : "--time",
        .rows = take_sample(text_stream_next(text), text_stream_end(text), text->ended),
        .plan = plan,
    };
    const bool found = !d.rows.is_overlong && work_out(&d);
    if (d.rows.is_overlong) {
        report_error_at(name, d.rows.next_line, LONG_LINE_MESSAGE);
    }
    if (found) {
        const sample_row *first = &d.rows.rows[d.shape.first_row];
        text->taken += (size_t)(first->start - text_stream_next(text));
    }
    free(d.census);
    sample_free(&d.rows);
    return found;
}
