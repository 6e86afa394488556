/* One thread pushes while another pulls and steers, and the bytes must be those that one thread
 * gets. A program of its own, because Criterion does not start under ThreadSanitizer. */
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#include "rsrc/follower.h"

enum { CHANNELS = 2, FRAMES = 20000, LONGEST_CALL = 100 };

static double in[FRAMES * CHANNELS];
static double expected[2 * FRAMES * CHANNELS];
static double out[2 * FRAMES * CHANNELS];

static void *push_everything(void *converter)
{
    for (size_t done = 0, call = 0; done < FRAMES; call++) {
        const size_t most = call * 37 % LONGEST_CALL;
        done += rsrc_push_f64(converter, in + done * CHANNELS,
                              most < FRAMES - done ? most : FRAMES - done);
        rsrc_stamp_input(converter, (double)done / 48000);
        sched_yield();
    }
    rsrc_finish(converter);
    return NULL;
}

static void pull_everything(rsrc_converter *converter, double ratio, double *to, size_t length)
{
    for (size_t made = 0, call = 0; made < length; call++) {
        /* Reads the other thread's stamps; the ratio is then put back, to keep the result known. */
        rsrc_follow_stamps(converter, 128, 0);
        rsrc_set_ratio(converter, ratio, 0);
        made += rsrc_pull_f64(converter, to + made * CHANNELS, call * 53 % LONGEST_CALL);
        sched_yield();
    }
}

static rsrc_converter *open_with_queue(double in_rate, double out_rate, double range, size_t frames)
{
    rsrc_options options = RSRC_OPTIONS_INIT;
    options.phase = RSRC_PHASE_MINIMUM;
    options.ratio_range = range;
    options.queue_frames = frames;
    rsrc_converter *converter;
    if (rsrc_open(&converter, in_rate, out_rate, CHANNELS, &options) != RSRC_OK) {
        abort();
    }
    return converter;
}

static bool agrees(double in_rate, double out_rate, double range)
{
    const size_t length = rsrc_output_length(in_rate, out_rate, FRAMES);
    rsrc_converter *converter = open_with_queue(in_rate, out_rate, range, FRAMES);
    push_everything(converter);
    pull_everything(converter, out_rate / in_rate, expected, length);
    rsrc_close(converter);

    converter = open_with_queue(in_rate, out_rate, range, 256);
    pthread_t thread;
    if (pthread_create(&thread, NULL, push_everything, converter) != 0) {
        abort();
    }
    pull_everything(converter, out_rate / in_rate, out, length);
    pthread_join(thread, NULL);
    rsrc_close(converter);

    for (size_t n = 0; n < length * CHANNELS; n++) {
        if (out[n] != expected[n]) {
            printf("%g to %g Hz: sample %zu differs\n", in_rate, out_rate, n);
            return false;
        }
    }
    return true;
}

int main(void)
{
    for (size_t n = 0; n < sizeof in / sizeof in[0]; n++) {
        in[n] = sin((double)(n * n));
    }
    const int passed = agrees(44100, 48000, 0) + agrees(48000, 44100, 0) + agrees(48000, 48000, 0) +
                       agrees(48000, 44100, 0.01);
    printf("threads: %d passed, %d failed\n", passed, 4 - passed);
    return passed == 4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
