/* Every command, when an allocation fails or a signal comes while it writes. Each output must be
 * as it was or else be right, and nothing partial may be left. These tests try a sample of the
 * moments at which that can happen; `make test-failures` tries hundreds. */
#include "tests/harness.h"

#include "common/memory.h"

#include <criterion/parameterized.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLED_ALLOCATIONS = 3, SAMPLED_WRITES = 1, MOST_MOMENTS = 250 };

#define SOUND  "sox -R -n -r 44100 -b 16 -c 2 --comment TITLE=Née "
#define TONE   " synth 0.1 sine 440 gain -6;"
#define WAV    SOUND "in.wav" TONE
#define FLAC   SOUND "in.flac" TONE
#define TABLE  "seq 0 99 | awk 'BEGIN {print \"t,v\"} {print $1 \",\" sin($1 / 5)}' > in.csv;"
#define GRID   "seq 0 0.7 99 > grid;"
#define FILTER " --filter \"$TOP\"/filters/thesis-table-3.1.filter "
#define IMAGE  "{ echo P2 16 16 255; seq 0 255; } > in.pgm; echo 8,8 > dead.csv;"

typedef struct job {
    const char *preparation;
    const char *arguments; /* every output is in the folder "out" */
} job;

static const job jobs[] = {
    {FLAC "rsrc -r 44.1k in.flac in.wav;", "-r 48k -j 2 --guard --json in.wav out/a.flac"},
    {FLAC "printf '0,0\\n1,1.1\\n' > warp;", "-r 8k --warp warp" FILTER "in.flac out/a.aiff"},
    {WAV FLAC "mkdir d; mv in.* d; echo d > list;", "-r 8k -j 2 --files-from list -o out"},
    {SOUND "-e ima-adpcm -b 4 in.wav" TONE, "-r 8k in.wav out/a.caf"},
    {SOUND "in.ogg" TONE, "-r 8k in.ogg out/a.wav"},
    {WAV "printf 'LIST\\20\\0\\0\\0INFOINAM\\4\\0\\0\\0N\\351e\\0' >> in.wav;",
     "-r 8k in.wav out/a.flac"},
    {WAV "printf 'mine\\2\\0\\0\\0hi' >> in.wav; rsrc -r 44.1k in.wav in.flac;",
     "-r 8k in.flac out/a.flac"},
    {WAV, "compare -r 48k --against fastest --diff out/a.wav --plot out/a.svg in.wav"},
    {WAV FLAC, "compare --align --json --diff out/a.wav in.wav in.flac"},
    {TABLE, "nonuniform --step 2 --backwards sort --json --plot out/a.svg in.csv out/a.csv"},
    {TABLE "iconv -t UTF-16 in.csv > wide.csv;", "nonuniform -m hilbert wide.csv out/a.csv"},
    {TABLE GRID, "interpolate -j 2 --grid grid in.csv out/a.csv"},
    {TABLE GRID, "reconstruct --grid grid --bandwidth 0.3 --verify in.csv out/a.csv"},
    {TABLE, "pixelfix --missing 50,60-61 --bandwidth 0.3 in.csv out/a.csv"},
    {IMAGE, "pixelfix --defects dead.csv --preview out/b.png in.pgm out/a.pgm"},
    {IMAGE "rsrc pixelfix --defects dead.csv in.pgm in.png;",
     "pixelfix --defects dead.csv in.png out/a.png"},
    {"", "design --order 4 --plot out/a.svg out/a.filter"},
};

typedef struct moments {
    long allocations;
    long writes;
} moments;

static run_result run_job(const job *work, const char *fault)
{
    return run(
        "rm -rf out; cp -r old out; exec timeout 60 env --default-signal %s "
        "LD_PRELOAD=\"$RSRC_BUILD/tests/faults.so\" "
        "ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0:handle_segv=0 rsrc %s -f > printed",
        fault, work->arguments);
}

