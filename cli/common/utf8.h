/* Telling UTF-8 from other bytes, in file names and tags. */
#ifndef CLI_UTF8_H
#define CLI_UTF8_H

#include <iconv.h>
#include <stdbool.h>
#include <stddef.h>

/* The bytes in the character at `text`, or 0 if it is not well-formed. `text` ends in a NUL. */
size_t utf8_character_length(const char *text);

bool utf8_is_valid(const char *text);

/* From a character set that is known to exist. Like an allocation, it cannot fail. */
iconv_t utf8_decoder_open(const char *charset);

#endif
