/* What the nonuniform resampler does with real logs: ends, gaps, repeats, rates and threads. */
#include "irregular_support.h"

#include <math.h>
#include <pthread.h>

static double ramp(double time)
{
    return 1e6 + 100 * time;
}

static void play(const timed_clip *signal, unsigned channel, double (*curve)(double))
{
    for (size_t row = 0; row < signal->values.frames; row++) {
        *cell(signal, row, channel) = curve(signal->times[row]);
    }
}

static void expect_curve(const timed_clip *out, double (*curve)(double), double tolerance)
{
    for (size_t row = 0; row < out->values.frames; row++) {
        const double exact = curve(out->times[row]);
        const double value = *cell(out, row, 0);
        cr_assert(isnan(exact) ? isnan(value) : fabs(value - exact) <= tolerance,
                  "at %.9g: %.12g, not %.12g", out->times[row], value, exact);
    }
}

Test(nonuniform_stream, an_offset_with_a_slope_is_right_to_both_ends)
{
    static const double steps[] = {0.3, 1, 1.5, 7.3, 400};
    static const size_t lengths[] = {1, 2, 3, 5, 40, 1500};
    for (rsrc_method method = RSRC_METHOD_AUTO; method <= RSRC_METHOD_LINEAR; method++) {
        for (size_t i = 0; i < COUNT(steps) * COUNT(lengths); i++) {
            const size_t rows = lengths[i / COUNT(steps)];
            timed_clip in = make_grid(GRID_JITTERED, rows, 1, i + 1);
            play(&in, 0, ramp);
            const rsrc_nonuniform_options options =
                method_options(method, 0, steps[i % COUNT(steps)]);
            resampled result = resample(&in, &options);
            cr_assert_eq(result.out.values.frames,
                         1 + (size_t)((in.times[rows - 1] - in.times[0]) / options.step));
            expect_curve(&result.out, ramp, 1e-7);
            free_resampled(&result);
            free_timed_clip(&in);
        }
    }
}

static double cubic(double time)
{
    return 2 - time + 0.3 * time * time - 0.01 * time * time * time;
}

Test(nonuniform_stream, cubic_is_exact_for_a_cubic_and_hold_keeps_the_last_sample)
{
    timed_clip in = make_grid(GRID_JITTERED, 30, 1, 1);
    play(&in, 0, cubic);
    rsrc_nonuniform_options options = method_options(RSRC_METHOD_CUBIC, 0, 0.1);
    resampled result = resample(&in, &options);
    expect_curve(&result.out, cubic, 1e-11);
    free_resampled(&result);
    free_timed_clip(&in);

    in = make_grid(GRID_REGULAR, 100, 1, 0);
    play(&in, 0, floor);
    options = method_options(RSRC_METHOD_HOLD, 0, 2.5);
    result = resample(&in, &options);
    expect_curve(&result.out, floor, 0);
    free_resampled(&result);
    free_timed_clip(&in);
}

static double two_records(double time)
{
    return time <= 999 ? ramp(time) : time < 1500 ? NAN : -3 * time;
}

typedef struct gap_list {
    size_t count;
    unsigned channel;
    double from, to;
} gap_list;

static void note_gap(void *context, unsigned channel, double from, double to)
{
    gap_list *gaps = context;
    *gaps = (gap_list){gaps->count + 1, channel, from, to};
}

Test(nonuniform_stream, a_gap_is_empty_and_parts_two_records)
{
    static const double steps[] = {0.5, 1, 3, 37.1};
    timed_clip in = make_grid(GRID_REGULAR, 2500, 2, 0);
    play(&in, 0, two_records);
    play(&in, 1, ramp);
    for (rsrc_method method = RSRC_METHOD_AUTO; method <= RSRC_METHOD_LINEAR; method++) {
        for (size_t s = 0; s < COUNT(steps); s++) {
            gap_list gaps = {0};
            rsrc_nonuniform_options options = method_options(method, 0, steps[s]);
            options.on_gap = note_gap;
            options.context = &gaps;
            resampled result = resample(&in, &options);
            expect_curve(&result.out, two_records, 1e-7);
            for (size_t row = 0; row < result.out.values.frames; row++) {
                cr_assert_float_eq(*cell(&result.out, row, 1), ramp(result.out.times[row]), 1e-7);
            }
            cr_assert(gaps.count == 1 && gaps.channel == 0 && gaps.from == 999 && gaps.to == 1500);
            free_resampled(&result);
        }
    }
    free_timed_clip(&in);
}

