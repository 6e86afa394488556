#include "pixel/eye.h"

#include "rsrc/pixel.h"

#include <math.h>

enum { LEAST_REACH = 32, REACH_IN_BLURS = 12 };

/* Nasanen's contrast sensitivity falls as exp(-f/kappa), with f in cycles per degree. Its square
 * has the Hankel transform theta(r), with s = 1/(pi kappa) degrees. */
double rsrc_eye_blur(double distance, double pitch, double luminance)
{
    const double kappa = 0.525 * log(luminance) + 3.91;
    return distance / (180 * pitch * kappa);
}

double rsrc_eye_formula(double blur, int32_t dx, int32_t dy)
{
    const double base = 1 + ((double)dx * dx + (double)dy * dy) / blur / blur;
    return 1 / (base * sqrt(base));
}

/* From 1 at t = 0 to 0 at t = 1, with three derivatives zero at both ends. An edge would turn the
 * fine pattern of a correction, which the eye cannot see, into an error. */
static double fade(double t)
{
    t = fmin(fmax(t, 0), 1);
    return 1 - t * t * t * t * (35 - t * (84 - t * (70 - t * 20)));
}

void rsrc_eye_init(rsrc_eye *eye, double blur)
{
    eye->blur = blur;
    eye->reach = (int32_t)fmin(fmax(REACH_IN_BLURS * blur, LEAST_REACH), RSRC_EYE_MOST_REACH);
    for (int32_t dy = 0; dy < eye->reach; dy++) {
        for (int32_t dx = 0; dx < eye->reach; dx++) {
            eye->exact[dy][dx] = rsrc_eye_formula(blur, dx, dy);
            eye->faded[dy][RSRC_EYE_MIDDLE + dx] = eye->faded[dy][RSRC_EYE_MIDDLE - dx] =
                eye->exact[dy][dx] * fade(2 * hypot(dx, dy) / eye->reach - 1);
        }
    }
}
