/* With 256 MiB of address space, ordinary work succeeds and input past a limit is refused by name.
 * Where it can be, that input is endless, so a refusal that comes late never comes. */
#include "tests/sound_files.h"

/* The address sanitizer reserves terabytes, so there the same cases run without the cap. */
#ifdef __SANITIZE_ADDRESS__
#define CAP ""
#else
#define CAP "ulimit -v 262144;"
#endif

#define CONVERT       "rsrc -t wav -r 8k - out"
#define RESAMPLE      "rsrc nonuniform --quiet - out"
#define FIX_IMAGE     "echo 0,0 > dead.csv; rsrc pixelfix --defects dead.csv"
#define ZEROS         "cat /dev/zero"
#define TO_CHUNKS     "head -c 36 in.wav;"
#define SPLINE        "printf 'rsrc-filter 1\\nkind spline\\nresponse causal\\norder 1\\nphases 1\\n';"
#define PNG_SIGNATURE "printf '\\211PNG\\r\\n\\32\\n';"

/* `producer` is on the standard input of `command`, whose output is "out". */
static void refuses(const char *message, const char *producer, const char *command)
{
    run_says(EXIT_FAILED, message, "exec < <(exec 2> /dev/null; %s); " CAP "%s", producer, command);
    run_prints("", "find . -name out -o -name '*.part'");
}

TestSuite(limits, .init = enter_folder_with_input, .fini = leave_scratch_folder, .timeout = 120);

Test(limits, ordinary_work_fits_with_any_number_of_threads)
{
    run_ok("mkdir d; sox in.wav short.flac trim 0 0.2; for i in {1..64}; do cp short.flac "
           "d/$i.flac; done;"
           "seq 0 999 | sed 's/.*/&,1/' > in.csv; rsrc -r 48k short.flac right.flac;" CAP
           "for jobs in '' '-j 64'; do rsrc -f $jobs -r 48k in.wav out.flac;"
           "  rsrc -f $jobs -r 48k -o out d; cmp out/64.flac right.flac;"
           "  rsrc nonuniform -f $jobs in.csv out.csv; done");
}

Test(limits, channels_and_rates)
{
    refuses("has 257 channels; the limit is 256", "sox -n -r 8k -c 257 -b 8 -t wav - synth 1s",
            CONVERT);
    refuses("has 65535 channels; the limit is 256",
            "head -c 22 in.wav; printf '\\377\\377'; tail -c +25 in.wav", CONVERT);
    refuses("at most 100 MHz", "head -c 24 in.wav; printf '\\1\\341\\365\\5'; tail -c +29 in.wav",
            CONVERT);
    refuses("at most 10000:1", "cat in.wav", "rsrc -t wav -r 4 - out");
}

Test(limits, metadata)
{
    static const char too_large[] = "metadata is larger than the limit of 256 MiB";
    refuses(too_large, TO_CHUNKS "printf 'LIST\\0\\0\\0\\160';" ZEROS, CONVERT);
    refuses(too_large, "printf 'ID3\\4\\0\\0\\177\\177\\177\\177';" ZEROS, CONVERT);
    static const char too_many[] = "more than the limit of 10000 blocks";
    refuses(too_many, TO_CHUNKS "yes JUNKxxx | tr 'x\\n' '\\0'", CONVERT);
    refuses(too_many, "printf fLaC;" ZEROS, CONVERT);
    refuses(too_many, "yes ID3vxxxxx | tr 'vx\\n' '\\4\\0'", CONVERT);
}

