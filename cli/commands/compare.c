/* rsrc compare: the command line, and the outputs of each of its three forms. */
#include <errno.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "commands/commands.h"
#include "common/converter_options.h"
#include "common/path.h"
#include "common/progress.h"
#include "compare/comparison_report.h"
#include "compare/survey_plot.h"

static const char help[] =
    "usage: rsrc compare -r RATE [options] IN      libsamplerate (A) against rsrc (B)\n"
    "       rsrc compare [options] A B             two files at one rate\n"
    "       rsrc compare --tones --in-rate RATE -r RATE [options]\n"
    "\n"
    "  -r, --rate RATE         the rate to convert to, such as 48000 or 44.1k\n"
    "      --against NAME      libsamplerate's best (default), medium, fastest, linear or zoh\n" //
    CONVERTER_OPTIONS_HELP "      --tones             no file: measure every converter with tones\n"
    "      --in-rate RATE      the rate that --tones converts from\n"
    "      --align             take B's offset and gain out before subtracting\n"
    "      --passband HZ       the band for the second set of figures (default: where both\n"
    "                          converters are flat; for two files, 90% of Nyquist)\n"
    "      --fail-above DB     exit with 1 if the null is above DB, such as -100\n"
    "      --diff FILE         save B - A as audio\n"
    "      --plot FILE.svg     draw the spectra; with --tones, responses and sweeps\n"
    "      --salvage           read what can be read of a damaged file\n" COMMON_OPTIONS_HELP "\n"
    "The null is the energy of B - A over that of A, in dB: the lower, the more alike.\n"
    "\n"
    "  rsrc compare -r 48k --plot spectra.svg song.flac\n"
    "  rsrc compare --align --fail-above -90 before.wav after.wav\n"
    "  rsrc compare --tones --in-rate 96k -r 44.1k\n";

typedef struct request {
    common_options common;
    converter_options converter;
    meter_samplerate_converter against;
    const char *conversion_option;  /* one that was given and only applies to converting */
    const char *file_option;        /* likewise, to files */
    double rate, in_rate, passband; /* 0 if not given */
    double fail_above;              /* NaN if not given */
    bool tones, align, salvage;
    const char *plot_path, *diff_path;
    char **inputs;
    int input_count;
} request;

enum {
    OPTION_AGAINST = OPTION_OWN,
    OPTION_TONES,
    OPTION_TONES_IN_RATE,
    OPTION_ALIGN,
    OPTION_PASSBAND,
    OPTION_FAIL_ABOVE,
    OPTION_DIFF,
    OPTION_PLOT,
    OPTION_READ_DAMAGED,
};

static void take_option(request *self, int key, const char *value)
{
    switch (key) {
    case 'r':
        self->rate = parse_rate("--rate", value);
        break;
    case OPTION_AGAINST:
        self->against =
            (meter_samplerate_converter)parse_choice("--against", value, samplerate_choices);
        self->conversion_option = "--against";
        break;
    case OPTION_TONES:
        self->tones = true;
        break;
    case OPTION_TONES_IN_RATE:
        self->in_rate = parse_rate("--in-rate", value);
        break;
    case OPTION_ALIGN:
        self->align = true;
        self->file_option = "--align";
        break;
    case OPTION_PASSBAND:
        self->passband = parse_rate("--passband", value);
        self->file_option = "--passband";
        break;
    case OPTION_FAIL_ABOVE:
        self->fail_above = parse_number("--fail-above", value, -LEVEL_LIMIT_DB, LEVEL_LIMIT_DB);
        self->file_option = "--fail-above";
        break;
    case OPTION_DIFF:
        self->diff_path = value;
        self->file_option = "--diff";
        break;
    case OPTION_PLOT:
        self->plot_path = value;
        break;
    case OPTION_READ_DAMAGED:
        self->salvage = true;
        self->file_option = "--salvage";
        break;
    default:
        converter_option(&self->converter, key, value);
        self->conversion_option = "a choice of quality, phase or filter";
    }
}

