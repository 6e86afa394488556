/* The Butterworth and Chebyshev prototypes, whose poles lie on a circle or an ellipse. */
#include <math.h>

#include "prototype.h"

static unsigned sections_of(const rsrc_shape *shape)
{
    return (shape->order + 1) / 2;
}

/* The cosine of this is a zero of the Chebyshev polynomial. */
static long double angle_of(const rsrc_shape *shape, unsigned section)
{
    return RSRC_PI * (2 * section + 1) / (2 * shape->order);
}

/* Where the Chebyshev polynomial reaches 1/discrimination */
static long double chebyshev_stop_edge(const rsrc_shape *shape)
{
    return coshl(acoshl(1 / shape->discrimination) / shape->order);
}

void rsrc_butterworth(rsrc_prototype *prototype, const rsrc_shape *shape)
{
    const long double radius = powl(shape->epsilon, -1.0L / shape->order);
    prototype->stop_edge = powl(shape->discrimination, -1.0L / shape->order);
    for (unsigned i = 0; i < sections_of(shape); i++) {
        rsrc_add_pole_at(prototype, shape, radius * cexpl(rsrc_complex(0, angle_of(shape, i))));
    }
}

void rsrc_chebyshev1(rsrc_prototype *prototype, const rsrc_shape *shape)
{
    const long double depth = asinhl(1 / shape->epsilon) / shape->order;
    prototype->stop_edge = chebyshev_stop_edge(shape);
    for (unsigned i = 0; i < sections_of(shape); i++) {
        rsrc_add_pole_at(prototype, shape, ccosl(rsrc_complex(angle_of(shape, i), depth)));
    }
    if (shape->order % 2 == 0) {
        prototype->dc_gain = 1 / hypotl(1, shape->epsilon);
    }
}

void rsrc_chebyshev2(rsrc_prototype *prototype, const rsrc_shape *shape)
{
    const long double depth = asinhl(shape->epsilon / shape->discrimination) / shape->order;
    const long double edge = chebyshev_stop_edge(shape);
    prototype->stop_edge = edge;
    for (unsigned i = 0; i < sections_of(shape); i++) {
        const long double angle = angle_of(shape, i);
        rsrc_add_pole_at(prototype, shape, edge / ccosl(rsrc_complex(angle, depth)));
        if (i < shape->order / 2) {
            rsrc_add_root(&prototype->roots.zeros, rsrc_complex(0, edge / cosl(angle)));
        }
    }
    if (shape->order % 2 == 0) {
        rsrc_banish_last_zeros(prototype, 0);
    }
}