Test(nonuniform_stream, a_record_shorter_than_the_usual_step_keeps_its_slope)
{
    timed_clip in = make_grid(GRID_REGULAR, 52, 1, 0);
    in.times[50] = 99.7;
    in.times[51] = 100.6;
    play(&in, 0, ramp);
    const rsrc_nonuniform_options options = method_options(RSRC_METHOD_AUTO, 0, 2.01);
    resampled result = resample(&in, &options);
    cr_assert_float_eq(*cell(&result.out, 50, 0), ramp(100.5), 1e-7);
    free_resampled(&result);
    free_timed_clip(&in);
}

static double two_sessions(double time)
{
    return time <= 4999 ? 5 : time < 1e10 ? NAN : 7;
}

Test(nonuniform_stream, a_long_pause_costs_only_its_output_rows, .timeout = 60)
{
    timed_clip in = make_grid(GRID_REGULAR, 10000, 1, 0);
    for (size_t row = 5000; row < 10000; row++) {
        in.times[row] += 1e10 - 5000;
    }
    play(&in, 0, two_sessions);
    const rsrc_nonuniform_options options = method_options(RSRC_METHOD_AUTO, 0, 1e5);
    resampled result = resample(&in, &options);
    cr_assert_eq(result.out.values.frames, 100001);
    expect_curve(&result.out, two_sessions, 1e-9);
    free_resampled(&result);
    free_timed_clip(&in);
}

Test(nonuniform_stream, a_slow_channel_has_its_own_gaps_and_ends)
{
    timed_clip in = make_grid(GRID_REGULAR, 20001, 2, 0);
    play(&in, 0, ramp);
    for (size_t row = 0; row <= 20000; row++) {
        *cell(&in, row, 1) = row % 1000 == 500 ? ramp(in.times[row]) : NAN;
    }
    const rsrc_nonuniform_options options = RSRC_NONUNIFORM_OPTIONS_INIT;
    resampled result = resample(&in, &options);
    cr_assert_eq(result.out.values.frames, 20001);
    for (size_t row = 0; row <= 20000; row++) {
        const double value = *cell(&result.out, row, 1);
        cr_assert(row < 500 || row > 19500 ? isnan(value) : fabs(value - ramp((double)row)) < 1e-7);
    }
    free_resampled(&result);
    free_timed_clip(&in);
}

/* The largest distance from `gain` times the tone, in the middle third. */
static double tone_error(grid_kind grid, rsrc_method method, double ratio, double cycles_per_output,
                         double gain)
{
    timed_clip in = make_grid(grid, (size_t)(ratio * (ratio < 100 ? 3000 : 1200)), 1, 1);
    const double frequency = 2 * M_PI * cycles_per_output / ratio;
    for (size_t row = 0; row < in.values.frames; row++) {
        *cell(&in, row, 0) = cos(frequency * in.times[row]);
    }
    rsrc_nonuniform_options options = method_options(method, 0, ratio);
    options.has_start = true;
    options.start = 0.6;
    resampled result = resample(&in, &options);
    cr_assert(result.report.lowpass);
    const size_t rows = result.out.values.frames;
    double worst = 0;
    for (size_t row = rows / 3; row < 2 * rows / 3; row++) {
        const double error =
            *cell(&result.out, row, 0) - gain * cos(frequency * result.out.times[row]);
        cr_assert(!isnan(error));
        worst = fmax(worst, fabs(error));
    }
    cr_log_info("ratio %g, tone %g: %.1f dB", ratio, cycles_per_output, decibels(worst));
    free_resampled(&result);
    free_timed_clip(&in);
    return decibels(worst);
}

