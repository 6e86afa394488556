/* Image files, through `rsrc pixelfix`. ffmpeg is the independent encoder and decoder. */
#include "common/bytes.h"
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void set_up(void)
{
    enter_scratch_folder();
    run_ok("printf 'x,y\\n2,2\\n' > corner.csv");
}

TestSuite(image, .init = set_up, .fini = leave_scratch_folder);

#define FFMPEG "ffmpeg -v error -nostdin -y "
#define FIX    "rsrc pixelfix --quiet -f --defects corner.csv "
#define LOUD   "rsrc pixelfix -f --defects corner.csv "

enum { SIDE = 11, WINDOW = 5 };

/* Only the colours of the 5 x 5 pixels at the top left may differ, and the middle one is dead. */
static void assert_only_window_changed(const char *before, const char *after)
{
    run_ok(FFMPEG "-i %s -i %s -map 0 -f rawvideo -pix_fmt rgba64le a.raw -map 1 -f rawvideo "
                  "-pix_fmt rgba64le b.raw",
           before, after);
    size_t size = 0;
    char *a = read_file("a.raw", &size);
    cr_assert_eq(size, (size_t)SIDE * SIDE * 8);
    char *b = read_file("b.raw", &size);
    cr_assert_eq(size, (size_t)SIDE * SIDE * 8);
    size_t changed = 0;
    for (size_t pixel = 0; pixel < (size_t)SIDE * SIDE; pixel++) {
        const bool inside = pixel % SIDE < WINDOW && pixel / SIDE < WINDOW;
        const bool same = memcmp(a + 8 * pixel, b + 8 * pixel, 6) == 0;
        cr_assert(inside || same, "%s: pixel %zu changed", after, pixel);
        cr_assert_arr_eq(a + 8 * pixel + 6, b + 8 * pixel + 6, 2, "%s: alpha changed", after);
        changed += !same;
    }
    cr_assert_gt(changed, 8, "%s", after);
    cr_assert_arr_eq(b + (size_t)8 * (2 * SIDE + 2), "\0\0\0\0\0\0", 6, "%s", after);
    free(a);
    free(b);
}

static void write_noise(void)
{
    uint8_t bytes[SIDE * SIDE * 8];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)(90 + i * i % 67);
    }
    write_file("noise.raw", bytes, sizeof bytes);
}

Test(image, every_layout_keeps_its_depth_its_alpha_and_the_pixels_outside)
{
    static const char *const kinds[][2] = {
        {"gray", "png"},     {"gray16be", "png"}, {"ya8", "png"},   {"ya16be", "png"},
        {"rgb24", "png"},    {"rgb48be", "png"},  {"rgba", "png"},  {"rgba64be", "png"},
        {"gray", "pgm"},     {"gray16be", "pgm"}, {"rgb24", "ppm"}, {"rgb48be", "ppm"},
        {"rgba64be", "pam"}, {"ya8", "pam"},
    };
    write_noise();
    byte_buffer outputs = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        char output[64];
        snprintf(output, sizeof output, " -pix_fmt %s %s.%s", kinds[i][0], kinds[i][0],
                 kinds[i][1]);
        put_text(&outputs, output);
    }
    put_terminated(&outputs, "");
    run_ok(FFMPEG "-f rawvideo -pix_fmt rgba64le -s 11x11 -i noise.raw %s", (char *)outputs.bytes);
    free(outputs.bytes);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        char in[32];
        char out[32];
        snprintf(in, sizeof in, "%s.%s", kinds[i][0], kinds[i][1]);
        snprintf(out, sizeof out, "out-%s.%s", kinds[i][0], kinds[i][1]);
        run_ok(FIX "%s %s", in, out);
        assert_only_window_changed(in, out);
        const bool png = strcmp(kinds[i][1], "png") == 0;
        run_ok("cmp -n %d %s %s", png ? 33 : 13, in, out); /* the header */
    }
}

Test(image, interlacing_and_other_formats_and_pipes_give_the_same_pixels)
{
    write_noise();
    run_ok(FFMPEG
           "-f rawvideo -pix_fmt rgb48le -s 11x11 -i noise.raw -flags +ildct adam7.png in.ppm");
    run_ok(FIX "adam7.png out.png; " FIX "adam7.png a.ppm; cat in.ppm | " FIX "- - | cmp - a.ppm");
    run_prints("1", "od -An -tu1 -j28 -N1 out.png | tr -d ' '");
    assert_only_window_changed("adam7.png", "out.png");
    run_ok(FIX "<(cat in.ppm) b.png");
    assert_only_window_changed("in.ppm", "b.png");
}

