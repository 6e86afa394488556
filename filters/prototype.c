#include "prototype.h"

#include <math.h>

void rsrc_make_prototype(rsrc_prototype *prototype, const rsrc_shape *shape)
{
    *prototype = (rsrc_prototype){.pass_edge = 1, .dc_gain = 1};
    switch (shape->family) {
    case RSRC_FAMILY_BUTTERWORTH:
        rsrc_butterworth(prototype, shape);
        break;
    case RSRC_FAMILY_CHEBYSHEV1:
        rsrc_chebyshev1(prototype, shape);
        break;
    case RSRC_FAMILY_CHEBYSHEV2:
        rsrc_chebyshev2(prototype, shape);
        break;
    case RSRC_FAMILY_EQUIRIPPLE:
        rsrc_equiripple(prototype, shape);
        break;
    case RSRC_FAMILY_UNSTATED:
    case RSRC_FAMILY_ELLIPTIC:
        rsrc_elliptic(prototype, shape);
        break;
    }
}

long double rsrc_edge_ratio(const rsrc_shape *shape)
{
    if (shape->family == RSRC_FAMILY_EQUIRIPPLE) {
        return rsrc_equiripple_edge_ratio(shape); /* spares the search for the poles */
    }
    rsrc_prototype prototype;
    rsrc_make_prototype(&prototype, shape);
    return prototype.stop_edge / prototype.pass_edge;
}

void rsrc_add_pole_at(rsrc_prototype *prototype, const rsrc_shape *shape,
                      long double complex frequency)
{
    rsrc_root_list *poles = &prototype->roots.poles;
    const bool real = 2 * poles->count + 1 == shape->order;
    rsrc_add_root(poles, rsrc_complex(-fabsl(cimagl(frequency)), real ? 0 : creall(frequency)));
}

static long double complex mapped_square(long double complex square, long double origin,
                                         long double horizon)
{
    return (square - origin * origin) / (1 - square / (horizon * horizon));
}

static long double mapped(long double frequency, long double origin, long double horizon)
{
    return sqrtl(creall(mapped_square(frequency * frequency, origin, horizon)));
}

void rsrc_banish_last_zeros(rsrc_prototype *prototype, long double origin)
{
    rsrc_root_list *zeros = &prototype->roots.zeros;
    rsrc_root_list *poles = &prototype->roots.poles;
    const long double horizon = cimagl(zeros->at[--zeros->count]);
    for (unsigned i = 0; i < zeros->count; i++) {
        zeros->at[i] = rsrc_complex(0, mapped(cimagl(zeros->at[i]), origin, horizon));
    }
    for (unsigned i = 0; i < poles->count; i++) {
        const long double complex pole = poles->at[i];
        poles->at[i] = -csqrtl(-mapped_square(-pole * pole, origin, horizon));
    }
    prototype->pass_edge = mapped(prototype->pass_edge, origin, horizon);
    prototype->stop_edge = mapped(prototype->stop_edge, origin, horizon);
}
