/* The caller's arguments, checked, and turned into the terms that the engines work in. */
#ifndef RSRC_PLAN_H
#define RSRC_PLAN_H

#include "fractions.h"
#include "ratio.h"
#include "recursive/kernels/kernels.h"
#include "spline/piecewise.h"

enum { RSRC_LARGEST_BLOCK = 7 << 20 }; /* samples of all channels that a fast engine may hold */

typedef struct rsrc_plan {
    rsrc_cpu cpu; /* the cap */
    const rsrc_kernels *kernels;
    unsigned channels;
    double in_rate;
    rsrc_ratio ratio;
    bool copies;     /* the rates are equal, and nothing asks for a filter */
    bool scatters;   /* the recursion runs at the output rate */
    bool keep_delay; /* causal filters only */
    double range;    /* above 0, the ratio can be steered */
    double start;
    size_t queue_frames;
    double longest_step;          /* input frames per output frame, at the lowest ratio */
    rsrc_fractions filter;        /* with time in samples of the recursion's rate */
    const rsrc_piecewise *spline; /* a spline filter's h; then `filter` has no sections */
} rsrc_plan;

rsrc_status rsrc_make_plan(rsrc_plan *plan, double in_rate, double out_rate, unsigned channels,
                           const rsrc_options *options);

/* The earliest input frame that a gathering recursion must run over; negative ones are silence. */
int64_t rsrc_first_input(const rsrc_plan *plan);

/* Whether the ratio is fixed and within `widest`, with vector kernels and the usual arrangement. */
bool rsrc_plan_has_fast_path(const rsrc_plan *plan, double widest);

/* The input frames that last as long as so many samples of the recursion, rounded up. */
size_t rsrc_plan_inputs(const rsrc_plan *plan, size_t recursed);

/* The ratio again: `recursed` samples of the recursion last as long as `weighted` of the others. */
static inline uint64_t rsrc_plan_recursed(const rsrc_plan *plan)
{
    return plan->scatters ? plan->ratio.out : plan->ratio.in;
}

static inline uint64_t rsrc_plan_weighted(const rsrc_plan *plan)
{
    return plan->scatters ? plan->ratio.in : plan->ratio.out;
}

/* T: the spacing of the weighted samples, in samples of the recursion. */
static inline double rsrc_plan_spacing(const rsrc_plan *plan)
{
    return (double)rsrc_plan_recursed(plan) / (double)rsrc_plan_weighted(plan);
}

/* Scattering puts 1/T inputs into each sample, so the weights carry a factor T. */
static inline double rsrc_plan_gain(const rsrc_plan *plan)
{
    return plan->scatters ? rsrc_plan_spacing(plan) : 1;
}

#endif
