/* One block of metadata, rescaled and translated. Outside a file it can grow and shrink without
 * spoiling a size field. The input is a byte for its family, its four-letter name, and its body. */
#include "tests/programs/fuzz/support.h"

#include "metadata/rifx.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void carry_block(block_family family, const char *id, byte_span body, size_t variant)
{
    static const audio_format input = {.encoding = ENCODING_S16, .channels = 1, .rate = 44100};
    byte_buffer copy = {0};
    put_bytes(&copy, body.bytes, body.size);
    if (family == FAMILY_NONE) {
        rifx_to_riff(id, &copy);
        family = FAMILY_RIFF;
    }
    metadata all = {0};
    metadata_add(&all, family, id, copy);
    carry_to_output(&all, &input, body.size % 5 == 0 ? UNKNOWN_LENGTH : 1000, variant);
    metadata_free(&all);
}

/* The reader hands on neither the chunks that frame the audio nor a nameless application block. */
static bool could_be_read(block_family family, const char *id, size_t size)
{
    if (family == FAMILY_FLAC && strcmp(id, FLAC_APPLICATION) == 0) {
        return size >= 4;
    }
    for (int i = 0; i < 4; i++) {
        if (!isprint((unsigned char)id[i])) {
            return false;
        }
    }
    if (family == FAMILY_FLAC) {
        return strstr(FLAC_APPLICATION "\n" FLAC_COMMENTS "\n" FLAC_CUE_SHEET "\n" FLAC_PICTURE,
                      id) != NULL;
    }
    if (family == FAMILY_ID3) {
        return strcmp(id, "ID3 ") == 0;
    }
    return strstr("fmt \ndata\nds64\nCOMM\nSSND\ndesc", id) == NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { HEADER = 5, TYPES = 4, VARIANTS = 63 };
    if (size < HEADER || data[0] > FAMILY_ID3) {
        return 0;
    }
    char id[5] = {0};
    memcpy(id, data + 1, 4);
    for (size_t i = 0; could_be_read(data[0], id, size - HEADER) && i < TYPES; i++) {
        carry_block(data[0], id, (byte_span){data + HEADER, size - HEADER, false},
                    (size + 2 * i) % VARIANTS);
    }
    return 0;
}
