/* rsrc pixelfix: the command line. */
#include "commands/commands.h"
#include "common/memory.h"
#include "common/path.h"
#include "pixelfix/kernel.h"
#include "pixelfix/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// clang-format off
static const char help[] =
    "usage: rsrc pixelfix --missing ROWS --bandwidth HZ [options] IN OUT\n"
    "       rsrc pixelfix --defects FILE [options] IN OUT\n"
    "\n"
    "Hides the dead elements of an output device by adjusting their neighbours.\n"
    "To fill in a lost measurement, use `rsrc nonuniform`.\n"
    "\n"
    "A series (CSV or raw):\n"
    "      --missing ROWS      data rows counted from 0, as in 50,300-302; or a file of them\n"
    "      --bandwidth HZ      the device's cutoff; a table without times has a rate of 1\n"
    "      --kernel FILE       its impulse response instead, or a filter from `rsrc design`\n"
    "      --neighbours N      the rows to adjust, half on each side (default 20); or --neighbors\n"
    "      --method M          optimal (default), sinc or alternating\n"
    "\n"
    "An image (PNG, PNM or a CSV matrix):\n"
    "      --defects FILE      a mask, or a table of x,y[,channel,level] from 0,0 at top left\n"
    "      --distance LENGTH   from the eye to the display: 500mm (default), 2m, 5ft\n"
    "      --pitch LENGTH      from pixel to pixel (default 0.25mm); or --dpi N\n"
    "      --luminance Y       that the eye is adapted to, in cd/m2 (default 11)\n"
    "      --window N          the side of the square to adjust: odd, 3 to 15 (default 5)\n"
    "      --method M          optimal (default) or stencil\n"
    "      --gamma G           srgb, linear or a power (default: as the file says, or srgb)\n"
    "      --white V           the largest value in a matrix (default 1, in linear light)\n"
    "      --preview FILE      a picture of before and after, sharp and as the eye sees it\n"
    "\n"
    TABLE_COMMAND_OPTIONS_HELP
    "\n"
    "Examples:\n"
    "  rsrc pixelfix --missing 50,300 --bandwidth 350 --neighbours 20 in.csv out.csv\n"
    "  rsrc pixelfix --defects dead.csv --distance 5ft --dpi 72 in.png out.png\n"
    "  rsrc pixelfix --defects mask.png --distance 3m --pitch 1.5mm -o fixed frames\n";
// clang-format on

enum {
    OPTION_MISSING = OPTION_OWN, /* from here, for a series */
    OPTION_BANDWIDTH,
    OPTION_KERNEL,
    OPTION_NEIGHBOURS,
    OPTION_DEFECTS, /* from here, for an image */
    OPTION_DISTANCE,
    OPTION_PITCH,
    OPTION_DPI,
    OPTION_LUMINANCE,
    OPTION_WINDOW,
    OPTION_GAMMA,
    OPTION_WHITE,
    OPTION_PREVIEW,
    OPTION_METHOD, /* for both */
};

static const struct option option_table[] = {
    {"missing", required_argument, NULL, OPTION_MISSING},
    {"bandwidth", required_argument, NULL, OPTION_BANDWIDTH},
    {"kernel", required_argument, NULL, OPTION_KERNEL},
    {"neighbours", required_argument, NULL, OPTION_NEIGHBOURS},
    {"neighbors", required_argument, NULL, OPTION_NEIGHBOURS},
    {"defects", required_argument, NULL, OPTION_DEFECTS},
    {"distance", required_argument, NULL, OPTION_DISTANCE},
    {"pitch", required_argument, NULL, OPTION_PITCH},
    {"dpi", required_argument, NULL, OPTION_DPI},
    {"luminance", required_argument, NULL, OPTION_LUMINANCE},
    {"window", required_argument, NULL, OPTION_WINDOW},
    {"gamma", required_argument, NULL, OPTION_GAMMA},
    {"white", required_argument, NULL, OPTION_WHITE},
    {"preview", required_argument, NULL, OPTION_PREVIEW},
    {"method", required_argument, NULL, OPTION_METHOD},
    TABLE_COMMAND_OPTIONS,
    {0},
};

enum { MICRONS_PER_INCH = 25400, MICRONS_PER_FOOT = 12 * MICRONS_PER_INCH };

typedef struct request {
    table_command command;
    const char *series_option; /* the name of one that was given, if any */
    const char *image_option;
    const char *method;

    series_settings series;
    const char **missing; /* each --missing */
    size_t missing_count;
    const char *kernel_path;

    frame_settings frame;
    const char *defects_path;
    double distance; /* microns */
    double pitch;
    int pitch_key;
    double luminance;
} request;

