#include "table/text_file.h"

#include "common/memory.h"
#include "common/output.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A NUL follows the last byte. */
typedef struct buffer {
    char *bytes;
    size_t length;
} buffer;

/* Stops soon after `limit` bytes. */
static bool read_stream(FILE *stream, size_t limit, buffer *text)
{
    size_t capacity = 4096;
    do {
        capacity *= 2;
        text->bytes = reallocate(text->bytes, capacity + 1, 1);
        text->length += fread(text->bytes + text->length, 1, capacity - text->length, stream);
    } while (text->length == capacity && text->length <= limit);
    text->bytes[text->length] = '\0';
    return ferror(stream) == 0;
}

static bool read_bytes(const char *path, size_t limit, buffer *text)
{
    FILE *stream = is_standard_stream(path) ? stdin : fopen(path, "rb");
    const bool done = stream != NULL && read_stream(stream, limit, text);
    if (!done) {
        report_error(path, "cannot read: %s", strerror(errno));
    }
    if (stream != NULL && stream != stdin) {
        fclose(stream);
    }
    return done;
}

/* Told by a byte-order mark, or by the zero bytes of a first character in Latin-1. */
static const char *wide_encoding_of(const buffer *text)
{
    if (text->length < 4) {
        return NULL;
    }
    const char *start = text->bytes;
    if (start[0] == 0 && start[1] == 0) {
        return "UTF-32BE";
    }
    if (start[1] == 0 || memcmp(start, "\xFF\xFE", 2) == 0) {
        return start[2] == 0 && start[3] == 0 ? "UTF-32LE" : "UTF-16LE";
    }
    return start[0] == 0 || memcmp(start, "\xFE\xFF", 2) == 0 ? "UTF-16BE" : NULL;
}

static bool decode(buffer *text)
{
    const char *encoding = wide_encoding_of(text);
    if (encoding == NULL) {
        return true;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    size_t room = 2 * text->length;
    char *utf8 = allocate(room + 1, 1);
    char *in = text->bytes;
    char *out = utf8;
    const bool done = iconv(converter, &in, &text->length, &out, &room) != (size_t)-1;
    iconv_close(converter);
    free(text->bytes);
    *text = (buffer){utf8, (size_t)(out - utf8)};
    return done;
}

typedef struct spelling {
    const char *fancy;
    const char *plain; /* never longer */
} spelling;

static const spelling spellings[] = {
    {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},    {"\uFEFF", ""},
    {"\u2212", "-"},  {"\u00A0", " "}, {"\u202F", " "}, {"\x1A", ""}, /* DOS's end of file */
};

static const spelling *spelling_at(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const char *fancy = spellings[i].fancy;
        if (*text == *fancy && strncmp(text, fancy, strlen(fancy)) == 0) {
            return &spellings[i];
        }
    }
    return NULL;
}

static void simplify(char *text)
{
    char *out = text;
    for (const char *in = text; *in != '\0';) {
        const spelling *found = spelling_at(in);
        if (found == NULL) {
            *out++ = *in++;
        } else {
            in += strlen(found->fancy);
            out = mempcpy(out, found->plain, strlen(found->plain));
        }
    }
    *out = '\0';
}

static bool load(const char *path, const char *what, size_t most_mebibytes, buffer *text)
{
    const size_t limit = most_mebibytes << 20;
    if (!read_bytes(path, limit, text)) {
        return false;
    }
    if (text->length > limit) {
        return FAIL(path, "too large for %s; the limit is %zu MiB", what, most_mebibytes);
    }
    if (!decode(text) || strlen(text->bytes) != text->length) {
        return FAIL(path, "not %s: it is not plain text", what);
    }
    simplify(text->bytes);
    return true;
}

char *read_text_file(const char *path, const char *what, size_t most_mebibytes)
{
    buffer text = {0};
    if (!load(path, what, most_mebibytes, &text)) {
        free(text.bytes);
        return NULL;
    }
    return text.bytes;
}
