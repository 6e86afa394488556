/* One channel of one frame while it is being solved. Light is linear, from 0 to 1. */
#ifndef RSRC_PIXEL_PLANE_H
#define RSRC_PIXEL_PLANE_H

#include "pixel/bounded.h"
#include "pixel/eye.h"
#include "pixel/layout.h"
#include "pixel/seen.h"
#include "pixel/tone.h"

typedef struct rsrc_cell_light {
    double wanted;
    double error;  /* shown less wanted */
    double stuck;  /* what the error has to be, if the cell is stuck */
    double sample; /* the value that shows wanted + error */
    bool marked;   /* within one step only */
} rsrc_cell_light;

typedef struct rsrc_plane {
    const rsrc_layout *layout;
    rsrc_cell_light *lights; /* one for each cell */
    rsrc_eye eye;
    rsrc_tone tone;
    rsrc_bounded problem;
    uint32_t unknowns[RSRC_MOST_UNKNOWNS]; /* the problem's cells */
    rsrc_seen seen;
    rsrc_seen seen_uncorrected; /* of the defects alone, for the energy */
    double stencil[RSRC_DISPLAY_MAX_WINDOW * RSRC_DISPLAY_MAX_WINDOW];
} rsrc_plane;

/* Each method starts with every error zero, and ends with every error and sample set. */
void rsrc_plane_solve(rsrc_plane *plane);
void rsrc_plane_stamp(rsrc_plane *plane);

/* For rsrc_plane_stamp: the unbounded solution for a lone defect whose error is 1. */
void rsrc_plane_make_stencil(rsrc_plane *plane, int32_t half);

/* Gives a cell the sample nearest to what its error asks for, and the error of that sample. */
void rsrc_plane_round(rsrc_plane *plane, uint32_t cell);

/* Improves on rounding to the nearest for the unknowns of the problem in hand. */
void rsrc_plane_settle(rsrc_plane *plane);

rsrc_error_energy rsrc_plane_energy(rsrc_plane *plane);

/* Added to the diagonal, which is 1. It keeps the matrix positive definite at any distance. */
#define RSRC_LEAST_RIDGE 1e-11

#endif
