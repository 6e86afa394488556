/* Walks the chunks of WAV, RF64, W64, AIFF and CAF, to find the metadata, the audio and any
 * truncation. libsndfile hides the last, and sees little of the first. */
#include "audio/chunks.h"
#include "audio/decoder.h"
#include "metadata/rifx.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

typedef struct chunk {
    char id[5];
    bool foreign;    /* a W64 chunk with a GUID of its own */
    uint64_t offset; /* of the body */
    uint64_t size;
} chunk;

typedef struct chunk_walk {
    audio_reader *reader;
    file_type type;
    chunk_dialect dialect;
    uint64_t end;             /* of the file, by its header; may be UNKNOWN_LENGTH */
    uint64_t rf64_audio_size; /* from ds64 */
    byte_buffer format;
    chunk audio; /* its offset is 0 until it is found */
} chunk_walk;

static bool is_name(const uint8_t *id)
{
    for (int i = 0; i < 4; i++) {
        if (id[i] < ' ' || id[i] > '~') {
            return false;
        }
    }
    return true;
}

static bool peek_chunk(const chunk_walk *walk, uint64_t position, chunk *found)
{
    const chunk_dialect *dialect = &walk->dialect;
    const unsigned header_bytes = dialect->id_bytes + dialect->size_bytes;
    uint8_t header[24];
    if (source_peek(&walk->reader->input, position, header, header_bytes).size < header_bytes) {
        return false;
    }
    *found = (chunk){.offset = position + header_bytes};
    memcpy(found->id, header, 4);
    found->size = load_integer(header + dialect->id_bytes, dialect->size_bytes, dialect->order);
    if (walk->type != TYPE_W64) {
        return is_name(header);
    }
    found->foreign = memcmp(header + 4, w64_guid_tail(found->id), GUID_TAIL_BYTES) != 0;
    if (strcmp(found->id, "list") == 0) {
        strcpy(found->id, "LIST");
    }
    const bool has_size = found->size >= header_bytes;
    found->size = has_size ? found->size - header_bytes : UNKNOWN_LENGTH;
    return has_size || strcmp(found->id, "data") == 0;
}

/* Some writers leave out the padding after an odd size. */
static uint64_t position_after(const chunk_walk *walk, const chunk *previous)
{
    const uint64_t end = previous->offset + previous->size;
    const uint64_t padding = chunk_padding(&walk->dialect, previous->size);
    chunk next;
    const bool unpadded = padding > 0 && peek_chunk(walk, end, &next) && !next.foreign &&
                          next.offset + next.size <= walk->end;
    return unpadded ? end : end + padding;
}

/* What programs write for a size that they cannot know yet: nearly the largest that fits. */
static bool is_placeholder(const chunk_walk *walk, uint64_t size)
{
    if (walk->dialect.size_bytes == 8 || walk->type == TYPE_RF64) {
        return size >= UINT64_MAX / 4;
    }
    return (size >= 0x7EFF0000 && size <= 0x80010000) || size >= 0xFFFF0000;
}

static bool has_chunks_after(const chunk_walk *walk, const chunk *audio)
{
    enum { SMALLEST_CHUNK = 8 };
    return walk->end != UNKNOWN_LENGTH && audio->size < walk->end &&
           audio->offset + audio->size + SMALLEST_CHUNK <= walk->end;
}

static uint64_t true_audio_size(const chunk_walk *walk, chunk audio)
{
    if (walk->type == TYPE_RF64 && audio.size == UINT32_MAX) {
        audio.size = walk->rf64_audio_size;
    }
    if (audio.size != 0 && !is_placeholder(walk, audio.size)) {
        return audio.size;
    }
    /* It is a real size after all if another chunk starts just where it ends. */
    chunk next;
    const bool can_look = audio.size == 0 || walk->reader->input.is_file;
    const bool is_real = can_look && has_chunks_after(walk, &audio) &&
                         peek_chunk(walk, position_after(walk, &audio), &next) &&
                         next.offset + next.size <= walk->end;
    return is_real ? audio.size : UNKNOWN_LENGTH;
}