static double parse_microns(const char *option, const char *text)
{
    static const choice units[] = {
        {"um", 1},
        {"\u00b5m", 1},
        {"\u03bcm", 1},
        {"mm", 1000},
        {"cm", 10000},
        {"m", 1000000},
        {"in", MICRONS_PER_INCH},
        {"inch", MICRONS_PER_INCH},
        {"inches", MICRONS_PER_INCH},
        {"\"", MICRONS_PER_INCH},
        {"ft", MICRONS_PER_FOOT},
        {"foot", MICRONS_PER_FOOT},
        {"feet", MICRONS_PER_FOOT},
        {"'", MICRONS_PER_FOOT},
        {0},
    };
    char *end = NULL;
    const double count = strtod(text, &end);
    const choice *unit = find_choice(units, end + strspn(end, " "));
    if (unit == NULL || !(count > 0 && isfinite(count))) {
        usage_error("%s: '%s' is not a length; write a number above 0 and um, mm, cm, m, in or ft",
                    option, text);
    }
    return count * unit->value;
}

static double parse_gamma(const char *text)
{
    static const choice curves[] = {{"srgb", 0}, {"linear", 1}, {0}};
    if (text[0] != '\0' && strchr("0123456789.-", text[0]) != NULL) {
        return parse_number("--gamma", text, 0.1, 10);
    }
    return parse_choice("--gamma", text, curves);
}

static void take_series_option(request *r, int key, const char *value)
{
    if (key == OPTION_MISSING) {
        r->missing[r->missing_count++] = value;
    } else if (key == OPTION_BANDWIDTH) {
        r->series.bandwidth = parse_frequency("--bandwidth", value);
    } else if (key == OPTION_KERNEL) {
        r->kernel_path = value;
    } else {
        r->series.library.neighbours =
            (unsigned)parse_integer("--neighbours", value, 2, RSRC_SERIES_MAX_NEIGHBOURS);
        if (r->series.library.neighbours % 2 != 0) {
            usage_error("--neighbours: %s is odd, and half of them go on each side", value);
        }
    }
}

static void take_image_option(request *r, int key, const char *value)
{
    rsrc_display_options *library = &r->frame.library;
    switch (key) {
    case OPTION_DEFECTS:
        if (r->defects_path != NULL) {
            usage_error("give --defects once, with every defect in one file");
        }
        r->defects_path = value;
        break;
    case OPTION_DISTANCE:
        r->distance = parse_microns("--distance", value);
        break;
    case OPTION_PITCH:
    case OPTION_DPI:
        if (r->pitch_key != 0 && r->pitch_key != key) {
            usage_error("--pitch and --dpi say the same thing; give one of them");
        }
        r->pitch_key = key;
        r->pitch = key == OPTION_PITCH ? parse_microns("--pitch", value)
                                       : MICRONS_PER_INCH / parse_number("--dpi", value, 0.01, 1e5);
        break;
    case OPTION_LUMINANCE:
        r->luminance = parse_number("--luminance", value, 0.01, 1e5);
        break;
    case OPTION_WINDOW:
        library->window = (unsigned)parse_integer("--window", value, 3, RSRC_DISPLAY_MAX_WINDOW);
        if (library->window % 2 == 0) {
            usage_error("--window: %s is even, and the defect must be in the middle", value);
        }
        break;
    case OPTION_GAMMA:
        library->gamma = parse_gamma(value);
        r->frame.gamma_given = true;
        break;
    case OPTION_WHITE:
        library->white = parse_number("--white", value, 1e-30, 1e30);
        break;
    default:
        r->frame.preview_path = value;
    }
}

static void read_options(request *r, int argc, char **argv)
{
    for (int key;
         (key = next_option(argc, argv, option_table, help, &r->command.common)) != OPTIONS_END;) {
        const struct option *row = option_table;
        while (row->val != key) {
            row++;
        }
        if (key == OPTION_METHOD) {
            r->method = optarg;
        } else if (key >= OPTION_MISSING && key < OPTION_DEFECTS) {
            r->series_option = row->name;
            take_series_option(r, key, optarg);
        } else if (key >= OPTION_DEFECTS && key < OPTION_METHOD) {
            r->image_option = row->name;
            take_image_option(r, key, optarg);
        } else {
            table_command_option(&r->command, key, optarg);
        }
    }
    if (r->series_option != NULL && r->image_option != NULL) {
        usage_error("--%s is for a series and --%s for an image; they do not go together",
                    r->series_option, r->image_option);
    }
    if (r->missing_count == 0 && r->defects_path == NULL) {
        usage_error("say what is broken: --missing ROWS for a series, or --defects FILE for an "
                    "image; see --help");
    }
}

static bool is_batch(const request *r)
{
    return r->command.batch.output_dir != NULL;
}

/* False if OUT would replace a file that an option names. */
static bool spares(const request *r, char **operands, const char *path)
{
    if (is_batch(r)) {
        return true;
    }
    if (is_standard_stream(path) && is_standard_stream(operands[0])) {
        usage_error("only one of the inputs can be standard input");
    }
    return output_spares_input(operands[1], path);
}

