#include "spline/stages.h"

#include <math.h>
#include <stdlib.h>

#include "spline/remez.h"

enum { MOST_ROUNDS = 30 };
#define SETTLED   1e-4 /* the change in f's error from one round to the next */
#define DC_WEIGHT 1e6  /* makes F(0) = 1 as good as a constraint */
/* A squared gain stays above this share of its bound, or its logarithm could not be trusted. */
#define LEAST_DIP 1e-3
/* 2.32 alone would let H rise without limit between the bands. */
#define MOST_RISE 1.25
#define BAND_GAP  1e-6 /* radians between bands that would touch */

typedef struct task {
    const rsrc_spline *spline;
    const rsrc_lowpass *lowpass;
    double dip; /* h_D only: what LEAST_DIP is a share of, at most */
} task;

double rsrc_least_phases(const rsrc_lowpass *lowpass, unsigned order)
{
    const double root = pow(lowpass->leak, 1.0 / (order + 1));
    const double images = lowpass->pass_edge * (1 + root) / (2 * M_PI * root);
    return fmax(ceil(images), floor(lowpass->stop_edge / M_PI) + 1);
}

/* The goal for a gain from `low` to `high`, or for its square. A low of 0 leaves the sign free. */
static rsrc_goal goal_for_gain(const rsrc_lowpass *lowpass, double low, double high, double dip)
{
    if (lowpass->minimum_phase) {
        return rsrc_goal_between(low > 0 ? low * low : LEAST_DIP * dip * dip, high * high);
    }
    return rsrc_goal_between(low > 0 ? low : -high, high);
}

static bool design_gain(rsrc_taps *taps, size_t length, const rsrc_approximation *problem,
                        bool squared, double *error)
{
    return rsrc_taps_allocate(taps, squared ? 2 * length - 1 : length) &&
           rsrc_remez(*taps, problem, error);
}

static rsrc_goal whole_goal(double angle, size_t band, const void *context)
{
    const task *t = context;
    const double droop = rsrc_b_spline_gain(t->spline->order, angle);
    const double high = (band == 0 ? 1 : t->lowpass->leak) / droop;
    return goal_for_gain(t->lowpass, band == 0 ? t->lowpass->least_gain / droop : 0, high, high);
}

bool rsrc_design_whole(rsrc_taps *taps, size_t length, const rsrc_spline *spline,
                       const rsrc_lowpass *lowpass, double *error)
{
    const task t = {spline, lowpass, 0};
    const rsrc_band bands[] = {{0, lowpass->pass_edge / spline->phases},
                               {lowpass->stop_edge / spline->phases, M_PI}};
    const rsrc_approximation problem = {bands, 2, whole_goal, &t};
    return design_gain(taps, length, &problem, lowpass->minimum_phase, error);
}

/* 2.30, with the spline's g from the round before; 2.28 while there is none. */
static rsrc_goal short_goal(double angle, size_t band, const void *context)
{
    const task *t = context;
    if (band == 0) {
        return (rsrc_goal){1, DC_WEIGHT / t->lowpass->leak};
    }
    const double folded = fabs(remainder(angle * t->spline->phases, 2 * M_PI));
    const double passed = t->spline->g.count > 0 ? rsrc_spline_f_gain(t->spline, folded) : 1;
    return (rsrc_goal){0,
                       rsrc_b_spline_gain(t->spline->order, angle) / (t->lowpass->leak * passed)};
}

/* 0 Hz, then the images of the passband that lie between the stop edge and g's own Nyquist */
static size_t list_images(rsrc_band *bands, unsigned phases, const rsrc_lowpass *lowpass)
{
    size_t count = 0;
    bands[count++] = (rsrc_band){0, 0};
    for (unsigned j = 1; j <= (phases + 1) / 2; j++) {
        const double from = fmax(2 * M_PI * j - lowpass->pass_edge, lowpass->stop_edge) / phases;
        const double to = fmin((2 * M_PI * j + lowpass->pass_edge) / phases, M_PI);
        if (from < to) {
            bands[count++] = (rsrc_band){from, to};
        }
    }
    return count;
}

