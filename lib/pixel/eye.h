/* The eye model: how much two errors on a display are seen together. */
#ifndef RSRC_PIXEL_EYE_H
#define RSRC_PIXEL_EYE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    RSRC_EYE_MOST_REACH = 128,
    RSRC_EYE_STRIP = 8, /* pixels whose weights are read at once */
    RSRC_EYE_MIDDLE = RSRC_EYE_MOST_REACH + RSRC_EYE_STRIP,
};

typedef struct rsrc_eye {
    double blur;
    int32_t reach; /* pixels; the faded weight is zero from here on */
    double exact[RSRC_EYE_MOST_REACH][RSRC_EYE_MOST_REACH];
    double faded[RSRC_EYE_MOST_REACH][2 * RSRC_EYE_MIDDLE]; /* with dx of either sign */
} rsrc_eye;

/* `eye` starts zeroed. */
void rsrc_eye_init(rsrc_eye *eye, double blur);

double rsrc_eye_formula(double blur, int32_t dx, int32_t dy);

/* theta(r) = (1 + (r/s)^2)^(-3/2) */
static inline double rsrc_eye_weight(const rsrc_eye *eye, int32_t dx, int32_t dy)
{
    const bool tabled = abs(dx) < eye->reach && abs(dy) < eye->reach;
    return tabled ? eye->exact[abs(dy)][abs(dx)] : rsrc_eye_formula(eye->blur, dx, dy);
}

/* The same up to half the reach, and then fading out, so that sums over a display stay local.
 * `dy` is within the reach. Index the row by dx, up to a strip beyond the reach either way. */
static inline const double *rsrc_eye_faded_row(const rsrc_eye *eye, int32_t dy)
{
    return eye->faded[abs(dy)] + RSRC_EYE_MIDDLE;
}

static inline double rsrc_eye_faded_weight(const rsrc_eye *eye, int32_t dx, int32_t dy)
{
    return abs(dx) < eye->reach && abs(dy) < eye->reach ? rsrc_eye_faded_row(eye, dy)[dx] : 0;
}

#endif
