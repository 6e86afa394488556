/* librsrc beside soxr and libsamplerate, in one process. Arguments pick sections; none runs all. */
#include <samplerate.h>
#include <soxr.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"
#include "subject_soxr.h"

static const double AVX512_TARGETS[PAIRS] = {3.5, 3.5, 2.5, 2, 2, 2.2};
static const double AVX2_TARGETS[PAIRS] = {1.7, 1.7, 1.2, 1, 1.2, 1.5};
static const double AS_FAST[PAIRS] = {1, 1, 1, 1, 1, 1};
static const double TEN_TIMES[PAIRS] = {10, 10, 10, 10, 10, 10};

static const char *const QUALITY_NAMES[] = {"high", "low", "medium", "high", "max"};

static contest long_signal(unsigned channels, int rounds)
{
    return (contest){.channels = channels, .call_frames = 4096, .seconds = 20, .rounds = rounds};
}

static entrant *enter_rsrc(contest *field, rsrc_options options)
{
    options.size = sizeof options;
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "rsrc %s%s %s", QUALITY_NAMES[options.quality],
             options.phase == RSRC_PHASE_MINIMUM ? " minimum" : "", rsrc_cpu_name(options.cpu));
    return contest_enter(field, meter_rsrc(&options), name);
}

/* Once for each instruction set that this processor has, from the best down to `least`. */
static void enter_each_cpu(contest *field, rsrc_options options, rsrc_cpu least)
{
    for (rsrc_cpu cpu = RSRC_CPU_AVX512; cpu >= least; cpu--) {
        if (cpu == RSRC_CPU_SCALAR || strcmp(rsrc_cpu_name(cpu), rsrc_cpu_name(cpu - 1)) != 0) {
            options.cpu = cpu;
            enter_rsrc(field, options);
        }
    }
}

static entrant *enter_soxr_24(contest *field)
{
    return contest_enter(field, bench_soxr(BENCH_SOXR_24_BIT), "soxr 24-bit");
}

static entrant *enter_soxr_hq(contest *field)
{
    return contest_enter(field, bench_soxr(BENCH_SOXR_HQ), "soxr HQ");
}

static entrant *enter_samplerate_best(contest *field)
{
    return contest_enter(field, meter_samplerate(METER_SAMPLERATE_BEST), "libsamplerate best");
}

static void run_headline(void)
{
    contest field = long_signal(2, 9);
    enter_each_cpu(&field, (rsrc_options){0}, RSRC_CPU_PORTABLE);
    const entrant *soxr = enter_soxr_24(&field);
    const entrant *soxr_hq = enter_soxr_hq(&field);
    contest_run(&field);
    report_contest(&field, soxr, REPORT_QUALITY);
    for (const entrant *ours = field.entrants; ours < soxr; ours++) {
        const rsrc_cpu cpu = ours->subject.options.cpu;
        if (cpu >= RSRC_CPU_AVX2) {
            report_ratio(ours, soxr, cpu == RSRC_CPU_AVX512 ? AVX512_TARGETS : AVX2_TARGETS);
        }
        report_ratio(ours, soxr_hq, AS_FAST);
    }
}

/* Returns the result of rsrc at its best. */
static entrant run_peers(unsigned channels)
{
    contest field = long_signal(channels, 5);
    enter_each_cpu(&field, (rsrc_options){0}, RSRC_CPU_SCALAR);
    enter_soxr_hq(&field);
    const entrant *soxr = enter_soxr_24(&field);
    contest_enter(&field, bench_soxr(BENCH_SOXR_24_BIT_FINE_CLOCK), "soxr 24-bit, fine clock");
    contest_enter(&field, bench_soxr(BENCH_SOXR_VHQ), "soxr VHQ");
    enter_samplerate_best(&field);
    contest_enter(&field, meter_samplerate(METER_SAMPLERATE_MEDIUM), "libsamplerate medium");
    contest_enter(&field, meter_samplerate(METER_SAMPLERATE_FASTEST), "libsamplerate fastest");
    contest_run(&field);
    printf("%u channel%s\n", channels, channels == 1 ? "" : "s");
    report_contest(&field, soxr, channels == 2 ? REPORT_QUALITY : REPORT_SPEED_ONLY);
    entrant best = field.entrants[0];
    snprintf(best.name, sizeof best.name, "rsrc on %u channel%s", channels,
             channels == 1 ? "" : "s");
    return best;
}

static void run_channels(void)
{
    const entrant mono = run_peers(1), stereo = run_peers(2), eight = run_peers(8);
    report_ratio(&mono, &stereo, NULL);
    report_ratio(&eight, &stereo, NULL);
}

static void run_presets(void)
{
    contest field = long_signal(2, 5);
    for (rsrc_phase phase = RSRC_PHASE_LINEAR; phase <= RSRC_PHASE_MINIMUM; phase++) {
        for (rsrc_quality quality = RSRC_QUALITY_LOW; quality <= RSRC_QUALITY_MAX; quality++) {
            enter_rsrc(&field, (rsrc_options){.quality = quality, .phase = phase});
        }
    }
    const entrant *soxr = enter_soxr_24(&field);
    contest_run(&field);
    report_contest(&field, soxr, REPORT_LATENCY);
}

static void repeat_in_silence(contest *field, const entrant *loud)
{
    contest_enter(field, loud->subject, "  the same in silence")->silence = true;
}

static void run_silence(void)
{
    contest field = long_signal(2, 5);
    repeat_in_silence(&field, enter_rsrc(&field, (rsrc_options){0}));
    repeat_in_silence(&field, enter_rsrc(&field, (rsrc_options){.phase = RSRC_PHASE_MINIMUM}));
    const entrant *soxr = enter_soxr_24(&field);
    repeat_in_silence(&field, soxr);
    contest_run(&field);
    report_contest(&field, soxr, REPORT_SPEED_ONLY);
}