Test(image, plain_pnm_keeps_its_comments_and_its_range)
{
    run_ok("printf 'P2 # made here\\n4 3\\n# ten bits\\n1023\\n0 0 0 0\\n0 0 0 0 0 0 0 0' > a.pgm");
    run_prints("P2\n# made here\n# ten bits\n4 3\n1023\n0 0 0 0\n0 0 0 0\n0 0 0 0", FIX "a.pgm -");
    run_ok("printf 'P2 8 3 15 %%s' \"$(yes '15 15 15 15 15 15 15 5' | head -3)\" > b.pgm");
    run_ok(FIX "b.pgm b.png");
    run_prints("255 85", FFMPEG "-i b.png -f rawvideo - | od -An -tu1 -j6 -N2 | xargs");
    run_prints("P2 3 3 255 255 255 255 255 255 255 255 255 0",
               "printf 'P1 3 3 000 000 000' | " FIX "- - | xargs");
}

static void put_chunk(byte_buffer *png, const char *name, const void *data, size_t size)
{
    put_integer(png, size, 4, BIG);
    put_text(png, name);
    put_bytes(png, data, size);
    put_integer(png, crc32(0, png->bytes + png->size - size - 4, (uInt)size + 4), 4, BIG);
}

static void put_deflated_chunk(byte_buffer *png, const char *name, const char *prefix,
                               size_t prefix_size, const uint8_t *data, size_t size)
{
    uint8_t packed[1024];
    uLongf packed_size = sizeof packed - prefix_size;
    memcpy(packed, prefix, prefix_size);
    cr_assert_eq(compress(packed + prefix_size, &packed_size, data, size), Z_OK);
    put_chunk(png, name, packed, prefix_size + packed_size);
}

/* A flat 8-bit image of one channel, between two runs of chunks, which it frees. */
static void write_png(const char *path, uint32_t side, uint8_t colour_type, uint8_t value,
                      byte_buffer early, byte_buffer late)
{
    byte_buffer png = {0};
    put_text(&png, "\x89PNG\r\n\x1a\n");
    uint8_t header[13] = {[8] = 8, [9] = colour_type};
    store_integer(header, side, 4, BIG);
    store_integer(header + 4, side, 4, BIG);
    put_chunk(&png, "IHDR", header, sizeof header);
    put_bytes(&png, early.bytes, early.size);
    uint8_t rows[SIDE * (SIDE + 1)];
    for (size_t i = 0; i < sizeof rows; i++) {
        rows[i] = i % (SIDE + 1) == 0 ? 0 : value;
    }
    put_deflated_chunk(&png, "IDAT", "", 0, rows, sizeof rows);
    put_bytes(&png, late.bytes, late.size);
    put_chunk(&png, "IEND", "", 0);
    write_file(path, png.bytes, png.size);
    free(png.bytes);
    free(early.bytes);
    free(late.bytes);
}

static const byte_buffer NONE = {0};

static byte_buffer chunk_of(const char *name, const char *data, size_t size)
{
    byte_buffer chunk = {0};
    put_chunk(&chunk, name, data, size);
    return chunk;
}

/* An ICC profile with one tag, the grey curve. */
static byte_buffer profile_with(const char *curve, size_t size)
{
    uint8_t profile[200] = {[131] = 1, 'k', 'T', 'R', 'C', [139] = 144, [143] = (uint8_t)size};
    memcpy(profile + 144, curve, size);
    byte_buffer chunk = {0};
    put_deflated_chunk(&chunk, "iCCP", "mine\0", 6, profile, 144 + size);
    return chunk;
}

Test(image, the_profile_and_other_chunks_are_kept_byte_for_byte)
{
    byte_buffer early = profile_with("curv\0\0\0\0\0\0\0\0", 12);
    put_chunk(&early, "pHYs", "\0\0\x0b\x13\0\0\x0b\x13\1", 9);
    put_chunk(&early, "bKGD", "\0\7", 2);
    put_chunk(&early, "prVt", "private", 7);
    const byte_buffer late = chunk_of("tEXt", "Title\0After the pixels", 22);
    write_png("in.png", SIDE, 0, 100, early, late);
    run_ok(FIX "in.png out.png");
    run_ok("cmp -n %zu in.png out.png", 33 + early.size);
    run_ok("cmp <(tail -c %zu in.png) <(tail -c %zu out.png)", late.size + 12, late.size + 12);
    assert_contains(run(LOUD "in.png out.pgm").err, "colour profile and other chunks are left out");
}

