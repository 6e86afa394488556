/* Making and inspecting test signals and chunks, without the code under test. */
#ifndef CLI_TESTS_SOUND_FILES_H
#define CLI_TESTS_SOUND_FILES_H

#include "tests/harness.h"

#include <math.h>
#include <stdlib.h>

/* A second of 16-bit stereo at 44.1 kHz, the same on every run. */
#define MAKE_INPUT  "sox -R -n -r 44100 -b 16 -c 2 in.wav synth 1 sine 440 pinknoise gain -6"
#define RAW_INPUT   "--in-rate 44100 --in-channels 2 --in-encoding s16"
#define MONO_DOUBLE "--in-channels 1 --in-encoding f64"
#define TAGS_OF     "metaflac --no-utf8-convert --export-tags-to=- "
#define FFMPEG      "ffmpeg -nostdin -v error"

/* A scratch folder that holds the in.wav of MAKE_INPUT. */
void enter_folder_with_input(void);

typedef struct signal_data {
    double *samples; /* free it */
    size_t count;
} signal_data;

/* Raw doubles: amplitude sin(2 pi cycles n), where `cycles` is per sample. */
void write_sine(const char *path, size_t count, double cycles, double amplitude);
signal_data read_doubles(const char *path);
/* Raw 16-bit samples, in levels rather than with full scale at 1. */
signal_data read_levels(const char *path);

/* Adds a chunk to the end of a WAV or AIFF file. */
void append_chunk(const char *path, const char *id, const void *body, size_t size);

/* The little-endian word that lies `offset` bytes into the body of the first chunk with this id. */
uint32_t chunk_word(const char *path, const char *id, size_t offset);

bool file_holds(const char *path, const void *bytes, size_t count);
void overwrite(const char *path, size_t offset, const void *bytes, size_t count);

#endif
