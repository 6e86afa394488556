/* Structs of options that can grow: each starts with its own size, as the caller was compiled. */
#ifndef RSRC_GROWABLE_H
#define RSRC_GROWABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* Copies `given` over the defaults in `known`. A caller compiled earlier knows fewer fields, which
 * keep their defaults. One compiled later may know more, and must leave them at zero. */
static inline bool rsrc_read_growable(void *known, size_t known_size, const void *given,
                                      size_t given_size)
{
    const size_t largest = 4096;
    if (given_size <= sizeof(size_t) || given_size > largest) {
        return false;
    }
    memcpy(known, given, given_size < known_size ? given_size : known_size);
    for (size_t byte = known_size; byte < given_size; byte++) {
        if (((const unsigned char *)given)[byte] != 0) {
            return false;
        }
    }
    return true;
}

#endif