Test(nonuniform_stream, a_lower_rate_keeps_the_passband_and_stops_aliases)
{
    static const double ratios[] = {1.1, 2, 3.3, 4.01, 21.7, 250};
    for (size_t r = 0; r < COUNT(ratios); r++) {
        cr_expect_lt(tone_error(GRID_REGULAR, RSRC_METHOD_LINEAR, ratios[r], 0.4, 1), -100);
        cr_expect_lt(tone_error(GRID_REGULAR, RSRC_METHOD_LINEAR, ratios[r], 0.53, 0), -100);
        cr_expect_lt(tone_error(GRID_REGULAR, RSRC_METHOD_AUTO, ratios[r], 0.495 * ratios[r], 0),
                     -100);
    }
    cr_expect_lt(tone_error(GRID_JITTERED, RSRC_METHOD_AUTO, 3.3, 0.3, 1), -100);
    cr_expect_lt(tone_error(GRID_JITTERED, RSRC_METHOD_AUTO, 3.3, 1.3, 0), -100);
}

Test(nonuniform_stream, the_ratio_may_pass_that_of_the_converter)
{
    timed_clip in = make_grid(GRID_REGULAR, 600001, 1, 0);
    for (size_t row = 0; row < in.values.frames; row++) {
        *cell(&in, row, 0) = ramp(in.times[row]) + cos(0.7 * in.times[row]);
    }
    const rsrc_nonuniform_options options = method_options(RSRC_METHOD_AUTO, 0, 30000);
    resampled result = resample(&in, &options);
    cr_assert_eq(result.out.values.frames, 21);
    expect_curve(&result.out, ramp, 1e-3); /* an end row has the tone on one side only */
    cr_assert_float_eq(*cell(&result.out, 10, 0), ramp(300000), 1e-4);
    free_resampled(&result);
    free_timed_clip(&in);
}

static double measured_step(grid_kind kind, size_t rows, double unit)
{
    timed_clip in = make_grid(kind, rows, 1, 4);
    for (size_t row = 0; row < rows; row++) {
        in.times[row] = unit * (in.times[row] + (row > rows / 2 ? 500 : 0));
    }
    const rsrc_nonuniform_options options = method_options(RSRC_METHOD_LINEAR, 0, 0);
    resampled result = resample(&in, &options);
    cr_assert_not(result.report.lowpass);
    free_resampled(&result);
    free_timed_clip(&in);
    return result.report.step;
}

Test(nonuniform_stream, the_default_step_is_the_nominal_one)
{
    static const double units[] = {0.01, 1 / 300.0, 1 / 44100.0, 5e-10, 300, 604800};
    for (grid_kind kind = GRID_REGULAR; kind <= GRID_DROPPED; kind++) {
        for (size_t u = 0; u < COUNT(units); u++) {
            cr_expect_float_eq(measured_step(kind, 20000, units[u]) / units[u], 1, 1e-15,
                               "grid %d, unit %g", kind, units[u]);
        }
    }
    cr_expect_float_eq(measured_step(GRID_POISSON, 5000, 1), 1, 0.05);
}

Test(nonuniform_stream, one_long_step_in_each_period_counts_towards_the_rate)
{
    timed_clip in = make_grid(GRID_REGULAR, 1601, 1, 0);
    for (size_t row = 0; row <= 1600; row++) {
        in.times[row] -= 0.03 * (double)(row % 16);
    }
    const rsrc_nonuniform_options options = method_options(RSRC_METHOD_LINEAR, 0, 0);
    resampled result = resample(&in, &options);
    cr_assert_eq(result.report.step, 1);
    free_resampled(&result);
    free_timed_clip(&in);
}

