/* Rounding, dither, gain and clipping. */
#include "tests/sound_files.h"

TestSuite(levels, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TO_16_BITS "rsrc -f -e s16 " MONO_DOUBLE " in.raw out.raw"

Test(levels, rounding_is_to_nearest_and_saturates)
{
    const double level = 1.0 / 32768;
    const double samples[] = {0.9 * level, -0.1 * level, -0.6 * level, -1, 1, 1.01, -1e200};
    write_file("in.raw", samples, sizeof samples);
    run_says(EXIT_DONE, "3 samples clipped", TO_16_BITS " -r 8k --in-rate 8k --dither none");
    run_prints("1 0 -1 -32768 32767 32767 -32768", "od -An -td2 out.raw | xargs");
}

/* TPDF dither makes the error's mean 0 and its variance 1/4, whatever the signal. */
Test(levels, tpdf_error_is_white_and_independent_of_the_signal)
{
    enum { COUNT = 100000 };
    static double samples[COUNT];
    static const double offsets[] = {0.05, 0.25, 0.5, 1};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        for (size_t n = 0; n < COUNT; n++) {
            samples[n] = offsets[i] / 32768;
        }
        write_file("in.raw", samples, sizeof samples);
        run_ok(TO_16_BITS " -r 8k --in-rate 8k");
        const signal_data out = read_levels("out.raw");
        double mean = 0;
        double correlation[3] = {0};
        for (size_t n = 2; n < COUNT; n++) {
            mean += (out.samples[n] - offsets[i]) / COUNT;
            for (size_t lag = 0; lag < 3; lag++) {
                correlation[lag] +=
                    (out.samples[n] - offsets[i]) * (out.samples[n - lag] - offsets[i]) / COUNT;
            }
        }
        free(out.samples);
        cr_assert_float_eq(mean, 0, 0.006); /* about four standard errors */
        cr_assert_float_eq(correlation[0], 0.25, 0.004);
        cr_assert(fabs(correlation[1]) < 0.004 && fabs(correlation[2]) < 0.004);
    }
}

/* The error's power around `cycles` per sample, in decibels above that of flat TPDF dither. */
static double noise_db(double cycles)
{
    enum { WINDOW = 256 };
    const signal_data in = read_doubles("in.raw");
    const signal_data out = read_levels("out.raw");
    double power = 0;
    for (size_t start = 0; start + WINDOW <= out.count; start += WINDOW) {
        double sum[2] = {0};
        for (size_t n = 0; n < WINDOW; n++) {
            const double hann = pow(sin(M_PI * (double)n / WINDOW), 2);
            const double error = hann * (out.samples[start + n] - 32768 * in.samples[start + n]);
            sum[0] += error * cos(2 * M_PI * cycles * (double)n);
            sum[1] += error * sin(2 * M_PI * cycles * (double)n);
        }
        power += sum[0] * sum[0] + sum[1] * sum[1];
    }
    free(in.samples);
    free(out.samples);
    return 10 * log10(power / (0.375 * (double)out.count) / 0.25);
}

Test(levels, shaping_clears_the_keenest_band_at_any_rate)
{
    static const double least_gain_db[][2] = {
        {8000, 2}, {22050, 6}, {44100, 15}, {96000, 20}, {192000, 20}};
    write_sine("in.raw", 1 << 16, 1.0 / 48, 0.1); /* every 24th sample is zero */
    for (size_t i = 0; i < COUNT_OF(least_gain_db); i++) {
        const double rate = least_gain_db[i][0];
        run_ok(TO_16_BITS " --dither shaped -r %g --in-rate %g", rate, rate);
        cr_assert_lt(noise_db(3400 / rate), -least_gain_db[i][1], "%g dB at %g Hz",
                     noise_db(3400 / rate), rate);
        cr_assert_lt(noise_db(0.49), 15);
    }
}

Test(levels, silence_stays_silent_beside_and_after_sound)
{
    run_ok("sox -D -n -r 44100 -b 16 in.wav synth 0.5 square 300 gain -3 pad 0.5 0.5 remix 1 0");
    static const char *const dithers[] = {"tpdf", "shaped"};
    for (size_t i = 0; i < COUNT_OF(dithers); i++) {
        run_ok("rsrc -f -r 48k --dither %s in.wav out.raw", dithers[i]);
        const signal_data out = read_levels("out.raw");
        size_t sounding = 0;
        for (size_t n = 0; n < out.count; n++) {
            const bool may_sound = n % 2 == 0 && n / 2 > 22000 && n / 2 < 50000;
            cr_assert(may_sound || out.samples[n] == 0, "sample %zu", n);
            sounding += out.samples[n] != 0;
        }
        cr_assert_geq(sounding, 24000);
        free(out.samples);
    }
}

Test(levels, gain_is_in_decibels)
{
    const double samples[] = {0.5, -3};
    write_file("in.raw", samples, sizeof samples);
    run_prints("0.05 -0.3", "rsrc -r 8k --in-rate 8k --gain -20 -e f32 " MONO_DOUBLE
                            " in.raw - | od -An -tf4 | xargs");
}

Test(levels, guard_lowers_just_enough_even_from_a_pipe)
{
    run_ok("sox -D -n -r 44100 -b 16 in.wav synth 0.5 square 441 gain -0.1");
    run_says(EXIT_DONE, "samples clipped; --guard", "rsrc -r 48k in.wav clipped.wav");
    static const char *const dithers[] = {"none", "tpdf", "shaped"};
    for (size_t i = 0; i < COUNT_OF(dithers); i++) {
        run_prints("[0,true]",
                   "rsrc -f -r 48k --dither %s --guard --json in.wav out.raw | jq -c '[.clipped, "
                   ".gain_db < 0]'",
                   dithers[i]);
        run_ok("cat in.wav | rsrc -r 48k --dither %s --guard -t raw - - | cmp - out.raw",
               dithers[i]);
        const signal_data out = read_levels("out.raw");
        double peak = 0;
        for (size_t n = 0; n < out.count; n++) {
            peak = fmax(peak, fabs(out.samples[n]));
        }
        free(out.samples);
        cr_assert_gt(20 * log10(peak / 32768), -0.01);
    }
    run_prints("-6", "rsrc -r 48k --gain -6 --guard --json in.wav quiet.wav | jq .gain_db");
}
