/* One line of a table of numbers, split by libcsv. */
#ifndef CLI_TABLE_ROW_H
#define CLI_TABLE_ROW_H

#include <stdbool.h>
#include <stddef.h>

enum { ROW_CELLS = 3, CELL_LENGTH = 63 };

typedef struct table_cell {
    char text[CELL_LENGTH + 1]; /* cut short if need be */
    bool is_number;             /* finite, and in decimal */
    double value;
    char mark;         /* '.' or ',', or 0 without a fraction */
    bool may_be_group; /* the mark could as well set off thousands, as in 1,234 */
} table_cell;

typedef struct table_row {
    size_t indent; /* empty cells before the first that holds something */
    size_t count;  /* from that cell to the last that holds something */
    table_cell cells[ROW_CELLS];
} table_row;

/* A space as the separator stands for any run of spaces and tabs. */
table_row split_row(const char *line, size_t length, char separator);

#endif