Test(nonuniform_stream, a_coarse_clock_loses_no_sample)
{
    timed_clip in = make_grid(GRID_REGULAR, 995, 1, 0);
    for (size_t row = 0; row < 995; row++) {
        in.times[row] = floor((double)row / 10);
        *cell(&in, row, 0) = (double)(row * row % 17);
    }
    const rsrc_nonuniform_options options = RSRC_NONUNIFORM_OPTIONS_INIT;
    resampled result = resample(&in, &options);
    cr_assert_eq(result.report.repeats, RSRC_REPEATS_SPREAD);
    cr_assert_eq(result.report.repeated.count, 895);
    cr_assert_eq(result.report.step, 0.1);
    cr_assert(same_bytes(result.out.values, in.values));
    free_resampled(&result);
    free_timed_clip(&in);
}

Test(nonuniform_stream, rare_repeats_are_merged_by_channel)
{
    double times[] = {0, 1, 1, 1, 2, 3};
    double values[] = {0, 0, 1, NAN, 2, 7, NAN, NAN, 2, 2, 3, 3};
    const timed_clip in = {times, {values, 6, 2}};
    for (rsrc_method method = RSRC_METHOD_LINEAR; method <= RSRC_METHOD_HOLD; method++) {
        const rsrc_nonuniform_options options = method_options(method, 0, 0);
        resampled result = resample(&in, &options);
        cr_assert_eq(result.out.values.frames, 4);
        cr_assert_eq(result.report.repeated.count, 2);
        cr_assert_eq(*cell(&result.out, 1, 0), method == RSRC_METHOD_HOLD ? 2 : 1.5);
        cr_assert_eq(*cell(&result.out, 1, 1), 7);
        free_resampled(&result);
    }
}

Test(nonuniform_stream, values_that_overflow_a_fit_leave_its_outputs_empty, .timeout = 60)
{
    double times[] = {0, 1, 2, 3};
    double values[] = {0, -1e308, 0, 1.5e308};
    const timed_clip in = {times, {values, 4, 1}};
    for (rsrc_method method = RSRC_METHOD_AUTO; method <= RSRC_METHOD_KRIGING; method++) {
        rsrc_nonuniform_options options = method_options(method, 0, 0.5);
        options.uncertainty = true;
        resampled result = resample(&in, &options);
        cr_assert_eq(result.out.values.frames, 7);
        cr_assert(isnan(*cell(&result.out, 3, 0)));
        free_resampled(&result);
    }
}

static void *work_on(void *work)
{
    rsrc_do_work(work);
    return NULL;
}

static void run_in_threads(void *context, rsrc_work *work, unsigned workers)
{
    pthread_t threads[3];
    ++*(unsigned *)context;
    cr_assert_leq(workers, COUNT(threads));
    for (unsigned w = 0; w < workers; w++) {
        cr_assert_eq(pthread_create(&threads[w], NULL, work_on, work), 0);
    }
    for (unsigned w = 0; w < workers; w++) {
        pthread_join(threads[w], NULL);
    }
}

/* Long enough for the window of rows to slide, with holes, gaps and repeats throughout. */
static timed_clip messy_log(void)
{
    const timed_clip in = make_grid(GRID_DROPPED, 170000, 2, 1);
    uint64_t seed = 2;
    for (size_t row = 1; row < in.values.frames; row++) {
        in.times[row] = row % 997 == 0 ? in.times[row - 1] : in.times[row];
        *cell(&in, row, 0) = sin(0.3 * in.times[row]);
        *cell(&in, row, 1) = row % 40000 < 5000 || row % 7 == 0 ? NAN : random_uniform(&seed);
    }
    return in;
}

