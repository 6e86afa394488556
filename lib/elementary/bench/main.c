/* The elementary resampler's forms beside libsamplerate's medium sinc, which also works out every
 * weight from a table and reaches about 120 dB. Stereo, with 48 outputs for 44.1 inputs. */
#include <math.h>
#include <samplerate.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "rsrc/elementary.h"

enum { CHANNELS = 2, IN_FRAMES = 441000, OUT_FRAMES = 480000, RUNS = 5 };

typedef struct signals {
    double in[IN_FRAMES][CHANNELS];
    double out[OUT_FRAMES][CHANNELS];
    double in_times[IN_FRAMES];
    double out_times[OUT_FRAMES];
    float in_floats[IN_FRAMES][CHANNELS];
    float out_floats[OUT_FRAMES][CHANNELS];
} signals;

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void fill(signals *s)
{
    for (size_t n = 0; n < IN_FRAMES; n++) {
        s->in_times[n] = ((double)n + 0.4 * sin((double)(n * n))) * OUT_FRAMES / IN_FRAMES;
        for (size_t c = 0; c < CHANNELS; c++) {
            s->in[n][c] = sin((double)(n * (c + 1)));
            s->in_floats[n][c] = (float)s->in[n][c];
        }
    }
    for (size_t n = 0; n < OUT_FRAMES; n++) {
        s->out_times[n] = ((double)n + 0.4 * sin((double)(n * n))) * IN_FRAMES / OUT_FRAMES;
    }
}

/* Both return the frames made, or 0 after a failure. */
static size_t run_peer(signals *s)
{
    SRC_DATA data = {.data_in = s->in_floats[0],
                     .data_out = s->out_floats[0],
                     .input_frames = IN_FRAMES,
                     .output_frames = OUT_FRAMES,
                     .src_ratio = (double)OUT_FRAMES / IN_FRAMES};
    const int error = src_simple(&data, SRC_SINC_MEDIUM_QUALITY, CHANNELS);
    return error == 0 ? (size_t)data.output_frames_gen : 0;
}

static size_t run_form(signals *s, rsrc_elementary_form form)
{
    rsrc_elementary_options options = RSRC_ELEMENTARY_OPTIONS_INIT;
    options.form = form;
    rsrc_elementary *resampler;
    if (rsrc_elementary_open(&resampler, CHANNELS, &options) != RSRC_OK) {
        return 0;
    }
    size_t pushed = 0;
    size_t pulled = 0;
    for (size_t moved = 1; moved > 0 && pulled < OUT_FRAMES;) {
        const size_t before = pushed + pulled;
        if (pushed < IN_FRAMES) {
            pushed += rsrc_elementary_push(resampler, &s->in_times[pushed], s->in[pushed],
                                           IN_FRAMES - pushed);
        } else {
            rsrc_elementary_finish(resampler);
        }
        pulled += rsrc_elementary_pull(resampler, &s->out_times[pulled], s->out[pulled],
                                       OUT_FRAMES - pulled);
        moved = pushed + pulled - before;
    }
    rsrc_elementary_close(resampler);
    return pulled;
}

/* The best of a few runs, opening included; a negative form stands for the peer. */
static double frames_per_second(signals *s, int form)
{
    double best = 0;
    for (unsigned run = 0; run < RUNS; run++) {
        const double start = cpu_seconds();
        const size_t made = form < 0 ? run_peer(s) : run_form(s, (rsrc_elementary_form)form);
        best = fmax(best, (double)made / (cpu_seconds() - start));
    }
    return best;
}

int main(void)
{
    static const char *const names[] = {"measurements", "regular input", "regular output",
                                        "any grids"};
    signals *s = malloc(sizeof *s);
    if (!s) {
        return EXIT_FAILURE;
    }
    fill(s);
    const double peer = frames_per_second(s, -1);
    printf("%s, million stereo frames a second\n", rsrc_cpu_name(RSRC_CPU_AUTO));
    printf("%-16s %6.1f\n", "libsamplerate", peer / 1e6);
    for (int form = RSRC_FORM_MEASUREMENTS; form <= RSRC_FORM_ANY_GRIDS; form++) {
        const double own = frames_per_second(s, form);
        printf("%-16s %6.1f %6.1fx\n", names[form], own / 1e6, own / peer);
    }
    free(s);
    return EXIT_SUCCESS;
}
