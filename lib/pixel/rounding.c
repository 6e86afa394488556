/* From light to sample values.
 *
 * Rounding each pixel to the nearest leaves white noise, which from far away can outweigh all that
 * the solve left. Stepping single pixels, and pairs in opposite ways, for as long as the visible
 * error falls moves that noise to the fine detail that the eye misses.
 */
#include "pixel/plane.h"

enum { MOST_PASSES = 8 };

void rsrc_plane_round(rsrc_plane *plane, uint32_t cell)
{
    rsrc_cell_light *light = plane->lights + cell;
    light->sample = rsrc_tone_sample(&plane->tone, light->wanted + light->error);
    light->error = rsrc_tone_light(&plane->tone, light->sample) - light->wanted;
}

/* The change in light if an unknown's sample moves by `way`, which is 1 or -1; 0 if it cannot. */
static double light_step(const rsrc_plane *plane, size_t unknown, int way)
{
    const double sample = plane->lights[plane->unknowns[unknown]].sample;
    if (sample + way < 0 || sample + way > plane->tone.top) {
        return 0;
    }
    return plane->tone.light[(size_t)(sample + way)] - plane->tone.light[(size_t)sample];
}

/* What stepping each unknown down would do: kept at hand, since every step up tries them all. */
typedef struct steps_down {
    double light[RSRC_MOST_UNKNOWNS];
} steps_down;

static void take_step(rsrc_plane *plane, steps_down *down, size_t unknown, int way)
{
    rsrc_bounded_move(&plane->problem, unknown, light_step(plane, unknown, way));
    rsrc_cell_light *light = plane->lights + plane->unknowns[unknown];
    light->sample += way;
    light->error = rsrc_tone_light(&plane->tone, light->sample) - light->wanted;
    down->light[unknown] = light_step(plane, unknown, -1);
}

/* What a step does to half the energy, given the slope where it starts. The diagonal is 1. */
static double cost_of(double step, double slope)
{
    return step * (slope + step / 2);
}

/* Steps an unknown down, or up, or up with the best partner going down. False if nothing helps. */
static bool improve(rsrc_plane *plane, steps_down *down, size_t unknown)
{
    const rsrc_bounded *problem = &plane->problem;
    if (cost_of(down->light[unknown], problem->slope[unknown]) < 0) {
        take_step(plane, down, unknown, -1);
        return true;
    }
    const double up = light_step(plane, unknown, 1);
    const double *weights = problem->matrix + unknown * problem->count;
    double least = 0;
    size_t partner = unknown;
    for (size_t i = 0; i < problem->count; i++) {
        const double cost = cost_of(down->light[i], problem->slope[i] + up * weights[i]);
        if (cost < least && i != unknown) {
            least = cost;
            partner = i;
        }
    }
    if (up == 0 || cost_of(up, problem->slope[unknown]) + least >= 0) {
        return false;
    }
    take_step(plane, down, unknown, 1);
    if (partner != unknown) {
        take_step(plane, down, partner, -1);
    }
    return true;
}

void rsrc_plane_settle(rsrc_plane *plane)
{
    rsrc_bounded *problem = &plane->problem;
    steps_down down = {{0}};
    for (size_t i = 0; i < problem->count; i++) {
        problem->x[i] = plane->lights[plane->unknowns[i]].error;
        down.light[i] = light_step(plane, i, -1);
    }
    rsrc_bounded_find_slope(problem);
    bool improved = true;
    for (int pass = 0; improved && pass < MOST_PASSES; pass++) {
        improved = false;
        for (size_t i = 0; i < problem->count; i++) {
            improved |= improve(plane, &down, i);
        }
    }
}