Test(nonuniform_stream, neither_cuts_nor_workers_change_a_byte)
{
    timed_clip in = messy_log();
    for (int lowers = 0; lowers < 2; lowers++) {
        rsrc_nonuniform_options options =
            method_options(lowers ? RSRC_METHOD_CUBIC : RSRC_METHOD_AUTO, 0, lowers ? 5.5 : 0);
        options.window = 6;
        resampled alone = resample(&in, &options);
        unsigned runs = 0;
        options.run = run_in_threads;
        options.context = &runs;
        options.workers = 3;
        resampled shared = resample_in_cuts(&in, &options, 777);
        cr_assert_gt(runs, 1);
        cr_assert(same_bytes(alone.out.values, shared.out.values));
        for (size_t row = 100; row + 100 < alone.out.values.frames; row++) {
            cr_assert(fabs(*cell(&alone.out, row, 0) - sin(0.3 * alone.out.times[row])) < 0.3);
        }
        free_resampled(&alone);
        free_resampled(&shared);
    }
    free_timed_clip(&in);
}

Test(nonuniform_stream, a_channel_does_not_depend_on_its_neighbours)
{
    enum { CHANNELS = 35 };
    timed_clip wide = make_grid(GRID_JITTERED, 400, CHANNELS, 1);
    timed_clip narrow = make_grid(GRID_JITTERED, 400, 1, 1);
    for (unsigned c = 0; c < CHANNELS; c++) {
        const chord tones = make_chord(0.1 + 0.02 * c, c + 1);
        play_chord(&wide, c, &tones);
    }
    *cell(&wide, 200, 3) = NAN;
    const rsrc_nonuniform_options options = method_options(RSRC_METHOD_AUTO, 0, 0.9);
    resampled together = resample(&wide, &options);
    for (unsigned c = 3; c < CHANNELS; c += 10) {
        for (size_t row = 0; row < 400; row++) {
            *cell(&narrow, row, 0) = *cell(&wide, row, c);
        }
        resampled alone = resample(&narrow, &options);
        for (size_t row = 0; row < alone.out.values.frames; row++) {
            cr_assert_eq(*cell(&alone.out, row, 0), *cell(&together.out, row, c));
        }
        free_resampled(&alone);
    }
    free_resampled(&together);
    free_timed_clip(&wide);
    free_timed_clip(&narrow);
}

static rsrc_status status_after(const double *times, size_t rows, double step, size_t taken)
{
    const rsrc_nonuniform_options options = method_options(RSRC_METHOD_AUTO, 0, step);
    rsrc_nonuniform *resampler;
    cr_assert_eq(rsrc_nonuniform_open(&resampler, 1, &options), RSRC_OK);
    cr_assert_eq(rsrc_nonuniform_push(resampler, times, times, rows), taken);
    rsrc_nonuniform_finish(resampler);
    double value;
    cr_assert_eq(rsrc_nonuniform_pull(resampler, NULL, &value, NULL, 1), 0);
    const rsrc_status status = rsrc_nonuniform_status(resampler);
    rsrc_nonuniform_close(resampler);
    return status;
}

Test(nonuniform_stream, refuses_what_it_cannot_do)
{
    static const double same[40000];
    cr_expect_eq(status_after(same, 0, 0, 0), RSRC_OK);
    cr_expect_eq(status_after(same, COUNT(same), 0, COUNT(same)), RSRC_ERROR_REPEATS);
    cr_expect_eq(status_after((double[]){0, 2, 1}, 3, 0, 2), RSRC_ERROR_TIME);
    cr_expect_eq(status_after((double[]){0, NAN}, 2, 0, 1), RSRC_ERROR_TIME);
    cr_expect_eq(status_after((double[]){0, 1}, 2, 1e-300, 2), RSRC_ERROR_STEP);

    rsrc_nonuniform *resampler;
    rsrc_nonuniform_options options = method_options(RSRC_METHOD_LINEAR, 0, 0);
    options.uncertainty = true;
    cr_expect_eq(rsrc_nonuniform_open(&resampler, 1, &options), RSRC_ERROR_OPTIONS);
    options = method_options(RSRC_METHOD_LINEAR, 0, NAN);
    cr_expect_eq(rsrc_nonuniform_open(&resampler, 1, &options), RSRC_ERROR_OPTIONS);
    cr_expect_eq(rsrc_nonuniform_open(&resampler, 0, NULL), RSRC_ERROR_CHANNELS);
    cr_expect_null(resampler);
}
