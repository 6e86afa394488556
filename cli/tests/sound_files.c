#include "tests/sound_files.h"

#include "common/memory.h"

#include <endian.h>
#include <stdio.h>
#include <string.h>

void enter_folder_with_input(void)
{
    enter_scratch_folder();
    run_ok(MAKE_INPUT);
}

void write_sine(const char *path, size_t count, double cycles, double amplitude)
{
    double *samples = allocate(count, sizeof *samples);
    for (size_t n = 0; n < count; n++) {
        samples[n] = amplitude * sin(2 * M_PI * cycles * (double)n);
    }
    write_file(path, samples, count * sizeof *samples);
    free(samples);
}

signal_data read_doubles(const char *path)
{
    size_t size = 0;
    char *bytes = read_file(path, &size);
    return (signal_data){(double *)bytes, size / sizeof(double)};
}

signal_data read_levels(const char *path)
{
    size_t size = 0;
    int16_t *levels = (int16_t *)read_file(path, &size);
    const signal_data read = {allocate(size / 2, sizeof(double)), size / 2};
    for (size_t i = 0; i < read.count; i++) {
        read.samples[i] = levels[i];
    }
    free(levels);
    return read;
}

void append_chunk(const char *path, const char *id, const void *body, size_t size)
{
    size_t old_size = 0;
    char *old = read_file(path, &old_size);
    const bool is_aiff = old[0] == 'F';
    free(old);
    const uint32_t sizes[] = {(uint32_t)size, (uint32_t)(old_size + size + size % 2)};
    const uint32_t stored[] = {is_aiff ? htobe32(sizes[0]) : sizes[0],
                               is_aiff ? htobe32(sizes[1]) : sizes[1]};
    overwrite(path, old_size, id, 4);
    overwrite(path, old_size + 4, &stored[0], 4);
    overwrite(path, old_size + 8, body, size);
    overwrite(path, old_size + 8 + size, "", size % 2);
    overwrite(path, 4, &stored[1], 4);
}

uint32_t chunk_word(const char *path, const char *id, size_t offset)
{
    size_t size = 0;
    char *bytes = read_file(path, &size);
    const char *chunk = memmem(bytes, size, id, 4);
    cr_assert_not_null(chunk, "%s has no %s chunk", path, id);
    uint32_t word = 0;
    if (chunk != NULL) {
        memcpy(&word, chunk + 8 + offset, sizeof word);
    }
    free(bytes);
    return word;
}

bool file_holds(const char *path, const void *bytes, size_t count)
{
    size_t size = 0;
    char *whole = read_file(path, &size);
    const bool found = memmem(whole, size, bytes, count) != NULL;
    free(whole);
    return found;
}

void overwrite(const char *path, size_t offset, const void *bytes, size_t count)
{
    FILE *file = allocated(fopen(path, "r+b"));
    fseek(file, (long)offset, SEEK_SET);
    const size_t written = fwrite(bytes, 1, count, file);
    cr_assert(fclose(file) == 0 && written == count);
}
