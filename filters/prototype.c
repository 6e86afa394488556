#include "prototype.h"

#include <math.h>

/* The value of epsilon R at which the loss is `decibels` */
static long double level_of(long double decibels)
{
    return sqrtl(expm1l(decibels * logl(10) / 10));
}

rsrc_shape rsrc_shape_of(unsigned order, double ripple_db, double attenuation_db, bool two_sided)
{
    const long double share = two_sided ? 0.5L : 1;
    const long double epsilon = level_of(share * ripple_db);
    return (rsrc_shape){order, epsilon, epsilon / level_of(share * attenuation_db)};
}
