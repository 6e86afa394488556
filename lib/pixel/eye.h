/* The eye model: how much two errors on a display are seen together. */
#ifndef RSRC_PIXEL_EYE_H
#define RSRC_PIXEL_EYE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { RSRC_EYE_MOST_REACH = 128 };

typedef struct rsrc_eye {
    double blur;
    int32_t reach; /* pixels; the faded weight is zero from here on */
    double exact[RSRC_EYE_MOST_REACH][RSRC_EYE_MOST_REACH];
    double faded[RSRC_EYE_MOST_REACH][RSRC_EYE_MOST_REACH];
} rsrc_eye;

void rsrc_eye_init(rsrc_eye *eye, double blur);

double rsrc_eye_formula(double blur, int32_t dx, int32_t dy);

/* theta(r) = (1 + (r/s)^2)^(-3/2) */
static inline double rsrc_eye_weight(const rsrc_eye *eye, int32_t dx, int32_t dy)
{
    const bool tabled = abs(dx) < eye->reach && abs(dy) < eye->reach;
    return tabled ? eye->exact[abs(dy)][abs(dx)] : rsrc_eye_formula(eye->blur, dx, dy);
}

/* The same up to half the reach, and then fading out, so that sums over a display stay local. */
static inline double rsrc_eye_faded_weight(const rsrc_eye *eye, int32_t dx, int32_t dy)
{
    return abs(dx) < eye->reach && abs(dy) < eye->reach ? eye->faded[abs(dy)][abs(dx)] : 0;
}

#endif
