/* The bounded solve: minimises e' Theta e block by block, where e is the error in light. */
#include "pixel/plane.h"

#include <math.h>

/* With whole samples the ridge also stops large adjustments whose gain rounding would undo: it is
 * an eighth of the variance of that rounding. */
static double ridge_for(const rsrc_tone *tone)
{
    const double steps = fmax(tone->top, UINT8_MAX);
    return fmax(RSRC_LEAST_RIDGE, tone->top > 0 ? 0.01 / (steps * steps) : 0);
}

static void pose_unknowns(rsrc_plane *plane, const rsrc_block *block)
{
    rsrc_bounded *problem = &plane->problem;
    const rsrc_cell *cells = plane->layout->cells;
    const uint32_t *members = plane->layout->members + block->start;
    size_t count = 0;
    for (uint32_t i = 0; i < block->count; i++) {
        const rsrc_cell_light *light = plane->lights + members[i];
        if (!cells[members[i]].stuck) {
            problem->x[count] = light->error;
            problem->lower[count] = -light->wanted;
            problem->upper[count] = 1 - light->wanted;
            problem->pull[count] = 0;
            plane->unknowns[count++] = members[i];
        }
    }
    problem->count = count;
    const double diagonal = 1 + ridge_for(&plane->tone);
    for (size_t i = 0; i < count; i++) {
        const rsrc_cell *cell = cells + plane->unknowns[i];
        for (size_t j = 0; j < i; j++) {
            const rsrc_cell *other = cells + plane->unknowns[j];
            problem->matrix[i * count + j] = problem->matrix[j * count + i] =
                rsrc_eye_weight(&plane->eye, cell->x - other->x, cell->y - other->y);
        }
        problem->matrix[i * count + i] = diagonal;
    }
}

/* A defect's error appears when the first block that holds it is posed. Until then no other block
 * strains to make up for it from afar. */
static void add_own_defects(rsrc_plane *plane, const rsrc_block *block)
{
    const rsrc_cell *cells = plane->layout->cells;
    const uint32_t *members = plane->layout->members + block->start;
    for (uint32_t i = 0; i < block->count; i++) {
        const rsrc_cell *defect = cells + members[i];
        if (!defect->stuck) {
            continue;
        }
        const double error = plane->lights[members[i]].error = plane->lights[members[i]].stuck;
        for (size_t j = 0; j < plane->problem.count; j++) {
            const rsrc_cell *cell = cells + plane->unknowns[j];
            plane->problem.pull[j] +=
                error * rsrc_eye_weight(&plane->eye, cell->x - defect->x, cell->y - defect->y);
        }
    }
}

static void mark_members(rsrc_plane *plane, const rsrc_block *block, bool marked)
{
    for (uint32_t i = 0; i < block->count; i++) {
        plane->lights[plane->layout->members[block->start + i]].marked = marked;
    }
}

static void see_rest_of_group(rsrc_plane *plane, const rsrc_block *block)
{
    const rsrc_cell *cells = plane->layout->cells;
    const uint32_t group = cells[plane->layout->members[block->start]].group;
    const int32_t reach = plane->eye.reach;
    mark_members(plane, block, true);
    for (int32_t y = block->box.top - reach; y <= block->box.bottom + reach; y++) {
        const rsrc_cell_range row =
            rsrc_layout_row(plane->layout, y, block->box.left - reach, block->box.right + reach);
        for (uint32_t other = row.start; other < row.end; other++) {
            const rsrc_cell_light *light = plane->lights + other;
            if (cells[other].group == group && !light->marked && light->error != 0) {
                rsrc_seen_add(&plane->seen, cells[other].x, y, light->error);
            }
        }
    }
    rsrc_seen_flush(&plane->seen);
    mark_members(plane, block, false);
}

static void add_rest_of_group(rsrc_plane *plane, const rsrc_block *block)
{
    rsrc_bounded *problem = &plane->problem;
    double *sums[RSRC_MOST_UNKNOWNS];
    const size_t count = problem->count;
    rsrc_seen_start(&plane->seen, &plane->eye, block->box.left);
    for (size_t i = 0; i < count; i++) {
        const rsrc_cell *cell = plane->layout->cells + plane->unknowns[i];
        sums[i] = rsrc_seen_at(&plane->seen, cell->x, cell->y);
        *sums[i] = problem->pull[i];
    }
    see_rest_of_group(plane, block);
    for (size_t i = 0; i < count; i++) {
        problem->pull[i] = *sums[i];
    }
}

static void solve_block(rsrc_plane *plane, const rsrc_block *block)
{
    rsrc_bounded *problem = &plane->problem;
    pose_unknowns(plane, block);
    add_own_defects(plane, block);
    if (!block->whole && problem->count > 0) {
        add_rest_of_group(plane, block);
    }
    rsrc_bounded_solve(problem);
    for (size_t i = 0; i < problem->count; i++) {
        plane->lights[plane->unknowns[i]].error = problem->x[i];
        if (block->last) {
            rsrc_plane_round(plane, plane->unknowns[i]);
        }
    }
    if (block->last && plane->tone.top > 0) {
        rsrc_plane_settle(plane);
    }
}

void rsrc_plane_solve(rsrc_plane *plane)
{
    for (size_t i = 0; i < plane->layout->block_count; i++) {
        solve_block(plane, plane->layout->blocks + i);
    }
}
