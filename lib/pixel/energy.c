/* The visible error e' Theta e of a plane, over every pair of cells within the eye's reach. */
#include "pixel/plane.h"

#include <math.h>

/* Leaving out distant pairs makes the sum unsure by about this share of the error before. */
static const double RESOLUTION = 1e-6;

/* The cells of a block that no earlier block has counted, and which have an error. */
typedef struct tally {
    size_t count;
    size_t stuck_count; /* these come first */
    struct {
        int32_t x;
        int32_t y;
        double error;
    } cells[RSRC_MOST_UNKNOWNS];
} tally;

static void take_cells(rsrc_plane *plane, const rsrc_block *block, bool stuck, tally *own)
{
    for (uint32_t i = 0; i < block->count; i++) {
        const uint32_t member = plane->layout->members[block->start + i];
        const rsrc_cell *cell = plane->layout->cells + member;
        rsrc_cell_light *light = plane->lights + member;
        if (cell->stuck == stuck && !light->marked && light->error != 0) {
            light->marked = true;
            own->cells[own->count].x = cell->x;
            own->cells[own->count].y = cell->y;
            own->cells[own->count++].error = light->error;
        }
    }
}

static void add_pairs_within(const rsrc_eye *eye, const tally *own, rsrc_error_energy *energy)
{
    for (size_t i = 0; i < own->count; i++) {
        double seen = 0;
        for (size_t j = 0; j < i; j++) {
            seen +=
                own->cells[j].error * rsrc_eye_faded_weight(eye, own->cells[j].x - own->cells[i].x,
                                                            own->cells[j].y - own->cells[i].y);
        }
        const double share = own->cells[i].error * (own->cells[i].error + 2 * seen);
        energy->after += share;
        energy->before += i < own->stuck_count ? share : 0;
    }
}

static void see_uncounted(rsrc_plane *plane, const rsrc_box *box)
{
    const int32_t reach = plane->eye.reach;
    for (int32_t y = box->top - reach; y <= box->bottom + reach; y++) {
        const rsrc_cell_range row =
            rsrc_layout_row(plane->layout, y, box->left - reach, box->right + reach);
        for (uint32_t other = row.start; other < row.end; other++) {
            const rsrc_cell *cell = plane->layout->cells + other;
            const double error = plane->lights[other].error;
            if (plane->lights[other].marked || error == 0) {
                continue;
            }
            rsrc_seen_add(&plane->seen, cell->x, y, error);
            if (cell->stuck) {
                rsrc_seen_add(&plane->seen_uncorrected, cell->x, y, error);
            }
        }
    }
}

static void watch(rsrc_seen *seen, const tally *own, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        rsrc_seen_at(seen, own->cells[i].x, own->cells[i].y);
    }
}

/* Of the pairs between the tally's first `count` cells and what they have seen */
static double energy_with(rsrc_seen *seen, const tally *own, size_t count)
{
    rsrc_seen_flush(seen);
    double energy = 0;
    for (size_t i = 0; i < count; i++) {
        energy += 2 * own->cells[i].error * *rsrc_seen_at(seen, own->cells[i].x, own->cells[i].y);
    }
    return energy;
}

static void add_pairs_with_uncounted(rsrc_plane *plane, const rsrc_box *box, const tally *own,
                                     rsrc_error_energy *energy)
{
    rsrc_seen_start(&plane->seen, &plane->eye, box->left);
    rsrc_seen_start(&plane->seen_uncorrected, &plane->eye, box->left);
    watch(&plane->seen, own, own->count);
    watch(&plane->seen_uncorrected, own, own->stuck_count);
    see_uncounted(plane, box);
    energy->after += energy_with(&plane->seen, own, own->count);
    energy->before += energy_with(&plane->seen_uncorrected, own, own->stuck_count);
}

rsrc_error_energy rsrc_plane_energy(rsrc_plane *plane)
{
    rsrc_error_energy energy = {0, 0};
    tally own;
    for (size_t i = 0; i < plane->layout->block_count; i++) {
        const rsrc_block *block = plane->layout->blocks + i;
        if (!block->last) {
            continue;
        }
        own.count = 0;
        take_cells(plane, block, true, &own);
        own.stuck_count = own.count;
        take_cells(plane, block, false, &own);
        add_pairs_within(&plane->eye, &own, &energy);
        add_pairs_with_uncounted(plane, &block->box, &own, &energy);
    }
    for (uint32_t cell = 0; cell < plane->layout->cell_count; cell++) {
        plane->lights[cell].marked = false;
    }
    const double least = plane->layout->block_count > 1 ? RESOLUTION * energy.before : 0;
    energy.after = fmax(energy.after, least);
    return energy;
}
