#include "table/row.h"

#include "common/memory.h"

#include <csv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

static bool may_be_group(const char *text)
{
    text += strspn(text, "+-");
    const size_t whole = strspn(text, digits);
    return whole >= 1 && whole <= 3 && text[0] != '0' && strlen(text) == whole + 4 &&
           strspn(text + whole + 1, digits) == 3;
}

static void read_number(table_cell *cell)
{
    char plain[CELL_LENGTH + 1];
    memcpy(plain, cell->text, sizeof plain);
    char *mark = strpbrk(plain, ".,");
    if (mark != NULL) {
        if (strspn(mark + 1, digits) == 0 && *mark == ',') {
            return; /* "1," is a number and a separator */
        }
        cell->mark = *mark;
        cell->may_be_group = may_be_group(plain);
        *mark = '.';
    }
    char *rest = NULL;
    cell->value = strtod(plain, &rest);
    cell->is_number = *rest == '\0' && isfinite(cell->value) && strpbrk(plain, "xX") == NULL;
}

typedef struct splitter {
    table_row row;
    size_t column;
    bool merges_separators;
} splitter;

static void take_cell(void *bytes, size_t length, void *context)
{
    splitter *s = context;
    const char *text = bytes;
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    if (length == 0) {
        s->column += s->merges_separators ? 0 : 1;
        return;
    }
    if (s->row.count == 0) {
        s->row.indent = s->column;
    }
    s->row.count = ++s->column - s->row.indent;
    if (s->row.count <= ROW_CELLS) {
        table_cell *cell = &s->row.cells[s->row.count - 1];
        memcpy(cell->text, text, length < CELL_LENGTH ? length : CELL_LENGTH);
        if (length <= CELL_LENGTH) {
            read_number(cell);
        }
    }
}

/* libcsv fails only for want of memory unless it is strict, so this is its allocator. */
static void *grow(void *memory, size_t size)
{
    return reallocate(memory, size, 1);
}

table_row split_row(const char *line, size_t length, char separator)
{
    splitter s = {.merges_separators = separator == ' '};
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_realloc_func(&parser, grow);
    csv_set_delim(&parser, (unsigned char)separator);
    for (size_t i = 0; i < length; i++) {
        const bool as_space = s.merges_separators && line[i] == '\t';
        csv_parse(&parser, as_space ? " " : &line[i], 1, take_cell, NULL, &s);
    }
    csv_fini(&parser, take_cell, NULL, &s);
    csv_free(&parser);
    return s.row;
}
