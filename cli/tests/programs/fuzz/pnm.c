/* PBM, PGM, PPM and PAM. An image that is read must come back the same after being written.
 * PNG is libpng's to parse, but for the chunks that give a gamma. */
#include "tests/programs/fuzz/support.h"

#include "image/gamma.h"

#include <stdlib.h>
#include <zlib.h>

enum { ICC_HEADER = 128 };

static void check_round_trip(const image *original)
{
    const char *path = empty_output();
    output_file *output = output_open(path, true);
    image again = {0};
    const bool copied = output != NULL && image_write(original, output) && output_commit(output) &&
                        image_read(&again, path);
    assert(copied && again.width == original->width && again.height == original->height);
    assert(again.channels == original->channels && again.white == original->white);
    for (size_t i = 0; i < image_sample_count(original); i++) {
        assert(image_sample(&again, i) == image_sample(original, i));
    }
    image_free(&again);
}

/* The input stands in as the chunk, since few mutants would pass a checksum. */
static void check_gamma(const uint8_t *data, size_t size)
{
    static const image_chunk kinds[] = {{.name = "cICP"}, {.name = "gAMA"}, {.name = "iCCP"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        image_chunk chunk = kinds[i];
        if (i + 1 < COUNT_OF(kinds)) {
            put_bytes(&chunk.data, data, size);
        } else if (size > ICC_HEADER) {
            put_bytes(&chunk.data, "a\0", 3);
            uLongf packed = compressBound(size);
            compress2(extend(&chunk.data, packed), &packed, data, size, Z_NO_COMPRESSION);
        }
        const double gamma = image_gamma(&(image){.chunks = &chunk, .chunk_count = 1}, "in");
        assert(gamma >= 0 && gamma <= 10);
        free(chunk.data.bytes);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    image original;
    if (explained(image_read(&original, input_holding(data, size, false))) &&
        original.format != IMAGE_PNG) {
        check_round_trip(&original);
    }
    image_free(&original);
    if (size % 8 == 0) {
        check_gamma(data, size);
    }
    return 0;
}
