/* Measures of the step between times, which gaps do not mislead. `scratch` holds a double for
 * each time. */
#ifndef RSRC_IRREGULAR_STEPS_H
#define RSRC_IRREGULAR_STEPS_H

#include <stddef.h>

/* The step that this share of the steps above 0 do not exceed; 0 if there is none. */
double rsrc_step_quantile(const double *times, size_t count, double share, double *scratch);

/* The mean step, with each cut to four times their 90th percentile. For two or more increasing
 * times. */
double rsrc_capped_mean_step(const double *times, size_t count, double *scratch);

/* The step of a grid that has lost some points, or else the mean step outside gaps, in which
 * repeated times count as samples. It is rounded to the simplest step or rate that the jitter
 * leaves possible. 0 if no two times differ. */
double rsrc_usual_step(const double *times, size_t count, double *scratch);

#endif
