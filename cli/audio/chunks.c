#include "audio/chunks.h"

#include <string.h>

const uint8_t wave_subformat_tail[GUID_TAIL_BYTES] = {0x00, 0x00, 0x10, 0x00, 0x80, 0x00,
                                                      0x00, 0xAA, 0x00, 0x38, 0x9B, 0x71};

const chunk_dialect *dialect_of(file_type type)
{
    static const chunk_dialect riff = {FAMILY_RIFF, LITTLE, 12, 4, 4, 2, false, "fmt ", "data", ""};
    static const chunk_dialect w64 = {FAMILY_RIFF, LITTLE, 40, 16, 8, 8, true, "fmt ", "data", ""};
    static const chunk_dialect aiff = {FAMILY_AIFF, BIG,   12,     4,      4,
                                       2,           false, "COMM", "SSND", "CHAN"};
    static const chunk_dialect caf = {FAMILY_CAF, BIG, 8, 4, 8, 1, false, "desc", "data", "chan"};
    return type == TYPE_W64 ? &w64 : type == TYPE_AIFF ? &aiff : type == TYPE_CAF ? &caf : &riff;
}

block_family family_of(file_type type)
{
    if (type == TYPE_RAW || type == TYPE_UNKNOWN) {
        return FAMILY_NONE;
    }
    return type == TYPE_FLAC ? FAMILY_FLAC : dialect_of(type)->family;
}

const uint8_t *w64_guid_tail(const char *id)
{
    static const uint8_t tails[][GUID_TAIL_BYTES] = {
        {0x2E, 0x91, 0xCF, 0x11, 0xA5, 0xD6, 0x28, 0xDB, 0x04, 0xC1, 0x00, 0x00},
        {0x2F, 0x91, 0xCF, 0x11, 0xA5, 0xD6, 0x28, 0xDB, 0x04, 0xC1, 0x00, 0x00},
        {0xF3, 0xAC, 0xD3, 0x11, 0x8C, 0xD1, 0x00, 0xC0, 0x4F, 0x8E, 0xDB, 0x8A},
    };
    return tails[strcmp(id, "riff") == 0 ? 0 : strcmp(id, "list") == 0 ? 1 : 2];
}

uint64_t chunk_padding(const chunk_dialect *dialect, uint64_t size)
{
    return (dialect->alignment - size % dialect->alignment) % dialect->alignment;
}