Test(image, a_palette_and_its_transparency_are_expanded)
{
    byte_buffer early = chunk_of("PLTE", "\0\0\0\x60\x70\x80", 6);
    put_chunk(&early, "tRNS", "\xff\x40", 2);
    put_chunk(&early, "bKGD", "\0", 1);
    write_png("in.png", SIDE, 3, 1, early, NONE);
    assert_contains(run(LOUD "in.png out.png").err, "would not fit the new pixels: bKGD");
    run_prints("0 0 0 64 96 112 128 64",
               FFMPEG "-i out.png -f rawvideo - | od -An -v -tu1 -w4 | sed -n '25p;$p' | xargs");
}

static void assert_gamma(byte_buffer chunks, const char *gamma)
{
    write_png("in.png", SIDE, 0, 100, chunks, NONE);
    run_prints(gamma, FIX "--json in.png out.png | jq -r .gamma");
    run_ok(FIX "--gamma %s in.png told.png; cmp out.png told.png", gamma);
}

Test(image, the_curve_comes_from_the_file)
{
    assert_gamma(NONE, "srgb");
    assert_gamma(chunk_of("gAMA", "\0\0\xb1\x8f", 4), "srgb"); /* 1/2.2 */
    assert_gamma(chunk_of("gAMA", "\0\1\x86\xa0", 4), "1");
    assert_gamma(chunk_of("cICP", "\1\x08\0\1", 4), "1");
    assert_gamma(profile_with("curv\0\0\0\0\0\0\0\1\1\xcd", 14), "1.8");
    assert_gamma(profile_with("curv\0\0\0\0\0\0\0\3\0\0\x40\0\xff\xff", 18), "2");
    assert_gamma(profile_with("para\0\0\0\0\0\3\0\0\0\2\x66\x66\0\0\xf2\xa7\0\0\x0d\x59", 24),
                 "srgb");
    write_png("pq.png", SIDE, 0, 100, chunk_of("cICP", "\x09\x10\0\1", 4), NONE);
    assert_contains(run(LOUD "pq.png out.png").err, "cICP chunk is not understood");
}

Test(image, broken_and_oversized_files_are_named_and_leave_no_output)
{
    write_png("good.png", SIDE, 0, 100, NONE, NONE);
    write_png("huge.png", 20000, 0, 100, NONE, NONE);
    write_png("moving.png", SIDE, 0, 100, chunk_of("acTL", "\0\0\0\2\0\0\0\0", 8), NONE);
    run_ok("head -c 50 good.png > cut.png; cat good.png good.png > two.png; : > empty.png;"
           "{ head -c 29 good.png; printf 1234; tail -c +34 good.png; } > crc.png;"
           "echo hello > text.png; printf 'P5 4 4 255 abc' > cut.pgm; printf 'P5 x' > bad.pgm;"
           "printf 'P5 70000 1 255 ' > wide.pgm; printf 'P2 3 3 9 1 2 10' > over.pgm;"
           "printf 'P5 0 3 255 ' > flat.pgm; printf 'P5 3 3 70000 ' > deep.pgm; mkdir folder");
    static const char *const cases[][2] = {
        {"cut.png", "cut.png: broken PNG: the file is cut short"},
        {"crc.png", "crc.png: broken PNG: IHDR: CRC error"},
        {"huge.png",
         "20000 x 20000 pixels is too large; the limit is 65535 on a side and 134217728"},
        {"moving.png", "animated"},
        {"two.png", "more than one image"},
        {"empty.png", "empty.png: the file is empty"},
        {"text.png", "text.png: not a PNG or PNM image"},
        {"absent.png", "absent.png: cannot open"},
        {"folder", "folder: "},
        {"cut.pgm", "cut.pgm: broken PNM: the file is cut short"},
        {"bad.pgm", "where the width should be"},
        {"wide.pgm", "70000 x 1 pixels is too large"},
        {"over.pgm", "above the stated largest value"},
        {"flat.pgm", "no pixels"},
        {"deep.pgm", "from 1 to 65535"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run_says(1, cases[i][1], FIX "%s out.png", cases[i][0]);
        cr_assert(!file_exists("out.png"));
    }
    run_says(1, "an image is written as .png", FIX "good.png out.jpg");
    run_says(1, "cannot hold the image's colours", "echo P3 3 3 99 {1..27} | " FIX "- out.pgm");
    run_says(1, "/dev/full", FIX "good.png /dev/full");
}