/* Padding, and summaries of the old samples that nobody will miss. */
static bool is_disposable(const char *id)
{
    static const char *const ids[] = {"JUNK", "PAD ", "FLLR", "free", "fact", "PEAK", "levl",
                                      "ovwf", "ovvw", "MD5 ", "FVER", "pakt", "kuki"};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        if (strcasecmp(id, ids[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* Takes over `body`. */
static void keep_chunk(chunk_walk *walk, const chunk *found, byte_buffer body)
{
    audio_reader *reader = walk->reader;
    const chunk_dialect *dialect = &walk->dialect;
    byte_span fields = span_of(&body);
    if (found->foreign) {
        metadata_lose(&reader->metadata, "W64 markers or summary");
    } else if (strcmp(found->id, dialect->format_id) == 0) {
        put_bytes(&walk->format, body.bytes, body.size);
    } else if (strcmp(found->id, "ds64") == 0) {
        const uint64_t size = take_integer(&fields, 8, LITTLE);
        walk->end =
            size == 0 || is_placeholder(walk, size) ? UNKNOWN_LENGTH : reader->start + 8 + size;
        walk->rf64_audio_size = take_integer(&fields, 8, LITTLE);
    } else if (strcmp(found->id, dialect->layout_id) == 0 &&
               take_integer(&fields, 4, BIG) == CHANNEL_BITMAP_LAYOUT) {
        reader->format.has_channel_mask = true;
        reader->format.channel_mask = (uint32_t)take_integer(&fields, 4, BIG);
    } else if (strcasecmp(found->id, "id3 ") == 0) {
        metadata_add(&reader->metadata, FAMILY_ID3, "ID3 ", body);
        return;
    } else if (!is_disposable(found->id)) {
        const bool is_rifx = dialect->family == FAMILY_RIFF && dialect->order == BIG;
        if (!is_rifx || rifx_to_riff(found->id, &body)) {
            metadata_add(&reader->metadata, dialect->family, found->id, body);
            return;
        }
        metadata_lose(&reader->metadata, "big-endian %s chunk", found->id);
    }
    free(body.bytes);
}

static bool load_chunk(chunk_walk *walk, const chunk *found)
{
    byte_buffer body = {0};
    if (!source_load(&walk->reader->input, found->offset, found->size, &body)) {
        free(body.bytes);
        return false;
    }
    keep_chunk(walk, found, body);
    return true;
}

static bool walk_to_audio(chunk_walk *walk)
{
    uint64_t position = walk->reader->start + walk->dialect.file_header_bytes;
    for (chunk found; peek_chunk(walk, position, &found); position = position_after(walk, &found)) {
        if (strcmp(found.id, walk->dialect.audio_id) == 0) {
            walk->audio = found;
            walk->audio.size = true_audio_size(walk, found);
            return true;
        }
        if (!load_chunk(walk, &found)) {
            break;
        }
    }
    return refuse_header(walk->reader, "truncated or damaged: the header leads to no audio");
}

/* Accounts for what lies between the last chunk and the end of the file. */
static bool check_tail(chunk_walk *walk, uint64_t position)
{
    enum { SLACK = 8, ID3V1_BYTES = 128 }; /* file sizes are often out by a chunk header */
    audio_reader *reader = walk->reader;
    const bool follows_audio = position == position_after(walk, &walk->audio);
    uint8_t room[4];
    const byte_span tail = source_peek(&reader->input, position, room, sizeof room);
    const uint64_t left = reader->input.size - MIN(position, reader->input.size);
    if (starts_with(tail, "RIFF")) {
        return report_damage(reader, "another WAV file is joined to its end");
    }
    if (left == ID3V1_BYTES && starts_with(tail, "TAG")) {
        metadata_lose(&reader->metadata, "ID3v1 tag");
    } else if (left >= SLACK && follows_audio && reader->options.salvage) {
        walk->audio.size = UNKNOWN_LENGTH;
        return report_damage(reader, "the audio goes on past the length in the header");
    } else if (left >= SLACK) {
        warn_of_trailing_bytes(reader, left);
    } else if (walk->end != UNKNOWN_LENGTH && walk->end > reader->input.size + SLACK) {
        return report_damage(reader, "truncated: the chunks after the audio are missing");
    }
    return true;
}

static bool walk_past_audio(chunk_walk *walk)
{
    audio_reader *reader = walk->reader;
    uint64_t position = position_after(walk, &walk->audio);
    for (chunk found; peek_chunk(walk, position, &found) && strcmp(found.id, "RIFF") != 0;
         position = position_after(walk, &found)) {
        if (strcmp(found.id, walk->dialect.audio_id) == 0) {
            return report_damage(reader, "it has a second %s chunk", found.id);
        }
        if (!load_chunk(walk, &found)) {
            if (walk->end != UNKNOWN_LENGTH && walk->end > reader->input.size) {
                return report_damage(reader, "truncated: it ends inside the %s chunk", found.id);
            }
            break;
        }
    }
    return check_tail(walk, load_id3_tag(reader, position));
}

/* Sets the reader's format from a WAV format chunk. The encoding stays unknown if compressed. */
static bool parse_wave_format(const chunk_walk *walk)
{
    audio_format *format = &walk->reader->format;
    const byte_order order = walk->dialect.order;
    byte_span fields = span_of(&walk->format);
    uint64_t tag = take_integer(&fields, 2, order);
    format->channels = (unsigned)take_integer(&fields, 2, order);
    format->rate = (double)take_integer(&fields, 4, order);
    take_bytes(&fields, 4); /* bytes per second */
    const unsigned block_bytes = (unsigned)take_integer(&fields, 2, order);
    unsigned bits = (unsigned)take_integer(&fields, 2, order);
    if (tag == WAVE_EXTENSIBLE) {
        take_bytes(&fields, 4); /* the extension's size, and the bits in use */
        format->has_channel_mask = true;
        format->channel_mask = (uint32_t)take_integer(&fields, 4, order);
        tag = take_integer(&fields, 4, order);
        const byte_span tail = take_bytes(&fields, GUID_TAIL_BYTES);
        if (!tail.overrun && order == LITTLE &&
            memcmp(tail.bytes, wave_subformat_tail, GUID_TAIL_BYTES) != 0) {
            metadata_lose(&walk->reader->metadata, "the format's GUID (as of Ambisonic B-format)");
        }
    }
    if (fields.overrun || format->channels == 0) {
        return refuse_header(walk->reader,
                             "damaged: the format chunk is missing or makes no sense");
    }
    bits = (bits + 7) / 8 * 8;
    if (block_bytes != format->channels * bits / 8) {
        return true; /* libsndfile knows the programs that write such files */
    }
    if (tag == WAVE_PCM) {
        format->encoding = encoding_for_bits(bits);
    } else if (tag == WAVE_FLOAT && (bits == 32 || bits == 64)) {
        format->encoding = bits == 32 ? ENCODING_F32 : ENCODING_F64;
    }
    return true;
}

/* libsndfile rounds rates to whole hertz, though AIFF and CAF hold fractions. */
static void take_exact_rate(const chunk_walk *walk)
{
    byte_span fields = span_of(&walk->format);
    double rate = 0;
    if (walk->type == TYPE_AIFF) {
        take_bytes(&fields, 8);
        const int exponent = (int)take_integer(&fields, 2, BIG) - EXTENDED_BIAS;
        rate = ldexp((double)take_integer(&fields, 8, BIG), exponent - 63);
    } else if (walk->type == TYPE_CAF) {
        rate = double_from_bits(take_integer(&fields, 8, BIG));
    }
    if (rate > 0) {
        walk->reader->format.rate = rate;
    }
}

static void find_declared_end(chunk_walk *walk)
{
    const chunk_dialect *dialect = &walk->dialect;
    uint8_t room[24];
    byte_span header = source_peek(&walk->reader->input, walk->reader->start, room, sizeof room);
    take_bytes(&header, dialect->id_bytes);
    const uint64_t size = take_integer(&header, dialect->size_bytes, dialect->order);
    const bool known =
        walk->type != TYPE_CAF && size != 0 && size != UINT32_MAX && size < UINT64_MAX / 4;
    walk->end =
        known ? walk->reader->start + size + (dialect->size_counts_header ? 0 : 8) : UNKNOWN_LENGTH;
}

static bool walk_and_open(chunk_walk *walk)
{
    audio_reader *reader = walk->reader;
    source *input = &reader->input;
    const bool is_wave = walk->dialect.family == FAMILY_RIFF;
    find_declared_end(walk);
    if ((!is_wave && !source_spool(input)) || !walk_to_audio(walk)) {
        return false;
    }
    /* Chunks after the audio are needed before it, so a pipe that announces any is stored. */
    if ((has_chunks_after(walk, &walk->audio) || walk->format.size == 0) && !source_spool(input)) {
        return false;
    }
    const bool sized = input->is_file && walk->audio.size != UNKNOWN_LENGTH;
    const uint64_t present = input->size - walk->audio.offset;
    const bool cut = sized && walk->audio.size > present;
    if ((sized && !cut && !walk_past_audio(walk)) || (is_wave && !parse_wave_format(walk))) {
        return false;
    }
    if (reader->format.encoding != ENCODING_UNKNOWN) {
        return open_pcm(reader, walk->dialect.order, walk->audio.offset, walk->audio.size);
    }
    if (cut &&
        !report_damage(reader, "truncated: it ends after %" PRIu64 " of %" PRIu64 " bytes of audio",
                       present, walk->audio.size)) {
        return false;
    }
    if (!open_with_sndfile(reader)) {
        return false;
    }
    take_exact_rate(walk);
    return true;
}

bool open_chunked(audio_reader *reader, file_type type, byte_order order)
{
    chunk_walk walk = {.reader = reader, .type = type, .dialect = *dialect_of(type)};
    walk.dialect.order = order;
    reader->format.type = type;
    const bool opened = walk_and_open(&walk);
    free(walk.format.bytes);
    return opened;
}
