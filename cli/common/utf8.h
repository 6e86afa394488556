/* Telling UTF-8 from other bytes, and making it of them. */
#ifndef CLI_UTF8_H
#define CLI_UTF8_H

#include "common/bytes.h"

#include <iconv.h>

/* The bytes in the character at `text`, or 0 if it is not well-formed. `text` ends in a NUL. */
size_t utf8_character_length(const char *text);

bool utf8_is_valid(const char *text);

/* From a character set that is known to exist. Like an allocation, it cannot fail. */
iconv_t utf8_decoder_open(const char *charset);

/* Both give valid UTF-8; free it. `charset` is a name for iconv. */
char *decode_text(byte_span text, const char *charset);
char *guess_text(byte_span text); /* UTF-8 if it is valid, and otherwise Windows-1252 */

#endif
