/* The thesis's method: (5.55) solved once for a lone defect, then scaled and added at each. */
#include "pixel/plane.h"

#include <math.h>

void rsrc_plane_make_stencil(rsrc_plane *plane, int32_t half)
{
    rsrc_bounded *problem = &plane->problem;
    const int32_t side = 2 * half + 1;
    const int32_t count = side * side;
    problem->count = (size_t)count;
    for (int32_t i = 0; i < count; i++) {
        for (int32_t j = 0; j < count; j++) {
            problem->matrix[i * count + j] =
                rsrc_eye_weight(&plane->eye, i % side - j % side, i / side - j / side);
        }
        problem->matrix[i * count + i] += RSRC_LEAST_RIDGE;
        problem->x[i] = 0;
        problem->pull[i] = i == count / 2 ? -1 : 0;
        problem->lower[i] = -INFINITY;
        problem->upper[i] = INFINITY;
    }
    /* This gives the middle column of the inverse: the least error for its middle value. */
    rsrc_bounded_solve(problem);
    for (int32_t i = 0; i < count; i++) {
        plane->stencil[i] = problem->x[i] / problem->x[count / 2];
    }
}

static void stamp_around(rsrc_plane *plane, const rsrc_cell *defect, double error)
{
    const rsrc_layout *layout = plane->layout;
    const int32_t left = defect->x - layout->half;
    const int32_t top = defect->y - layout->half;
    const int32_t side = 2 * layout->half + 1;
    for (int32_t down = 0; down < side; down++) {
        const rsrc_cell_range row = rsrc_layout_row(layout, top + down, left, left + side - 1);
        for (uint32_t cell = row.start; cell < row.end; cell++) {
            plane->lights[cell].error +=
                error * plane->stencil[down * side + layout->cells[cell].x - left];
        }
    }
}

void rsrc_plane_stamp(rsrc_plane *plane)
{
    const rsrc_layout *layout = plane->layout;
    for (uint32_t cell = 0; cell < layout->cell_count; cell++) {
        if (layout->cells[cell].stuck) {
            stamp_around(plane, layout->cells + cell, plane->lights[cell].stuck);
        }
    }
    for (uint32_t cell = 0; cell < layout->cell_count; cell++) {
        if (layout->cells[cell].stuck) {
            plane->lights[cell].error = plane->lights[cell].stuck;
        } else {
            rsrc_plane_round(plane, cell);
        }
    }
}
