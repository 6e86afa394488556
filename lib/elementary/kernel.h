/* Where an elementary resampler's h comes from: a windowed sinc, a filter, or any piecewise
 * polynomial that other code in lib/ brings. */
#ifndef RSRC_ELEMENTARY_KERNEL_H
#define RSRC_ELEMENTARY_KERNEL_H

#include "rsrc/elementary.h"
#include "spline/piecewise.h"

/* As rsrc_elementary_open, with `kernel` for the options' own h. It is read only while opening. */
rsrc_status rsrc_elementary_open_kernel(rsrc_elementary **resampler, unsigned channels,
                                        const rsrc_elementary_options *options,
                                        const rsrc_piecewise *kernel);

/* The kernels below are the caller's to free, even after a failure. */

/* See the fields of rsrc_elementary_options. */
rsrc_status rsrc_sinc_kernel(rsrc_piecewise *kernel, double bandwidth, double accuracy_db);

/* A filter's impulse response, less its delay at 0 Hz */
rsrc_status rsrc_filter_kernel(rsrc_piecewise *kernel, const struct rsrc_filter *filter);

/* The nearest thing to `kernel` that turns the samples of any straight line into that line */
rsrc_status rsrc_line_keeping_kernel(rsrc_piecewise *trimmed, const rsrc_piecewise *kernel);

#endif
