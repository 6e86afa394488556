/* Titles and a header may come first, and blank lines and # comments anywhere. Every other line
 * must be a knot, so that none is ever dropped unnoticed. */
#include "table/warp_file.h"

#include "common/memory.h"
#include "table/row.h"
#include "table/text_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MEBIBYTES = 256, LINES_TO_SAMPLE = 1000 };

static const char separators[] = ",;\t| ";

typedef struct line {
    const char *text;
    size_t length;         /* up to the line's end */
    size_t content_length; /* up to its comment */
    size_t number;
} line;

/* What a spreadsheet writes in place of a value is no comment. */
static bool is_failed_formula(const char *text)
{
    const size_t name = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return strncmp(text, "#N/A", 4) == 0 ||
           (name >= 3 && (text[name + 1] == '!' || text[name + 1] == '?'));
}

/* Start with just `text` set. False at the end. */
static bool next_line(line *l)
{
    l->text += l->length;
    if (l->number > 0 && *l->text == '\n') {
        l->text++;
    }
    l->number++;
    l->length = strcspn(l->text, "\n");
    l->content_length = strcspn(l->text, "#\n");
    if (l->content_length < l->length && is_failed_formula(l->text + l->content_length)) {
        l->content_length = l->length;
    }
    return *l->text != '\0';
}

/* The first character that is more than padding; at or past the content's end if there is none */
static size_t first_mark_of(const line *l)
{
    return strspn(l->text, ",;\t| \"");
}

static bool is_blank(const line *l)
{
    return first_mark_of(l) >= l->content_length;
}

static bool is_word_character(char c)
{
    return isalpha((unsigned char)c) || (unsigned char)c >= 0x80;
}

/* Words may follow in a third column. A number there leaves open which two are the times, and
 * after a mere space the word may be a unit. */
static bool is_knot(const table_row *row, char separator)
{
    const bool has_remark = separator != ' ' && is_word_character(row->cells[2].text[0]);
    return (row->count == 2 || has_remark) && row->cells[0].is_number && row->cells[1].is_number;
}

/* The separator that makes knots of the most lines; failing that, pairs of cells. */
static char find_separator(const char *text)
{
    char best = separators[0];
    size_t best_score = 0;
    for (const char *separator = separators; *separator != '\0'; separator++) {
        size_t score = 0;
        size_t sampled = 0;
        for (line l = {.text = text}; sampled < LINES_TO_SAMPLE && next_line(&l);) {
            const table_row row = split_row(l.text, l.content_length, *separator);
            score += is_knot(&row, *separator) ? LINES_TO_SAMPLE
                                               : row.count == 2 || row.cells[0].is_number;
            sampled += row.count > 0;
        }
        if (score > best_score) {
            best = *separator;
            best_score = score;
        }
    }
    return best;
}

typedef struct reader {
    const char *path;
    char separator;
    size_t indent; /* of the first knot */
    bool output_first;
    warp_table *table;
    size_t capacity;
    table_cell first_fraction; /* the first number with a mark */
    size_t first_fraction_line;
    bool mark_is_decimal; /* some number shows that its mark does not set off thousands */
} reader;

static bool refuse_row(const reader *r, const line *l)
{
    const table_row row = split_row(l->text, l->content_length, r->separator);
    const table_cell *bad = &row.cells[row.cells[0].is_number ? 1 : 0];
    if (row.count >= 2 && !bad->is_number) {
        report_error_at(r->path, l->number,
                        "'%s' is not a time; write seconds as a plain number such as 1234.5, and "
                        "begin a comment with #",
                        bad->text);
    } else {
        report_error_at(r->path, l->number,
                        "expected 2 columns (input time, output time) but found %zu; use one "
                        "separator throughout, and begin a comment with #",
                        row.count);
    }
    return false;
}

static bool looks_like_data(const reader *r, const line *l)
{
    const char *start = l->text + first_mark_of(l);
    const table_row row = split_row(l->text, l->content_length, r->separator);
    return isdigit((unsigned char)start[strspn(start, "+-.")]) || row.cells[1].is_number;
}

/* The offset of the first whole word of `words` (which ends in NULL), or the line's length */
static size_t find_word(const line *l, size_t from, const char *const *words)
{
    for (size_t at = from; at < l->length; at++) {
        for (const char *const *word = words; *word != NULL; word++) {
            const size_t length = strlen(*word);
            if ((at == 0 || !is_word_character(l->text[at - 1])) &&
                strncasecmp(l->text + at, *word, length) == 0 &&
                !is_word_character(l->text[at + length])) {
                return at;
            }
        }
    }
    return l->length;
}

/* Refuses a header that names another unit. A comment may be prose, so there it takes two. */
static bool check_units(const reader *r, const line *header)
{
    static const char *const units[] = {
        "ms",      "msec",  "milliseconds", "us",      "\u00B5s", "microseconds", "ns", "min",
        "minutes", "hours", "sample",       "samples", "frame",   "frames",       NULL};
    const size_t unit = find_word(header, 0, units);
    if ((is_blank(header) ? find_word(header, unit + 1, units) : unit) < header->length) {
        report_error_at(r->path, header->number,
                        "the header names a unit other than seconds; give both times in seconds");
        return false;
    }
    return true;
}

/* Takes the first of `words` out of a column's name; false if it has none. */
static bool remove_word(char *name, const char *const *words)
{
    const line whole = {.text = name, .length = strlen(name)};
    char *word = name + find_word(&whole, 0, words);
    const char *rest = word;
    while (is_word_character(*rest)) {
        rest++;
    }
    memmove(word, rest, strlen(rest) + 1);
    return rest != word;
}

