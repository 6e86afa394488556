#include "pixel/seen.h"

#include "vector/portable.h"

#include <math.h>

enum { STRIP_VECTORS = RSRC_EYE_STRIP / LANES };

void rsrc_seen_start(rsrc_seen *seen, const rsrc_eye *eye, int32_t left)
{
    seen->eye = eye;
    seen->left = left;
    seen->strip_count = seen->waiting = 0;
}

double *rsrc_seen_at(rsrc_seen *seen, int32_t x, int32_t y)
{
    const int32_t along = (x - seen->left) % RSRC_EYE_STRIP;
    rsrc_strip *strip = seen->strips;
    const rsrc_strip *end = strip + seen->strip_count;
    while (strip < end && (strip->y != y || strip->x != x - along)) {
        strip++;
    }
    if (strip == end) {
        *strip = (rsrc_strip){.x = x - along, .y = y};
        seen->strip_count++;
    }
    return strip->sums + along;
}

static void add_waiting(const rsrc_seen *seen, rsrc_strip *strip)
{
    const int32_t dy = strip->y - seen->row;
    const int32_t reach = (int32_t)ceil(sqrt(seen->eye->reach * seen->eye->reach - dy * dy));
    const double *weights = rsrc_eye_faded_row(seen->eye, dy);
    size_t start = 0;
    size_t end = seen->waiting;
    while (start < end && seen->columns[start] <= strip->x - reach) {
        start++;
    }
    while (start < end && seen->columns[end - 1] >= strip->x + RSRC_EYE_STRIP - 1 + reach) {
        end--;
    }
    vec sums[STRIP_VECTORS];
    UNROLLED
    for (size_t v = 0; v < STRIP_VECTORS; v++) {
        sums[v] = load(strip->sums + v * LANES);
    }
    for (size_t i = start; i < end; i++) {
        const double *from = weights + (strip->x - seen->columns[i]);
        UNROLLED
        for (size_t v = 0; v < STRIP_VECTORS; v++) {
            sums[v] = mul_add(splat(seen->errors[i]), load(from + v * LANES), sums[v]);
        }
    }
    UNROLLED
    for (size_t v = 0; v < STRIP_VECTORS; v++) {
        store(strip->sums + v * LANES, sums[v]);
    }
}

void rsrc_seen_flush(rsrc_seen *seen)
{
    for (size_t i = 0; seen->waiting > 0 && i < seen->strip_count; i++) {
        if (abs(seen->strips[i].y - seen->row) < seen->eye->reach) {
            add_waiting(seen, seen->strips + i);
        }
    }
    seen->waiting = 0;
}
