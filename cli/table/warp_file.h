/* The table of --warp: rows of an input time and the output time that it moves to, in seconds. */
#ifndef CLI_TABLE_WARP_FILE_H
#define CLI_TABLE_WARP_FILE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct warp_knot {
    double input;  /* seconds */
    double output; /* seconds */
    size_t line;   /* of the file, for messages */
} warp_knot;

/* At least two knots, finite and strictly increasing in both times. Release `knots` with free. */
typedef struct warp_table {
    warp_knot *knots;
    size_t count;
} warp_table;

/* False, with an empty table, after a message. "-" is standard input. */
bool warp_file_read(const char *path, warp_table *table);

#endif