static void parse(request *self, int argc, char **argv)
{
    static const struct option table[] = {
        {"rate", required_argument, NULL, 'r'},
        {"against", required_argument, NULL, OPTION_AGAINST},
        {"tones", no_argument, NULL, OPTION_TONES},
        {"in-rate", required_argument, NULL, OPTION_TONES_IN_RATE},
        {"align", no_argument, NULL, OPTION_ALIGN},
        {"passband", required_argument, NULL, OPTION_PASSBAND},
        {"fail-above", required_argument, NULL, OPTION_FAIL_ABOVE},
        {"diff", required_argument, NULL, OPTION_DIFF},
        {"plot", required_argument, NULL, OPTION_PLOT},
        {"salvage", no_argument, NULL, OPTION_READ_DAMAGED},
        CONVERTER_OPTIONS,
        COMMON_OPTIONS,
        {0},
    };
    for (int key; (key = next_option(argc, argv, table, help, &self->common)) != OPTIONS_END;) {
        take_option(self, key, optarg);
    }
    self->inputs = argv + optind;
    self->input_count = argc - optind;
}

static void check_form(const request *self)
{
    if (self->tones) {
        if (self->input_count > 0 || self->in_rate == 0 || self->rate == 0) {
            usage_error("--tones needs --in-rate and -r, and takes no file");
        }
        if (self->file_option != NULL) {
            usage_error("%s needs a file, and --tones has none", self->file_option);
        }
    } else if (self->in_rate != 0) {
        usage_error("--in-rate goes with --tones; a file says its own rate");
    } else if (self->input_count != (self->rate == 0 ? 2 : 1)) {
        usage_error("compare needs -r RATE and one file, or two files and no -r; see --help");
    } else if (self->rate == 0 && self->conversion_option != NULL) {
        usage_error("%s needs -r RATE and one file; two files are compared as they are",
                    self->conversion_option);
    } else if (self->rate == 0 && is_standard_stream(self->inputs[0]) &&
               is_standard_stream(self->inputs[1])) {
        usage_error("only one of A and B can be standard input");
    }
}

static file_type diff_type(const char *path)
{
    return *extension_of(path) == '\0' ? TYPE_WAV : type_of_path(path);
}

static void check_output_names(const request *self)
{
    const char *plot = self->plot_path, *diff = self->diff_path;
    if (plot != NULL && *extension_of(plot) != '\0' &&
        strcasecmp(extension_of(plot), ".svg") != 0) {
        usage_error("--plot writes SVG, so '%s' should end in .svg", plot);
    }
    if (diff != NULL && diff_type(diff) == TYPE_UNKNOWN) {
        usage_error("--diff cannot write '%s'; use .wav, .flac, .aiff, .caf or .w64", diff);
    }
    if (plot != NULL && diff != NULL &&
        (strcmp(plot, diff) == 0 || (output_is_stdout(plot) && output_is_stdout(diff)))) {
        usage_error("--plot and --diff cannot both go to '%s'", plot);
    }
}

/* `path` may be NULL. */
static bool spares_inputs(const request *self, const char *path)
{
    bool spared = true;
    for (int i = 0; path != NULL && spared && i < self->input_count; i++) {
        spared = output_spares_input(path, self->inputs[i]);
    }
    return spared;
}

static FILE *report_stream(const request *self)
{
    const bool taken = (self->plot_path != NULL && output_is_stdout(self->plot_path)) ||
                       (self->diff_path != NULL && output_is_stdout(self->diff_path));
    return taken ? stderr : stdout;
}

static bool run_tones(const request *self, const contender converters[SIDES], output_file *plot)
{
    survey results;
    if (!survey_run(&results, self->in_rate, self->rate, &self->converter.library) ||
        (plot != NULL && !survey_plot(&results, converters, plot))) {
        return false;
    }
    if (self->common.json) {
        survey_print_json(&results, report_stream(self));
    } else if (!self->common.quiet) {
        survey_print(&results, report_stream(self));
    }
    return true;
}

static bool choose_passband(const request *self, const pair *streams,
                            const contender converters[SIDES], double *passband)
{
    if (self->passband > streams->rate / 2) {
        return FAIL(NULL, "--passband %.15g is above the Nyquist frequency, %.15g Hz",
                    self->passband, streams->rate / 2);
    }
    if (self->passband == 0 && pair_is_conversion(streams)) {
        return find_shared_passband(converters, pair_input_rate(streams), streams->rate, passband);
    }
    *passband = self->passband > 0 ? self->passband : METER_FLAT_BAND * streams->rate / 2;
    return true;
}

