/* Where an elementary resampler's h comes from. Code in lib/ may bring any h of its own:
 *
 *     rsrc_piecewise kernel = {.order = 5, .phases = 8, .pieces = 8 * width, .start = -width
 * / 2.0}; if (rsrc_piecewise_fit(&kernel, my_f, &my_context) && rsrc_piecewise_add_taps(&kernel,
 * h_d, 2 * half + 1, -half)) { options.form = RSRC_FORM_REGULAR_OUTPUT; status =
 * rsrc_elementary_open_kernel(&resampler, channels, &options, &kernel);
 *     }
 *     rsrc_piecewise_free(&kernel);
 */
#ifndef RSRC_ELEMENTARY_KERNEL_H
#define RSRC_ELEMENTARY_KERNEL_H

#include "rsrc/elementary.h"
#include "spline/piecewise.h"

/* As rsrc_elementary_open, with `kernel` for the options' own h. It is read only while opening. */
rsrc_status rsrc_elementary_open_kernel(rsrc_elementary **resampler, unsigned channels,
                                        const rsrc_elementary_options *options,
                                        const rsrc_piecewise *kernel);

/* I0(beta sqrt(1 - v^2))/I0(beta) for |v| <= 1, and 0 beyond */
double rsrc_kaiser(double v, double beta);

/* The kernels below are the caller's to free, even after a failure. */

/* See the fields of rsrc_elementary_options. */
rsrc_status rsrc_sinc_kernel(rsrc_piecewise *kernel, double bandwidth, double accuracy_db);

/* A filter's impulse response, less its delay at 0 Hz */
rsrc_status rsrc_filter_kernel(rsrc_piecewise *kernel, const struct rsrc_filter *filter);

/* The nearest thing to `kernel` that turns the samples of any straight line into that line */
rsrc_status rsrc_line_keeping_kernel(rsrc_piecewise *trimmed, const rsrc_piecewise *kernel);

#endif
