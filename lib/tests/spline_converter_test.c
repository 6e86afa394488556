/* The converter with a spline filter. */
#include <math.h>
#include <stdlib.h>

#include "elementary_support.h"
#include "filter_support.h"

TestSuite(spline_converter, .timeout = 120);

static const rates pairs[] = {{44100, 48000},    {48000, 44100}, {8000, 8000}, {44100, 48001.37},
                              {48001.37, 16000}, {100, 4100},    {50000, 100}};

/* Bit 0 of `form` asks for linear phase, and bit 1 for two stages. */
static rsrc_filter *table_2_2_spline(unsigned order, unsigned form)
{
    rsrc_filter_spec spec = RSRC_FILTER_SPEC_INIT;
    spec.pass_edge = 0.9, spec.stop_edge = 1.1, spec.ripple_db = 1, spec.attenuation_db = 50;
    spec.two_sided = form & 1;
    rsrc_filter *filter;
    cr_assert_eq(rsrc_filter_design_spline(&filter, &spec, order, form & 2), RSRC_FILTER_OK);
    return filter;
}

/* Thesis 2.2 at about fifty places, the two ends among them */
static double error_against_sum(rates pair, const rsrc_options *options, clip in, clip out)
{
    const double period = fmax(1, pair.in / pair.out);
    const double delay = options->keep_delay ? 0 : rsrc_filter_delay(options->filter, 0);
    const double reach = 60 * period;
    double largest = 0;
    for (size_t place = 0; place <= 50 && out.frames > 0; place++) {
        const size_t n = (out.frames - 1) * place / 50;
        const size_t channel = place % in.channels;
        const double time = (double)n * pair.in / pair.out;
        double error = out.samples[n * in.channels + channel];
        for (size_t m = (size_t)fmax(0, time - reach); m < in.frames && (double)m < time + reach;
             m++) {
            error -= in.samples[m * in.channels + channel] / period *
                     rsrc_filter_impulse(options->filter, (time - (double)m) / period + delay);
        }
        largest = fabs(error) <= largest ? largest : fabs(error);
    }
    return largest;
}

static void check_route(rates pair, const rsrc_options *options, size_t frames, unsigned channels)
{
    static const cuts ways[] = {{.push = 1, .pull = 1}, {.push = 9000, .pull = 7}, {.seed = 1}};
    clip in = noise_clip(frames, channels, frames);
    clip out = convert_clip(pair, options, in);
    const bool keeps_delay = options->keep_delay && rsrc_filter_impulse(options->filter, -0.5) == 0;
    const double exact = (double)frames * pair.out / pair.in;
    cr_assert_eq((double)out.frames, keeps_delay ? ceil(exact) : floor(exact + 0.5));
    const double error = error_against_sum(pair, options, in, out);
    cr_assert_lt(error, 1e-10, "%g from %g to %g Hz", error, pair.in, pair.out);
    rsrc_converter *converter = must_open(pair, channels, options);
    for (size_t way = 0; way < COUNT(ways); way++) {
        clip cut = stream_clip(converter, in, ways[way], NULL);
        cr_assert(same_bytes(cut, out), "cut %zu from %g to %g Hz", way, pair.in, pair.out);
        free_clip(&cut);
        rsrc_reset(converter);
    }
    rsrc_close(converter);
    free_clip(&in);
    free_clip(&out);
}

Test(spline_converter, gives_the_sum_at_the_rules_length_however_it_is_cut)
{
    for (unsigned form = 0; form < 8; form++) {
        rsrc_filter *filter = table_2_2_spline(1 + form % 6, form);
        rsrc_options options = RSRC_OPTIONS_INIT;
        options.filter = filter;
        options.keep_delay = form & 4;
        for (size_t i = 0; i < COUNT(pairs); i++) {
            const double step = pairs[i].in / pairs[i].out;
            options.cpu = (rsrc_cpu)((form + i) % (RSRC_CPU_AVX512 + 1));
            options.queue_frames = i % 2 ? 0 : 1;
            const size_t frames = step > 100 ? 20251 : step < 0.1 ? 150 : 4001;
            check_route(pairs[i], &options, frames, 1 + (unsigned)i % 3);
            check_route(pairs[i], &options, form % 3, 1);
        }
        rsrc_filter_free(filter);
    }
}

Test(spline_converter, removes_a_negative_delay_too)
{
    rsrc_filter *filter = must_parse(NEGATIVE_DELAY_SPLINE);
    cr_assert_float_eq(rsrc_filter_delay(filter, 0), -1.25, 1e-12);
    rsrc_options options = RSRC_OPTIONS_INIT;
    options.filter = filter;
    for (size_t i = 0; i < 3; i++) {
        check_route(pairs[i], &options, 4001, 2);
    }
    rsrc_filter_free(filter);
}

Test(spline_converter, holds_back_no_more_than_its_latency)
{
    rsrc_filter *filter = table_2_2_spline(3, 3);
    rsrc_options options = RSRC_OPTIONS_INIT;
    options.filter = filter;
    for (size_t i = 0; i < 2; i++) {
        rsrc_converter *converter = must_open(pairs[i], 1, &options);
        /* Half of the 5 2/3 periods of f and the 18 more of h_D, in Table 2.4 */
        const double period = fmax(1, pairs[i].in / pairs[i].out);
        cr_assert_float_eq(rsrc_latency(converter), (17.0 / 3 + 18) / 2 * period, 1e-9);
        double samples[4] = {0};
        for (size_t frame = 0; frame < 3000; frame++) {
            cr_assert_eq(rsrc_push_f64(converter, samples, 1), 1);
            rsrc_pull_f64(converter, samples, COUNT(samples));
            cr_assert_leq(rsrc_queued(converter), rsrc_latency(converter) + 1e-9);
        }
        rsrc_close(converter);
    }
    rsrc_filter_free(filter);
}

Test(spline_converter, lives_in_the_callers_memory_and_outlives_its_filter)
{
    rsrc_filter *filter = must_parse("rsrc-filter 1\nkind spline\nresponse two-sided\norder 1\n"
                                     "phases 1\ntap 1\nend\n");
    rsrc_options options = RSRC_OPTIONS_INIT;
    options.filter = filter;
    size_t bytes;
    cr_assert_eq(rsrc_memory_needed(&bytes, 1000, 2000, 1, &options), RSRC_OK);
    unsigned char *memory = malloc(bytes + 1);
    rsrc_converter *converter;
    cr_assert_eq(rsrc_open_in(&converter, memory + 1, bytes, 1000, 2000, 1, &options), RSRC_OK);
    rsrc_filter_free(filter);
    double in[] = {2, 4, NAN};
    double expected[] = {2, 3, 4, 2, 0, 0}; /* linear interpolation */
    clip out = stream_clip(converter, (clip){in, 3, 1}, (cuts){1, 1, 0, true}, NULL);
    cr_assert_eq(largest_difference(out, (clip){expected, 6, 1}), 0);
    cr_assert_eq(rsrc_nonfinite_count(converter), 1);
    free_clip(&out);
    free(memory);
}

Test(spline_converter, refuses_to_be_steered)
{
    rsrc_filter *filter = table_2_2_spline(3, 0);
    rsrc_options options = RSRC_OPTIONS_INIT;
    options.filter = filter;
    options.ratio_range = 0.01;
    rsrc_converter *converter;
    cr_assert_eq(rsrc_open(&converter, 44100, 48000, 1, &options), RSRC_ERROR_STEERING);
    rsrc_filter_free(filter);
}