/* Follows a header such as "t_out,t_in", whose names differ in nothing else. Any other that has
 * the output first could be a sentence. */
static bool find_column_order(reader *r, const line *header)
{
    static const char *const inputs[] = {"in", "input", "source", NULL};
    static const char *const outputs[] = {"out", "output", "target", NULL};
    const size_t start = strspn(header->text, "# ");
    table_row names = split_row(header->text + start, header->length - start, r->separator);
    char *first = names.cells[0].text;
    char *second = names.cells[1].text;
    const bool named = remove_word(first, outputs) && remove_word(second, inputs);
    r->output_first = named && strcasecmp(first, second) == 0;
    const size_t output = find_word(header, 0, outputs);
    const bool hinted = !is_blank(header) && output < find_word(header, 0, inputs) &&
                        find_word(header, output, inputs) < header->length;
    if ((named || hinted) && !r->output_first) {
        report_error_at(r->path, header->number,
                        "the order of the columns is in doubt; name them input and output");
        return false;
    }
    return true;
}

static bool note_mark(reader *r, const table_cell *cell, size_t line_number)
{
    if (cell->mark == 0) {
        return true;
    }
    if (r->first_fraction.mark == 0) {
        r->first_fraction = *cell;
        r->first_fraction_line = line_number;
    }
    if (cell->mark != r->first_fraction.mark) {
        report_error_at(r->path, line_number,
                        "'%s' and '%s' on line %zu differ in their mark; use one decimal mark and "
                        "no thousands separators",
                        cell->text, r->first_fraction.text, r->first_fraction_line);
        return false;
    }
    const char usual_mark = r->separator == ';' ? ',' : '.';
    r->mark_is_decimal = r->mark_is_decimal || cell->mark == usual_mark || !cell->may_be_group;
    return true;
}

static bool add_knot(reader *r, const line *l)
{
    const table_row row = split_row(l->text, l->content_length, r->separator);
    if (!is_knot(&row, r->separator)) {
        return refuse_row(r, l);
    }
    if (row.indent != r->indent) {
        report_error_at(r->path, l->number, "the times are not in the same columns as above");
        return false;
    }
    warp_table *table = r->table;
    if (table->count == r->capacity) {
        r->capacity = 2 * r->capacity + 16;
        table->knots = reallocate(table->knots, r->capacity, sizeof *table->knots);
    }
    const size_t input = r->output_first ? 1 : 0;
    table->knots[table->count++] =
        (warp_knot){row.cells[input].value, row.cells[1 - input].value, l->number};
    return note_mark(r, &row.cells[0], l->number) && note_mark(r, &row.cells[1], l->number);
}

/* Leaves `l` on the first knot. */
static bool skip_preamble(reader *r, line *l)
{
    line header = {.text = ""};
    line stray = {0}; /* the first line since the header that seems meant as a knot */
    bool found = false;
    while (!found && next_line(l)) {
        const table_row row = split_row(l->text, l->content_length, r->separator);
        found = is_knot(&row, r->separator);
        r->indent = row.indent;
        if (found || first_mark_of(l) >= l->length) {
            continue;
        }
        if (is_blank(l)) {
            header = is_blank(&header) ? *l : header;
        } else if (!looks_like_data(r, l)) {
            header = *l;
            stray.number = 0;
        } else if (stray.number == 0) {
            stray = *l;
        }
    }
    if (stray.number != 0) {
        return refuse_row(r, &stray);
    }
    if (!found) {
        return FAIL(r->path, "holds no times; each row is an input time and an output time, in "
                             "seconds");
    }
    return check_units(r, &header) && find_column_order(r, &header);
}

static bool check_order(const reader *r)
{
    for (size_t i = 1; i < r->table->count; i++) {
        const warp_knot *knot = &r->table->knots[i];
        const warp_knot *before = knot - 1;
        const bool input_rises = knot->input > before->input;
        if (!input_rises || knot->output <= before->output) {
            report_error_at(r->path, knot->line,
                            "the %s time %.15g is not later than %.15g on line %zu; both times "
                            "must rise from row to row",
                            input_rises ? "output" : "input",
                            input_rises ? knot->output : knot->input,
                            input_rises ? before->output : before->input, before->line);
            return false;
        }
    }
    return true;
}

static bool read_knots(reader *r, const char *text)
{
    line l = {.text = text};
    if (!skip_preamble(r, &l)) {
        return false;
    }
    do {
        if (!is_blank(&l) && !add_knot(r, &l)) {
            return false;
        }
    } while (next_line(&l));
    if (r->first_fraction.mark != 0 && !r->mark_is_decimal) {
        report_error_at(r->path, r->first_fraction_line,
                        "'%s' may hold a fraction or thousands; remove a thousands separator, or "
                        "add a 0 to a fraction",
                        r->first_fraction.text);
        return false;
    }
    if (r->table->count < 2) {
        return FAIL(r->path, "holds one row of times; a warp needs at least two");
    }
    return check_order(r);
}

bool warp_file_read(const char *path, warp_table *table)
{
    *table = (warp_table){0};
    char *text = read_text_file(path, "a table of times", MOST_MEBIBYTES);
    if (text == NULL) {
        return false;
    }
    reader r = {.path = path, .separator = find_separator(text), .table = table};
    const bool done = read_knots(&r, text);
    free(text);
    if (!done) {
        free(table->knots);
        *table = (warp_table){0};
    }
    return done;
}
