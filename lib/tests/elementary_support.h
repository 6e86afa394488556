/* Grids, and a way to take a signal through an elementary resampler. */
#ifndef RSRC_TESTS_ELEMENTARY_SUPPORT_H
#define RSRC_TESTS_ELEMENTARY_SUPPORT_H

#include "rsrc/elementary.h"
#include "support.h"

/* A triangle, less 0.36 of itself four samples later: its delay is 1 - 4 * 0.36/0.64. */
#define NEGATIVE_DELAY_SPLINE                                                                      \
    "rsrc-filter 1\nkind spline\nresponse causal\norder 1\nphases 1\ntap 1\ntap 0\ntap 0\ntap "    \
    "0\ntap -0.36\nend\n"

/* Times from `first` on, with steps drawn evenly from 0 to twice `mean_step` */
clip random_times(size_t count, double first, double mean_step, uint64_t seed);
clip even_times(size_t count, double first, double step);

rsrc_elementary *must_open_elementary(unsigned channels, const rsrc_elementary_options *options);

/* Streams a whole clip from a reset, in cuts drawn from `seed`, or as large as can be if that is 0.
 * A regular grid has NULL for its times; a regular output must have `out_frames` frames. */
clip resample_clip(rsrc_elementary *resampler, const double *in_times, clip in,
                   const double *out_times, size_t out_frames, uint64_t seed);

#endif