static void run_opening(void)
{
    contest field = {.channels = 2};
    enter_rsrc(&field, (rsrc_options){0});
    enter_rsrc(&field, (rsrc_options){.quality = RSRC_QUALITY_MAX});
    enter_rsrc(&field, (rsrc_options){.phase = RSRC_PHASE_MINIMUM});
    enter_soxr_24(&field);
    enter_samplerate_best(&field);
    report_pairs("microseconds");
    for (size_t i = 0; i < field.count; i++) {
        printf("\n%-*s", NAME_WIDTH, field.entrants[i].name);
        for (size_t pair = 0; pair < PAIRS; pair++) {
            const meter_job job = job_for(pair, field.channels, METER_F32);
            printf("%*.0f", CELL_WIDTH, 1e6 * time_opening(&field.entrants[i].subject, &job));
        }
    }
    putchar('\n');
}

static void run_clips(void)
{
    for (unsigned channels = 1; channels <= 2; channels++) {
        contest field = {.channels = channels, .call_frames = 4096, .seconds = 1, .rounds = 40};
        enter_each_cpu(&field, (rsrc_options){0}, RSRC_CPU_AVX2);
        if (field.count == 0) {
            enter_rsrc(&field, (rsrc_options){0});
        }
        enter_soxr_hq(&field);
        const entrant *soxr = enter_soxr_24(&field);
        contest_run(&field);
        puts(channels == 1 ? "mono" : "stereo");
        report_contest(&field, soxr, REPORT_SPEED_ONLY);
        report_ratio(&field.entrants[0], soxr, AS_FAST);
    }
}

static void run_short_calls(bool changing)
{
    contest field = {.channels = 2, .call_frames = 64, .seconds = 10, .rounds = 5};
    const rsrc_options options = {.phase = RSRC_PHASE_MINIMUM,
                                  .ratio_range = changing ? BENCH_RATIO_RANGE : 0};
    enter_each_cpu(&field, options, RSRC_CPU_PORTABLE);
    const entrant *best = enter_samplerate_best(&field);
    const entrant *variable =
        contest_enter(&field, bench_soxr(BENCH_SOXR_VARIABLE), "soxr variable-rate");
    const entrant *fixed = changing ? NULL : enter_soxr_24(&field);
    for (size_t i = 0; changing && i < field.count; i++) {
        field.entrants[i].wobble = 0.9 * BENCH_RATIO_RANGE;
    }
    contest_run(&field);
    puts(changing ? "a new ratio at every call, within 1%" : "a fixed ratio");
    report_contest(&field, variable, REPORT_LATENCY);
    report_ratio(&field.entrants[0], best, TEN_TIMES);
    report_ratio(&field.entrants[0], variable, AS_FAST);
    if (fixed != NULL) {
        report_ratio(&field.entrants[0], fixed, NULL);
    }
}

static void run_realtime(void)
{
    run_short_calls(false);
    run_short_calls(true);
    puts("soxr's variable-rate filter is still open just above the Nyquist frequency, so its dB\n"
         "figure is that of an alias when the rate is lowered. Quality is measured at a steady "
         "ratio.");
}

static const struct section {
    const char *name, *title;
    void (*run)(void);
} SECTIONS[] = {
    {"headline", "the default preset in stereo, beside soxr at 24 bits and HQ", run_headline},
    {"channels", "every peer, on 1, 2 and 8 channels", run_channels},
    {"presets", "every preset, in stereo", run_presets},
    {"silence", "noise, and digital silence after a burst, in stereo", run_silence},
    {"opening", "opening and closing a stereo converter (target: under 1000)", run_opening},
    {"clips", "one-second clips", run_clips},
    {"realtime", "64-frame calls in stereo (target: a latency under 5)", run_realtime},
};
enum { SECTION_COUNT = sizeof SECTIONS / sizeof *SECTIONS };

static const struct section *find_section(const char *name)
{
    for (size_t i = 0; i < SECTION_COUNT; i++) {
        if (strcmp(name, SECTIONS[i].name) == 0) {
            return &SECTIONS[i];
        }
    }
    fprintf(stderr, "bench: no section '%s'; the sections are\n", name);
    for (size_t i = 0; i < SECTION_COUNT; i++) {
        fprintf(stderr, "  %-10s%s\n", SECTIONS[i].name, SECTIONS[i].title);
    }
    exit(2);
}

static void print_method(void)
{
    const char *samplerate = src_get_version();
    printf(
        "librsrc %s, %s, %.*s\n"
        "Time: float, one thread, 4096-frame calls and 20 s of noise unless stated (a slow\n"
        "  converter stops at about %g s of work), opening included, best of interleaved rounds.\n"
        "  Costs are processor time per output sample.\n"
        "Quality, through the double calls: the worst error or alias on the first five pairs (dB)\n"
        "  and on the last. The -3 dB point and the latency, in input frames, are at %s.\n",
        rsrc_version(), soxr_version(), (int)strcspn(samplerate, " "), samplerate, LONGEST_RUN,
        RATE_PAIRS[0].name);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        find_section(argv[i]);
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    print_method();
    const size_t count = argc > 1 ? (size_t)argc - 1 : SECTION_COUNT;
    for (size_t i = 0; i < count; i++) {
        const struct section *section = argc > 1 ? find_section(argv[i + 1]) : &SECTIONS[i];
        printf("\n== %s: %s\n", section->name, section->title);
        section->run();
    }
    return EXIT_SUCCESS;
}