static bool iterate_short(rsrc_spline *latest, size_t length, const rsrc_approximation *problem,
                          double *error)
{
    double before = 0;
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        rsrc_taps next = {0};
        const bool done = design_gain(&next, length, problem, false, error);
        rsrc_taps_free(&latest->g);
        latest->g = next;
        if (!done || !isfinite(*error) || fabs(*error - before) <= SETTLED * *error) {
            return done;
        }
        before = *error;
    }
    return true;
}

/* Where no image is in g's reach, the choice of phases has silenced them all. */
static bool bare_b_spline(rsrc_taps *taps, double *error)
{
    if (!rsrc_taps_allocate(taps, 1)) {
        return false;
    }
    taps->at[0] = 1;
    *error = 0;
    return true;
}

bool rsrc_design_short(rsrc_taps *taps, size_t length, const rsrc_spline *spline,
                       const rsrc_lowpass *lowpass, double *error)
{
    rsrc_band *bands = calloc(spline->phases + 1, sizeof *bands);
    if (!bands) {
        return false;
    }
    rsrc_spline latest = {.order = spline->order, .phases = spline->phases};
    const task t = {&latest, lowpass, 0};
    const size_t band_count = list_images(bands, spline->phases, lowpass);
    const rsrc_approximation problem = {bands, band_count, short_goal, &t};
    const bool done = band_count > 1 ? iterate_short(&latest, length, &problem, error)
                                     : bare_b_spline(&latest.g, error);
    *taps = latest.g;
    free(bands);
    return done;
}

/* The largest |F| in the stopband among the frequencies that fold to w. Beyond g's own Nyquist the
 * images only shrink (2.19), so just the first that comes from w itself is looked at. */
static double largest_image(const task *t, double w)
{
    const unsigned phases = t->spline->phases;
    double largest = rsrc_spline_f_gain(t->spline, 2 * M_PI * phases - w);
    for (unsigned i = 0; i < phases; i++) {
        const double image = i % 2 ? M_PI * (i + 1) - w : M_PI * i + w;
        if (image >= t->lowpass->stop_edge) {
            largest = fmax(largest, rsrc_spline_f_gain(t->spline, image));
        }
    }
    return largest;
}

/* 2.32 */
static double fixed_bound(const task *t, double w)
{
    return fmin(t->lowpass->leak / largest_image(t, w),
                MOST_RISE / rsrc_spline_f_gain(t->spline, w));
}

static rsrc_goal fixed_goal(double w, size_t band, const void *context)
{
    const task *t = context;
    if (band == 0) { /* 2.31 */
        const double high = 1 / rsrc_spline_f_gain(t->spline, w);
        return goal_for_gain(t->lowpass, t->lowpass->least_gain * high, high, 0);
    }
    const double high = fixed_bound(t, w);
    return goal_for_gain(t->lowpass, 0, high, fmin(high, t->dip));
}

bool rsrc_design_fixed(rsrc_taps *taps, size_t length, const rsrc_spline *spline,
                       const rsrc_lowpass *lowpass, double *error)
{
    task t = {spline, lowpass, 1 / rsrc_spline_f_gain(spline, lowpass->pass_edge)};
    const double first = lowpass->pass_edge + BAND_GAP;
    rsrc_band bands[] = {{0, lowpass->pass_edge}, {first, M_PI}, {0, M_PI}};
    rsrc_approximation problem = {bands, 2, fixed_goal, &t};
    /* The bound jumps where the stop edge folds to. */
    const double jump = fabs(remainder(lowpass->stop_edge, 2 * M_PI));
    if (jump > first + 2 * BAND_GAP && jump < M_PI - 2 * BAND_GAP) {
        bands[1].to = jump - BAND_GAP;
        bands[2].from = jump + BAND_GAP;
        problem.band_count++;
        t.dip = fmin(t.dip, fmin(fixed_bound(&t, bands[1].to), fixed_bound(&t, bands[2].from)));
    }
    return design_gain(taps, length, &problem, lowpass->minimum_phase, error);
}