static exit_status run_on_series(request *r, int count, char **operands)
{
    static const choice methods[] = {{"optimal", RSRC_SERIES_OPTIMAL},
                                     {"sinc", RSRC_SERIES_SINC},
                                     {"alternating", RSRC_SERIES_ALTERNATING},
                                     {0}};
    series_settings *series = &r->series;
    series->library.method = (rsrc_series_method)parse_choice("--method", r->method, methods);
    const bool needs_bandwidth =
        r->kernel_path == NULL || series->library.method == RSRC_SERIES_SINC;
    if (needs_bandwidth && series->bandwidth == 0) {
        usage_error("give --bandwidth, the cutoff of the filter that follows the device%s",
                    series->library.method == RSRC_SERIES_SINC ? "" : ", or its --kernel");
    }
    if (!needs_bandwidth && series->bandwidth > 0) {
        report_warning(NULL, "--kernel takes the place of --bandwidth, which is ignored");
        series->bandwidth = 0;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < r->missing_count; i++) {
        ok = (is_row_list(r->missing[i]) || spares(r, operands, r->missing[i])) &&
             missing_rows_add(&series->missing, r->missing[i]);
    }
    double *kernel = NULL;
    if (ok && r->kernel_path != NULL && (ok = spares(r, operands, r->kernel_path))) {
        kernel = kernel_load(&series->library, r->kernel_path);
        ok = kernel != NULL;
    }
    r->command.work = fix_series;
    r->command.settings = series;
    const exit_status status = ok ? run_table_command(&r->command, count, operands) : EXIT_FAILED;
    free(kernel);
    free(series->missing.rows);
    return status;
}

/* For files that need not exist yet. */
static bool is_one_place(const char *a, const char *b)
{
    char *folder_a = format_text("%.*s.", folder_length(a), a);
    char *folder_b = format_text("%.*s.", folder_length(b), b);
    struct stat status_a;
    struct stat status_b;
    const bool same = stat(folder_a, &status_a) == 0 && stat(folder_b, &status_b) == 0 &&
                      same_file(&status_a, &status_b) &&
                      strcmp(a + folder_length(a), b + folder_length(b)) == 0;
    free(folder_a);
    free(folder_b);
    return same;
}

static bool preview_is_safe(const request *r, char **operands)
{
    const char *path = r->frame.preview_path;
    if (is_batch(r)) {
        usage_error("--preview shows one image, so it does not go with -o");
    }
    if (is_one_place(path, operands[1]) ||
        (output_is_stdout(path) && (r->command.common.json || output_is_stdout(operands[1])))) {
        usage_error("--preview needs a file of its own");
    }
    return output_spares_input(path, operands[0]) && output_spares_input(path, r->defects_path);
}

static exit_status run_on_frames(request *r, int count, char **operands)
{
    static const choice methods[] = {
        {"optimal", RSRC_DISPLAY_OPTIMAL}, {"stencil", RSRC_DISPLAY_STENCIL}, {0}};
    frame_settings *frame = &r->frame;
    frame->library.method = (rsrc_display_method)parse_choice("--method", r->method, methods);
    frame->blur = rsrc_eye_blur(r->distance, r->pitch, r->luminance);
    if (!(frame->blur >= 0.01 && frame->blur <= 1000)) {
        usage_error("the distance is %.3g pixels, at which the eye would blur over %.3g of them; "
                    "check the units of --distance and --pitch",
                    r->distance / r->pitch, frame->blur);
    }
    if (r->command.table.raw_values > 0) {
        usage_error("--raw is for a series");
    }
    const bool ok = (frame->preview_path == NULL || preview_is_safe(r, operands)) &&
                    spares(r, operands, r->defects_path) &&
                    defects_read(&frame->defects, r->defects_path);
    r->command.work = fix_frame;
    r->command.settings = frame;
    r->command.takes_images = true;
    const exit_status status = ok ? run_table_command(&r->command, count, operands) : EXIT_FAILED;
    defects_free(&frame->defects);
    return status;
}

exit_status pixelfix_command(int argc, char **argv)
{
    request r = {.command.name = "pixelfix",
                 .method = "optimal",
                 .series.library = RSRC_SERIES_OPTIONS_INIT,
                 .missing = allocate((size_t)argc, sizeof(const char *)),
                 .frame.library = RSRC_DISPLAY_OPTIONS_INIT,
                 .distance = 500e3,
                 .pitch = 250,
                 .luminance = RSRC_EYE_LUMINANCE};
    r.series.library.neighbours = RSRC_SERIES_DEFAULT_NEIGHBOURS;
    read_options(&r, argc, argv);
    const int count = argc - optind;
    check_operands(&r.command.batch, &r.command.common, count, argv + optind);
    const exit_status status = r.defects_path != NULL ? run_on_frames(&r, count, argv + optind)
                                                      : run_on_series(&r, count, argv + optind);
    free(r.missing);
    return status;
}
