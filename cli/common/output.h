/* Safe output. A new file is written beside its target and renamed when whole, so that an error,
 * an exit or SIGINT, SIGTERM or SIGHUP leaves the old file intact and no partial one. "-" is
 * standard output. An empty file, a FIFO or a device is written in place.
 *
 * Every function that returns false or NULL has reported why. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef struct output_file output_file;

/* Call once, before any other thread starts. */
void output_watch_signals(void);

bool is_standard_stream(const char *path);    /* "-" */
const char *input_name_of(const char *path);  /* for messages */
const char *output_name_of(const char *path); /* for messages */

/* True if `path` is "-" or another name for standard output, such as /dev/stdout. */
bool output_is_stdout(const char *path);

/* True for a regular file that is not empty: what only --force replaces. */
bool output_exists(const char *path);

/* Refuses now what output_open would refuse for want of --force. */
bool output_is_free(const char *path, bool force);

/* Refuses an output that is the input itself under any name, --force or not. */
bool output_spares_input(const char *path, const char *input_path);

output_file *output_open(const char *path, bool force);

const char *output_name(const output_file *output); /* for messages */
bool output_is_terminal(const output_file *output);
bool output_can_seek(const output_file *output);

/* Unbuffered. Offsets count from where the output began, and need output_can_seek. */
bool output_write(output_file *output, const void *bytes, size_t count);
bool output_write_at(output_file *output, uint64_t offset, const void *bytes, size_t count);

/* For text, in place of output_write. Do not close it; output_commit reports its errors. */
FILE *output_stream(output_file *output);

/* Each of these ends the output and frees it. output_discard accepts NULL. */
bool output_commit(output_file *output);
void output_discard(output_file *output);

#endif
