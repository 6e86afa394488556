/* Minimises x'Ax/2 + pull'x with each x[i] from lower[i] to upper[i], for a positive definite A.
 *
 * This is the primal active-set method. Its Cholesky factor is updated as unknowns meet and leave
 * their bounds, so a step takes n^2 operations.
 */
#ifndef RSRC_PIXEL_BOUNDED_H
#define RSRC_PIXEL_BOUNDED_H

#include <stdbool.h>
#include <stddef.h>

enum { RSRC_MOST_UNKNOWNS = 320 };

typedef struct rsrc_bounded {
    /* The problem */
    size_t count;
    double matrix[RSRC_MOST_UNKNOWNS * RSRC_MOST_UNKNOWNS]; /* rows are `count` long */
    double pull[RSRC_MOST_UNKNOWNS];
    double lower[RSRC_MOST_UNKNOWNS];
    double upper[RSRC_MOST_UNKNOWNS];
    double x[RSRC_MOST_UNKNOWNS]; /* any start within the bounds; then the answer */

    /* The work */
    double slope[RSRC_MOST_UNKNOWNS]; /* A x + pull */
    bool is_free[RSRC_MOST_UNKNOWNS];
    size_t free_count;
    size_t free_list[RSRC_MOST_UNKNOWNS];
    double factor[RSRC_MOST_UNKNOWNS * RSRC_MOST_UNKNOWNS]; /* upper, of A over the free list */
    double step[RSRC_MOST_UNKNOWNS];
} rsrc_bounded;

void rsrc_bounded_solve(rsrc_bounded *problem);

/* Brings `slope` up to date with x. */
void rsrc_bounded_find_slope(rsrc_bounded *problem);

/* Adds to one unknown, and keeps `slope` up to date. */
void rsrc_bounded_move(rsrc_bounded *problem, size_t unknown, double by);

#endif