static audio_writer *open_diff(const request *self, const pair *streams)
{
    const audio_format *input = audio_reader_format(streams->sides[SIDE_A].reader);
    const file_type type = diff_type(self->diff_path);
    const writer_options options = {
        .format = {.type = type,
                   .encoding = type == TYPE_FLAC ? ENCODING_S24 : ENCODING_F32,
                   .channels = streams->channels,
                   .rate = streams->rate,
                   .has_channel_mask = input->has_channel_mask,
                   .channel_mask = input->channel_mask},
        .length = UNKNOWN_LENGTH,
        .gain = 1,
        .dither = DITHER_NONE,
        .force = self->common.force,
    };
    return audio_writer_open(self->diff_path, &options);
}

/* An empty file must not pass for a perfect copy of one that is not. */
static bool has_overlap(const comparison *result)
{
    const pair_side *a = &result->streams->sides[SIDE_A], *b = &result->streams->sides[SIDE_B];
    return result->frames > 0 || a->length == b->length || pair_is_conversion(result->streams) ||
           FAIL(a->length == 0 ? a->name : b->name,
                "has no frames, so there is nothing to compare");
}

static bool finish_diff(audio_writer *writer, const char *path, bool whole)
{
    if (writer == NULL || !whole) {
        audio_writer_discard(writer);
        return whole;
    }
    if (audio_writer_clipped(writer) > 0) {
        report_warning(path, "the difference is clipped; a .wav file would hold it");
    }
    return audio_writer_commit(writer);
}

static bool run_pair(const request *self, pair *streams, const contender converters[SIDES],
                     output_file *plot, double *null_db)
{
    comparison_options options = {.align = self->align, .with_spectra = plot != NULL};
    if (!choose_passband(self, streams, converters, &options.passband) ||
        (self->diff_path != NULL &&
         (options.difference_writer = open_diff(self, streams)) == NULL)) {
        return false;
    }
    comparison result;
    if (!self->common.quiet) {
        progress_begin(1);
    }
    bool ok = comparison_run(&result, streams, &options) && has_overlap(&result);
    progress_end();
    if (ok && plot != NULL && !comparison_plot(&result, output_stream(plot))) {
        ok = FAIL(output_name(plot), "cannot write the plot: %s", strerror(errno));
    }
    ok = finish_diff(options.difference_writer, self->diff_path, ok);
    if (ok) {
        const tally all = difference_overall(&result.difference, BAND_FULL);
        *null_db = tally_null_db(&all);
        if (self->common.json) {
            comparison_print_json(&result, report_stream(self));
        } else if (!self->common.quiet) {
            comparison_print(&result, report_stream(self));
        }
    }
    comparison_free(&result);
    return ok;
}

static bool run_files(const request *self, const contender converters[SIDES], output_file *plot,
                      double *null_db)
{
    const reader_options reading = {.salvage = self->salvage, .rewindable = self->align};
    pair streams = {0};
    const bool opened =
        self->rate == 0
            ? pair_open_files(&streams, self->inputs[0], self->inputs[1], &reading)
            : pair_open_conversions(&streams, self->inputs[0], &reading, converters, self->rate);
    const bool ok = opened && run_pair(self, &streams, converters, plot, null_db);
    pair_close(&streams);
    return ok;
}

static bool run(const request *self)
{
    const contender converters[SIDES] = {samplerate_contender(self->against),
                                         rsrc_contender(&self->converter.library)};
    output_file *plot = NULL;
    if (!spares_inputs(self, self->plot_path) || !spares_inputs(self, self->diff_path) ||
        (self->plot_path != NULL &&
         (plot = output_open(self->plot_path, self->common.force)) == NULL)) {
        return false;
    }
    double null_db = NAN;
    if (!(self->tones ? run_tones(self, converters, plot)
                      : run_files(self, converters, plot, &null_db))) {
        output_discard(plot);
        return false;
    }
    if (plot != NULL && !output_commit(plot)) {
        return false;
    }
    if (null_db > self->fail_above) {
        fflush(stdout); /* the verdict belongs after the figures */
        return FAIL(self->inputs[self->input_count - 1],
                    "the null is %.2f dB, above the limit of %g", null_db, self->fail_above);
    }
    return true;
}

exit_status compare_command(int argc, char **argv)
{
    request self = {.against = METER_SAMPLERATE_BEST, .fail_above = NAN};
    parse(&self, argc, argv);
    check_form(&self);
    check_output_names(&self);
    const bool ok = converter_options_finish(&self.converter) && run(&self);
    converter_options_free(&self.converter);
    return ok ? EXIT_DONE : EXIT_FAILED;
}
