/* The reference, in plain C. */
#include <math.h>

#include "planes/planes.h"

static size_t split(rsrc_planes to, rsrc_source from, size_t frames)
{
    size_t nonfinite = 0;
    for (size_t frame = 0, at = 0; frame < frames; frame++) {
        for (unsigned channel = 0; channel < to.channels; channel++, at++) {
            const double sample = from.f32 ? from.f32[at] : from.f64[at];
            const bool finite = fabs(sample) <= RSRC_LARGEST_SAMPLE;
            rsrc_plane(to, channel)[frame] = finite ? sample : 0;
            nonfinite += !finite;
        }
    }
    return nonfinite;
}

void rsrc_put_channel(rsrc_sink to, unsigned channels, const double *samples, size_t count)
{
    if (to.f32) {
        for (size_t n = 0; n < count; n++) {
            to.f32[n * channels] = (float)samples[n];
        }
    } else {
        for (size_t n = 0; n < count; n++) {
            to.f64[n * channels] = samples[n];
        }
    }
}

static void join(rsrc_sink to, rsrc_planes from, size_t frames)
{
    for (unsigned channel = 0; channel < from.channels; channel++) {
        rsrc_put_channel(rsrc_sink_after(to, channel), from.channels, rsrc_plane(from, channel),
                         frames);
    }
}

const rsrc_interleaver rsrc_interleaver_scalar = {split, join};
