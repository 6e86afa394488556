/* For checks that take a thousand times as long as the parser. Chosen by an input's size, they
 * would run on most inputs, since the fuzzer favours those that reach more code and most changes
 * keep the size. */
#ifndef CLI_TESTS_FUZZ_SELDOM_H
#define CLI_TESTS_FUZZ_SELDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <zlib.h>

/* True for one input in `count`, and always the same for the same bytes. */
static inline bool one_in(unsigned count, const uint8_t *data, size_t size)
{
    return crc32_z(0, data, size) % count == 0;
}

#endif
