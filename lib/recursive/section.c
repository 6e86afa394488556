#include "recursive/section.h"

#include <float.h>
#include <math.h>

#define SMALLEST_SINE 0.02  /* the weights' error grows as its inverse square */
#define FINEST_ERROR  1e-12 /* worth asking of an engine, whatever the tolerance */

rsrc_recursion rsrc_recursion_of(const rsrc_section *section)
{
    const double complex p = cexp(section->pole);
    if (cimag(section->pole) == 0) {
        return (rsrc_recursion){.a1 = creal(p)}; /* 3.21 */
    }
    return (rsrc_recursion){2 * creal(p), -exp(2 * creal(section->pole)), conj(p)}; /* 3.36 */
}

/* factor = A - B Q, and Q^2 = a1 Q + a2 gives the second row. */
rsrc_turn rsrc_turn_of(const rsrc_recursion *recursion, double complex factor)
{
    const double complex q = recursion->partner;
    const double B = cimag(q) == 0 ? 0 : -cimag(factor) / cimag(q);
    const double A = creal(factor) + B * creal(q);
    return (rsrc_turn){A, B, B * recursion->a2, A - B * recursion->a1};
}

void rsrc_put_turn(double *column, size_t width, rsrc_turn turn)
{
    column[0] = turn.A;
    column[width] = turn.B;
    column[2 * width] = turn.C;
    column[3 * width] = turn.D;
}

bool rsrc_can_turn(const rsrc_fractions *filter)
{
    for (unsigned i = 0; i < filter->count; i++) {
        const double theta = fabs(cimag(filter->sections[i].pole));
        if (theta > 1 && fabs(sin(theta)) < SMALLEST_SINE) {
            return false;
        }
    }
    return true;
}

bool rsrc_tolerates(const rsrc_fractions *filter, double magnification)
{
    return DBL_EPSILON * magnification <= fmax(filter->tolerance / 10, FINEST_ERROR);
}

/* Of a tone at the pole's frequency, |residue| exp(-decay t)/(2 decay) lies beyond t. */
size_t rsrc_section_tail(const rsrc_fractions *filter, const rsrc_section *section)
{
    const double decay = -creal(section->pole);
    const double peak = fmax(cabs(section->residue) / (2 * decay), filter->tolerance);
    return (size_t)fmin(ceil(log(peak / filter->tolerance) / decay) + 1, 1e15);
}

size_t rsrc_longest_tail(const rsrc_fractions *filter)
{
    size_t longest = 0;
    for (unsigned i = 0; i < filter->count; i++) {
        longest = rsrc_larger(longest, rsrc_section_tail(filter, &filter->sections[i]));
    }
    return longest;
}

rsrc_bank rsrc_make_bank(rsrc_arena *arena, const rsrc_fractions *filter, unsigned lanes)
{
    const size_t width = rsrc_round_up(filter->count, lanes);
    double *rows = rsrc_arena_doubles(arena, 2 * width);
    if (!rows) {
        return (rsrc_bank){.width = width};
    }
    for (size_t i = 0; i < width; i++) {
        const rsrc_recursion recursion =
            i < filter->count ? rsrc_recursion_of(&filter->sections[i]) : (rsrc_recursion){0};
        rows[i] = recursion.a1;
        rows[width + i] = recursion.a2;
    }
    return (rsrc_bank){width, rows, rows + width};
}
