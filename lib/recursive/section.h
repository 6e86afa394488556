/* The algebra of one section of the filter (thesis 3.2 and 3.3), with time in samples.
 *
 * With P = exp(pole), and Q its conjugate (0 for a real pole), the complex recursion
 * F[m] = x[m] + P F[m-1] is F[m] = w[m] - Q w[m-1] for the real recursion w. So the output at
 * m + tau, which is Re(e F[m]) with e = residue exp(pole tau), is c w[m] + d w[m-1].
 */
#ifndef RSRC_SECTION_H
#define RSRC_SECTION_H

#include "arena.h"
#include "fractions.h"
#include "recursive/kernels/kernels.h"

typedef struct rsrc_recursion {
    double a1;
    double a2;
    double complex partner; /* Q */
} rsrc_recursion;

typedef struct rsrc_weight {
    double c;
    double d;
} rsrc_weight;

/* What multiplying e by a factor does to the weights: c' = A c + B d, d' = C c + D d. */
typedef struct rsrc_turn {
    double A;
    double B;
    double C;
    double D;
} rsrc_turn;

rsrc_recursion rsrc_recursion_of(const rsrc_section *section);

/* Thesis 3.28 and 3.29. */
static inline rsrc_weight rsrc_weight_of(const rsrc_recursion *recursion, double complex e)
{
    const double complex q = recursion->partner;
    return (rsrc_weight){creal(e), cimag(e) * cimag(q) - creal(e) * creal(q)};
}

/* Thesis 3.32 to 3.35, for the factor exp(pole Delta). */
rsrc_turn rsrc_turn_of(const rsrc_recursion *recursion, double complex factor);

/* Into one column of four rows: A, B, C and D. */
void rsrc_put_turn(double *column, size_t width, rsrc_turn turn);

/* False if a pole's frequency is so near a multiple of pi that B loses its precision. */
bool rsrc_can_turn(const rsrc_fractions *filter);

/* Whether rounding errors may grow by this factor. */
bool rsrc_tolerates(const rsrc_fractions *filter, double magnification);

/* The samples after which a section's memory is below the filter's tolerance, at any frequency. */
size_t rsrc_section_tail(const rsrc_fractions *filter, const rsrc_section *section);
size_t rsrc_longest_tail(const rsrc_fractions *filter);

/* The recursions of all sections, side by side. */
rsrc_bank rsrc_make_bank(rsrc_arena *arena, const rsrc_fractions *filter, unsigned lanes);

#endif
