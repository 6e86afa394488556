#include "elementary_support.h"

clip random_times(size_t count, double first, double mean_step, uint64_t seed)
{
    clip times = silent_clip(count, 1);
    for (size_t n = 0; n < count; n++) {
        times.samples[n] = first;
        first += mean_step * (1 + random_uniform(&seed));
    }
    return times;
}

clip even_times(size_t count, double first, double step)
{
    clip times = silent_clip(count, 1);
    for (size_t n = 0; n < count; n++) {
        times.samples[n] = first + step * (double)n;
    }
    return times;
}

rsrc_elementary *must_open_elementary(unsigned channels, const rsrc_elementary_options *options)
{
    rsrc_elementary *resampler;
    cr_assert_eq(rsrc_elementary_open(&resampler, channels, options), RSRC_OK);
    return resampler;
}

static size_t draw_cut(uint64_t *seed, size_t left)
{
    if (*seed == 0) {
        return left;
    }
    const uint64_t scale = UINT64_C(1) << random_bits(seed) % 12;
    const size_t cut = 1 + random_bits(seed) % scale;
    return cut < left ? cut : left;
}

clip resample_clip(rsrc_elementary *resampler, const double *in_times, clip in,
                   const double *out_times, size_t out_frames, uint64_t seed)
{
    const size_t asked = out_times ? out_frames : out_frames + 1;
    clip out = silent_clip(asked, in.channels);
    rsrc_elementary_reset(resampler);
    size_t pushed = 0;
    size_t pulled = 0;
    while (pulled < asked) {
        const size_t taken = rsrc_elementary_push(resampler, in_times ? in_times + pushed : NULL,
                                                  in.samples + pushed * in.channels,
                                                  draw_cut(&seed, in.frames - pushed));
        pushed += taken;
        if (pushed == in.frames) {
            rsrc_elementary_finish(resampler);
        }
        const size_t made = rsrc_elementary_pull(resampler, out_times ? out_times + pulled : NULL,
                                                 out.samples + pulled * in.channels,
                                                 draw_cut(&seed, asked - pulled));
        pulled += made;
        if (taken == 0 && made == 0) {
            break;
        }
    }
    cr_assert_eq(rsrc_elementary_status(resampler), RSRC_OK);
    cr_assert_eq(pulled, out_frames, "%zu frames came out, not %zu", pulled, out_frames);
    out.frames = pulled;
    return out;
}
