/* Reading a table, CSV or raw, from a file or a pipe, in constant memory (rsrc-tables(5)):
 *
 *     table_reader *reader = table_open(path, options, &(table_request){.jobs = jobs});
 *     table_block block;
 *     while ((ok = table_read(reader, &block)) && block.rows > 0) ...
 *     table_close(reader);
 *
 * Rows come in the file's order, whatever their times do. Every function that returns false or
 * NULL has reported why. */
#ifndef CLI_TABLE_READER_H
#define CLI_TABLE_READER_H

#include "table/options.h"

typedef enum table_shape {
    SHAPE_TIMED,  /* a time and at least one value */
    SHAPE_SERIES, /* the same, but where no column looks like a time, row k is at time k */
    SHAPE_VALUES, /* every column is a value: a matrix or a list */
    SHAPE_GRID,   /* times alone; other columns are ignored */
} table_shape;

typedef struct table_request {
    table_shape shape;
    unsigned jobs;                /* above 1, the next block is parsed on another thread */
    const choice *words;          /* cells that stand for numbers, such as "red"; or NULL */
    const char *const *must_read; /* names of columns in which other text is an error, and not a
                                     reason to leave the column out; ends in NULL; or NULL */
    bool is_silent;               /* no line on stderr that says what was read */
    bool is_repeat;               /* nor any warning, since the table has been read before */
    bool is_strict; /* for a file of settings: every value is there and is a bare number, no row is
                       passed over, and words may follow a row's last number */
} table_request;

/* The header with any row of units; without a header, the line above the data. */
typedef struct table_heading {
    const char *text; /* as in the file; "" if the data comes first */
    size_t line;
    bool is_comment;
} table_heading;

/* What a table holds, and what a writer is to write. */
typedef struct table_layout {
    time_axis axis;
    const char *time_name;
    size_t columns;           /* of values */
    const char *const *names; /* UTF-8; made up where the input has no header */
    bool has_header;
    size_t raw_time_cell; /* the place of the time in a raw record, from 0 */
    table_heading heading;
} table_layout;

/* Valid until the next table_read. */
typedef struct table_block {
    size_t rows;          /* 0 at the end */
    const double *times;  /* seconds since the first row; finite */
    const stamp *stamps;  /* the same times, exactly */
    const double *values; /* rows x columns, row by row; finite, or NaN where missing */
    const size_t *lines;  /* from 1; in raw input, the number of the record */
} table_block;

typedef struct table_reader table_reader;

/* "-" is standard input. `path` and `options` must outlive the reader. A table without a row of
 * data is refused. */
table_reader *table_open(const char *path, const table_options *options,
                         const table_request *request);
/* The same on an open input that nothing has streamed yet, which the reader takes over. */
struct source;
table_reader *table_open_source(struct source *input, const table_options *options,
                                const table_request *request);
void table_close(table_reader *reader); /* accepts NULL */

const char *table_name(const table_reader *reader); /* for messages */
const table_layout *table_layout_of(const table_reader *reader);

/* What was read, as the line on stderr has it. */
const char *table_summary(const table_reader *reader);

/* The index of the value column with this name, in any case; or -1. */
long table_find_column(const table_layout *layout, const char *name);

/* Where blocks end depends on the file alone, never on `jobs` or on the pace of a pipe. */
bool table_read(table_reader *reader, table_block *block);

#endif