/* Leaves the outputs of a good run in "right", and others of the same names in "old". */
static moments rehearse(const job *work)
{
    run_ok("%s mkdir old", work->preparation);
    const run_result result = run_job(work, "COUNTS=counts");
    cr_assert_eq(result.status, 0, "rsrc %s: %s", work->arguments, result.err);
    char *rest = NULL;
    moments counted;
    counted.allocations =
        strtol(run_ok("mv out right; mv printed printed-right; cp -r right/. old; cat counts;"
                      "for file in $(find old -type f); do echo old > $file; done"),
               &rest, 10);
    counted.writes = strtol(rest, NULL, 10);
    cr_assert(counted.allocations > 0 && counted.writes > 0, "faults.so had no effect");
    return counted;
}

static void expect_nothing_lost(const job *work, const char *fault, bool succeeded)
{
    const run_result found =
        succeeded ? run("diff -r right out; diff -I 'real time' printed-right printed")
                  : run("for file in $(find old out -type f -printf '%%P\\n' | sort -u); do "
                        "cmp -s {old,out}/$file || cmp {right,out}/$file; done");
    cr_expect_eq(found.status, 0, "%s rsrc %s %s:\n%.300s%.300s", fault, work->arguments,
                 succeeded ? "succeeded" : "failed", found.out, found.err);
}

/* Moments from 1 to `count` are tried this far apart. */
static long stride(long count, long sampled)
{
    return 1 + (count - 1) / (getenv("RSRC_SWEEP") != NULL ? MOST_MOMENTS : sampled);
}

/* Returns whether the command failed. */
static bool fail_allocation(const job *work, long number, bool onward)
{
    char *fault = format_text("FAIL_ALLOCATION=%ld FAIL_ONWARD=%d", number, onward);
    const run_result result = run_job(work, fault);
    const bool explained = result.status == EXIT_FAILED &&
                           (strstr(result.err, "memory") || strcasestr(result.err, "malloc"));
    /* libvorbis checks no allocation, so it may crash or blame the file. Still nothing is lost. */
    const bool is_vorbis = strstr(work->arguments, ".ogg") != NULL;
    cr_expect(result.status == EXIT_DONE || explained || is_vorbis,
              "%s rsrc %s gave status %d: %.600s", fault, work->arguments, result.status,
              result.err);
    expect_nothing_lost(work, fault, result.status == EXIT_DONE);
    free(fault);
    return result.status != EXIT_DONE;
}

static void send_signal(const job *work, long write, int number)
{
    char *fault = format_text("SIGNAL_AT_WRITE=%ld SIGNAL=%d", write, number);
    const run_result result = run_job(work, fault);
    cr_expect_eq(result.status, 128 + number, "%s rsrc %s gave status %d: %.600s", fault,
                 work->arguments, result.status, result.err);
    expect_nothing_lost(work, fault, false);
    free(fault);
}

TestSuite(failures, .init = enter_scratch_folder, .fini = leave_scratch_folder);

ParameterizedTestParameters(failures, lose_nothing)
{
    static size_t indices[COUNT_OF(jobs)];
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        indices[i] = i;
    }
    return cr_make_param_array(size_t, indices, COUNT_OF(jobs));
}

ParameterizedTest(const size_t *index, failures, lose_nothing)
{
    const job *work = &jobs[*index];
    const moments counted = rehearse(work);

    long failures = 0;
    for (long n = counted.allocations; n > 0;
         n -= stride(counted.allocations, SAMPLED_ALLOCATIONS)) {
        failures += fail_allocation(work, n, false) + fail_allocation(work, n, true);
    }
    cr_expect_gt(failures, 0);

    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (long n = counted.writes; n > 0; n -= stride(counted.writes, SAMPLED_WRITES)) {
        for (size_t i = 0; i < COUNT_OF(signals); i++) {
            send_signal(work, n, signals[i]);
        }
    }
}
