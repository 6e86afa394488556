/* How much is seen, at some pixels, of the errors around them: the sum of each error times the
 * eye's faded weight. This is most of the work on a large cluster, so the pixels are kept in short
 * strips, whose sums stay in registers while a row of errors goes by. */
#ifndef RSRC_PIXEL_SEEN_H
#define RSRC_PIXEL_SEEN_H

#include "pixel/bounded.h"
#include "pixel/eye.h"

enum { RSRC_SEEN_BATCH = 256 };

typedef struct rsrc_strip {
    int32_t x; /* of its first pixel */
    int32_t y;
    double sums[RSRC_EYE_STRIP];
} rsrc_strip;

typedef struct rsrc_seen {
    const rsrc_eye *eye;
    int32_t left; /* no pixel lies to the left of this */
    size_t strip_count;
    rsrc_strip strips[RSRC_MOST_UNKNOWNS];

    /* Errors that are not yet in the sums, all of one row */
    int32_t row;
    size_t waiting;
    int32_t columns[RSRC_SEEN_BATCH];
    double errors[RSRC_SEEN_BATCH];
} rsrc_seen;

void rsrc_seen_start(rsrc_seen *seen, const rsrc_eye *eye, int32_t left);

/* Where a pixel's sum is kept. It starts at 0. Ask for every pixel, RSRC_MOST_UNKNOWNS at most,
 * before adding errors. */
double *rsrc_seen_at(rsrc_seen *seen, int32_t x, int32_t y);

/* Brings the sums up to date. */
void rsrc_seen_flush(rsrc_seen *seen);

/* The errors of a row must come from left to right. */
static inline void rsrc_seen_add(rsrc_seen *seen, int32_t x, int32_t y, double error)
{
    if (y != seen->row || seen->waiting == RSRC_SEEN_BATCH) {
        rsrc_seen_flush(seen);
        seen->row = y;
    }
    seen->columns[seen->waiting] = x;
    seen->errors[seen->waiting++] = error;
}

#endif