Test(limits, lengths_that_lie)
{
    refuses("the header leads to no audio", TO_CHUNKS "printf 'LIST\\0\\0\\0\\160'",
            "cat > in; rsrc -t wav -r 8k ./in out");
    refuses("truncated", "head -c 40 in.wav; printf '\\0\\0\\0\\160'; tail -c +45 in.wav", CONVERT);
    refuses("in.ppm: broken PNM: the file is cut short", "echo P6 11000 11000 65535 abc",
            "cat > in.ppm;" FIX_IMAGE " in.ppm out");
    /* A header of 11000 x 11000 pixels in 16-bit RGBA, and the start of its data. */
    refuses("in.png: broken PNG: the file is cut short",
            "echo iVBORw0KGgoAAAANSUhEUgAAKvgAACr4EAYAAACev0bJAAAACUlEQVQ= | base64 -d",
            "cat > in.png;" FIX_IMAGE " in.png out");
    refuses("in.png: broken PNG: the file is cut short", PNG_SIGNATURE "printf '\\20\\0\\0\\0tEXt'",
            "cat > in.png;" FIX_IMAGE " in.png out");
}

Test(limits, tables)
{
    refuses(":1: the line is longer than the limit of 1 MiB", "tr '\\0' 1 < /dev/zero", RESAMPLE);
    refuses(":3001: the line is longer than the limit of 1 MiB",
            "seq 3000 | sed 's/$/,1/'; tr '\\0' 1 < /dev/zero", RESAMPLE);
    refuses("16385 columns; the limit is 16384", "yes $(seq -s, 16385)", RESAMPLE);
    refuses("holds no rows of numbers", "yes '# remark'", RESAMPLE);
    refuses("holds no rows of numbers", "printf 't,v\\n1,\"'; yes", RESAMPLE);
    refuses("raise --max-rows", "printf 't,v\\n0,1\\n1,2\\n2,3\\n1e12,4\\n'", RESAMPLE);
}

Test(limits, filter_files)
{
    static const char command[] = "rsrc -t wav -r 8k --filter - in.wav out";
    refuses("too large for a filter file; the limit is 64 MiB", "yes '# a remark'", command);
    refuses("standard input:8198: the spline needs more than the limit of 8192 taps",
            SPLINE "yes 'tap 1' | head -n 9000; echo end", command);
}

Test(limits, images_and_defects)
{
    refuses("the limit is 65535 on a side", "echo P5 65536 1 255;" ZEROS, FIX_IMAGE " - out");
    refuses("134217728 in all", "echo P5 20000 20000 255;" ZEROS, FIX_IMAGE " - out");
    refuses("a chunk is larger than the limit of 256 MiB",
            PNG_SIGNATURE "printf '\\20\\0\\0\\1tEXt';" ZEROS, FIX_IMAGE " - out");
    refuses("comments are longer than the limit of 16 MiB", "printf 'P5 #';" ZEROS,
            FIX_IMAGE " - out");
    refuses("the limit is 4194304 numbers", "yes 0,0,0,0",
            "echo P2 1 1 255 9 > in.pgm; rsrc pixelfix --defects - in.pgm out");
    refuses("the limit is 4194304 numbers", "yes 1",
            "seq 9 > in.csv; rsrc pixelfix --missing 5 --kernel - in.csv out");
}

Test(limits, matrices)
{
    refuses("the limit is 65535 rows", "yes 0,1", FIX_IMAGE " --quiet - out");
}

#define FIX_SERIES "seq 9 > in.csv; rsrc pixelfix --bandwidth 0.3 in.csv out"

Test(limits, missing_rows)
{
    run_says(EXIT_USAGE, "the limit is 100000000", CAP FIX_SERIES " --missing 0-100000000");
    run_says(EXIT_USAGE, "the limit is 100000000", CAP FIX_SERIES " --missing 0-9,10-100000000");
}

/* These two limits lie above the cap, and without it the input would take a gigabyte. */
#ifndef __SANITIZE_ADDRESS__
Test(limits, a_table_that_outgrows_memory_is_named_with_its_limit)
{
    refuses("held whole, and may have up to 134217728", "yes $(yes 0 | head -n 3000 | paste -sd,)",
            FIX_IMAGE " --quiet - out");
    refuses("held whole, and may have up to 100000000", "yes 1", FIX_SERIES " --missing -");
}
#endif

Test(limits, a_list_of_inputs_without_line_ends)
{
    refuses("File name too long", "tr '\\0' a < /dev/zero", "rsrc -r 8k --files-from - -o d");
}
