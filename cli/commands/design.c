/* rsrc design: makes a filter from a specification, or describes one that exists. */
#include "commands/commands.h"
#include "common/converter_options.h"
#include "common/memory.h"
#include "common/output.h"
#include "design/figure.h"
#include "design/summary.h"
#include "design/tradeoff.h"
#include "filter_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char help[] =
    "usage: rsrc design [options] [OUT]        design a filter for `rsrc --filter`\n"
    "       rsrc design --show FILE|PRESET     describe one; presets are low, medium, high, max\n"
    "       rsrc design --tradeoff [options]   memory against multiplies, for every method\n"
    "\n"
    "Give both edges and both levels for the lowest order that meets them, or an order and up to\n"
    "three of the four. Edges are shares of the lower Nyquist frequency. OUT defaults to stdout.\n"
    "\n"
    "      --pass-edge F       where the passband ends, such as 0.9\n"
    "      --stop-edge F       where the stopband begins; above 1, some aliasing is let through\n"
    "      --ripple DB         in the passband, from top to bottom\n"
    "      --attenuation DB    in the stopband\n"
    "      --order N           poles, 1 to 64\n"
    "      --family NAME       elliptic (default), butterworth, chebyshev1, chebyshev2, "
    "equiripple\n"
    "      --zero-pairs N      equiripple only; fewer make the stopband fall away faster\n"
    "      --spline K          the shortest piecewise polynomial of order K, 0 to 6, instead of\n"
    "                          poles; needs both edges and both levels\n"
    "      --two-stage         with --spline: a short spline and a fixed filter\n"
    "      --phase P           minimum (causal; the default), or linear (two-sided; the default\n"
    "                          for a preset)\n"
    "      --unity-dc          a gain of 1 at 0 Hz, not at the top of the ripple\n"
    "      --plot FILE.svg     draw magnitude, group delay and impulse response, or the tradeoff\n"
    "      --channels N        count multiplies for N channels (default 2)\n"
    "  -f, --force             replace an existing output\n"
    "      --json              describe the filter as one JSON line\n"
    "      --quiet             do not describe a new filter\n"
    "  -h, --help              this text; --version, --jobs and --verbose are as in rsrc(1)\n"
    "\n"
    "Examples:\n"
    "  rsrc design --pass-edge 0.9 --stop-edge 1 --ripple 0.01 --attenuation 120 my.filter\n"
    "  rsrc design --family butterworth --order 8 --pass-edge 0.7 --phase linear soft.filter\n"
    "  rsrc design --show high --phase minimum --plot high.svg\n"
    "  rsrc design --spline 3 --pass-edge 0.8 --stop-edge 1 --ripple 0.1 --attenuation 96 "
    "s.filter\n"
    "  rsrc design --tradeoff --pass-edge 0.5 --stop-edge 1.5 --ripple 1 --attenuation 40\n"
    "  rsrc -r 48k --filter my.filter in.wav out.wav\n";

enum {
    OPTION_SHOW = OPTION_OWN,
    OPTION_PLOT,
    OPTION_CHANNELS,
    OPTION_PASS_EDGE,
    OPTION_STOP_EDGE,
    OPTION_RIPPLE,
    OPTION_ATTENUATION,
    OPTION_ORDER,
    OPTION_FAMILY,
    OPTION_ZERO_PAIRS,
    OPTION_UNITY_DC,
    OPTION_SPLINE,
    OPTION_TWO_STAGE,
    OPTION_TRADEOFF,
};

static const struct option option_table[] = {
    {"show", required_argument, NULL, OPTION_SHOW},
    {"plot", required_argument, NULL, OPTION_PLOT},
    {"channels", required_argument, NULL, OPTION_CHANNELS},
    {"phase", required_argument, NULL, OPTION_PHASE},
    {"pass-edge", required_argument, NULL, OPTION_PASS_EDGE},
    {"stop-edge", required_argument, NULL, OPTION_STOP_EDGE},
    {"ripple", required_argument, NULL, OPTION_RIPPLE},
    {"attenuation", required_argument, NULL, OPTION_ATTENUATION},
    {"order", required_argument, NULL, OPTION_ORDER},
    {"family", required_argument, NULL, OPTION_FAMILY},
    {"zero-pairs", required_argument, NULL, OPTION_ZERO_PAIRS},
    {"unity-dc", no_argument, NULL, OPTION_UNITY_DC},
    {"spline", required_argument, NULL, OPTION_SPLINE},
    {"two-stage", no_argument, NULL, OPTION_TWO_STAGE},
    {"tradeoff", no_argument, NULL, OPTION_TRADEOFF},
    COMMON_OPTIONS,
    {0},
};

typedef struct request {
    common_options common;
    rsrc_filter_spec spec;
    bool spec_given; /* any of it but the phase */
    bool phase_given;
    bool spline;
    unsigned spline_order;
    bool two_stage;
    bool tradeoff;
    unsigned channels;
    const char *shown; /* NULL when designing */
    const char *path;  /* NULL unless one filter is designed */
    const char *plot_path;
} request;

static rsrc_family parse_family(const char *text)
{
    choice families[RSRC_FAMILY_EQUIRIPPLE + 1] = {0};
    for (size_t i = 0; i + 1 < COUNT_OF(families); i++) {
        const rsrc_family family = (rsrc_family)(RSRC_FAMILY_ELLIPTIC + i);
        families[i] = (choice){rsrc_family_name(family), (int)family};
    }
    return (rsrc_family)parse_choice("--family", text, families);
}

/* The library checks the range, but would take 0 for a figure left open. */
static double parse_figure(const char *option, const char *text, rsrc_filter_status range)
{
    char *rest = NULL;
    const double figure = strtod(text, &rest);
    const bool in_decibels = range == RSRC_FILTER_ERROR_LEVELS && strcasecmp(rest, "dB") == 0;
    if (!(figure > 0) || (*rest != '\0' && !in_decibels)) {
        usage_error("%s needs a number above 0, not '%s'; %s", option, text,
                    rsrc_filter_status_message(range));
    }
    return figure;
}

static void take_spec_option(rsrc_filter_spec *spec, int key, const char *value)
{
    switch (key) {
    case OPTION_PASS_EDGE:
        spec->pass_edge = parse_figure("--pass-edge", value, RSRC_FILTER_ERROR_EDGES);
        break;
    case OPTION_STOP_EDGE:
        spec->stop_edge = parse_figure("--stop-edge", value, RSRC_FILTER_ERROR_EDGES);
        break;
    case OPTION_RIPPLE:
        spec->ripple_db = parse_figure("--ripple", value, RSRC_FILTER_ERROR_LEVELS);
        break;
    case OPTION_ATTENUATION:
        spec->attenuation_db = parse_figure("--attenuation", value, RSRC_FILTER_ERROR_LEVELS);
        break;
    case OPTION_ORDER:
        spec->order = (unsigned)parse_integer("--order", value, 1, RSRC_FILTER_MAX_ORDER);
        break;
    case OPTION_FAMILY:
        spec->family = parse_family(value);
        break;
    case OPTION_ZERO_PAIRS:
        spec->zero_pairs =
            (unsigned)parse_integer("--zero-pairs", value, 1, (RSRC_FILTER_MAX_ORDER - 1) / 2);
        break;
    default:
        spec->unity_dc = true;
        break;
    }
}

static void take_option(request *r, int key, const char *value)
{
    switch (key) {
    case OPTION_SHOW:
        r->shown = value;
        break;
    case OPTION_PLOT:
        r->plot_path = value;
        break;
    case OPTION_CHANNELS:
        r->channels = (unsigned)parse_integer("--channels", value, 1, RSRC_MAX_CHANNELS);
        break;
    case OPTION_PHASE:
        r->spec.two_sided = parse_choice("--phase", value, phase_choices) == RSRC_PHASE_LINEAR;
        r->phase_given = true;
        break;
    case OPTION_SPLINE:
        r->spline_order = (unsigned)parse_integer("--spline", value, 0, RSRC_SPLINE_MAX_ORDER);
        r->spline = r->spec_given = true;
        break;
    case OPTION_TWO_STAGE:
        r->two_stage = true;
        break;
    case OPTION_TRADEOFF:
        r->tradeoff = true;
        break;
    default:
        take_spec_option(&r->spec, key, value);
        r->spec_given = true;
        break;
    }
}

static bool goes_to_stdout(const char *path)
{
    return path != NULL && output_is_stdout(path);
}

/* With the folder spelled one way, since the file may not exist yet; free it. */
static char *full_path(const char *path)
{
    const char *name = basename(path);
    char *folder = format_text("%.*s.", (int)(name - path), path);
    char *resolved = realpath(folder, NULL);
    char *full = format_text("%s/%s", resolved != NULL ? resolved : folder, name);
    free(resolved);
    free(folder);
    return full;
}

static bool is_same_output(const char *first, const char *second)
{
    char *first_path = full_path(first);
    char *second_path = full_path(second);
    const bool same = strcmp(first_path, second_path) == 0;
    free(first_path);
    free(second_path);
    return same || (goes_to_stdout(first) && goes_to_stdout(second));
}

/* Without a specification, it takes that of the thesis's Table 2.2. */
static void settle_tradeoff(request *r, int operands)
{
    rsrc_filter_spec *spec = &r->spec;
    if (r->shown != NULL || r->spline || operands > 0 || spec->order != 0 ||
        spec->family != RSRC_FAMILY_UNSTATED) {
        usage_error("--tradeoff designs every kind of filter and keeps none; it takes no --show, "
                    "--spline, --order, --family or OUT");
    }
    if (!r->spec_given) {
        spec->pass_edge = 0.9, spec->stop_edge = 1.1;
        spec->ripple_db = 1, spec->attenuation_db = 50;
    }
    if (spec->pass_edge == 0 || spec->stop_edge == 0 || spec->ripple_db == 0 ||
        spec->attenuation_db == 0) {
        usage_error("--tradeoff needs all of --pass-edge, --stop-edge, --ripple and --attenuation, "
                    "or none");
    }
}

static request read_request(int argc, char **argv)
{
    request r = {.spec = RSRC_FILTER_SPEC_INIT, .channels = 2};
    for (int key; (key = next_option(argc, argv, option_table, help, &r.common)) != OPTIONS_END;) {
        take_option(&r, key, optarg);
    }
    const int operands = argc - optind;
    if (r.two_stage && !r.spline) {
        usage_error("--two-stage goes with --spline K");
    }
    if (r.tradeoff) {
        settle_tradeoff(&r, operands);
        return r;
    }
    if (r.shown != NULL && (r.spec_given || operands > 0)) {
        usage_error("--show describes one filter that exists; it takes no specification or OUT");
    }
    if (r.shown == NULL && !r.spec_given) {
        usage_error("give a specification, or --show FILE|PRESET; `rsrc design --help` has "
                    "examples");
    }
    if (operands > 1) {
        usage_error("design writes one filter file, but '%s' follows '%s'", argv[optind + 1],
                    argv[optind]);
    }
    if (r.shown == NULL) {
        r.path = operands == 1 ? argv[optind] : "-";
    }
    if (r.path != NULL && r.plot_path != NULL && is_same_output(r.path, r.plot_path)) {
        usage_error("the filter and the plot cannot both go to '%s'", r.plot_path);
    }
    return r;
}

/* False after a message. */
static bool accept_design(const request *r, rsrc_filter_status status)
{
    switch (status) {
    case RSRC_FILTER_OK:
        return true;
    case RSRC_FILTER_ERROR_SPLINE_SPEC:
    case RSRC_FILTER_ERROR_INCOMPLETE:
    case RSRC_FILTER_ERROR_EDGES:
    case RSRC_FILTER_ERROR_LEVELS:
    case RSRC_FILTER_ERROR_ZERO_PAIRS:
        usage_error("%s", rsrc_filter_status_message(status));
    default:
        return FAIL(r->path == NULL || is_standard_stream(r->path) ? NULL : r->path, "%s",
                    rsrc_filter_status_message(status));
    }
}

static rsrc_filter *design_filter(const request *r)
{
    rsrc_filter *filter = NULL;
    accept_design(
        r, r->spline ? rsrc_filter_design_spline(&filter, &r->spec, r->spline_order, r->two_stage)
                     : rsrc_filter_design(&filter, &r->spec));
    return filter;
}

static rsrc_filter *find_filter(const request *r)
{
    const choice *preset = find_choice(quality_choices, r->shown);
    if (preset != NULL) {
        rsrc_filter *filter = NULL;
        rsrc_filter_preset(&filter, preset->name, r->spec.two_sided || !r->phase_given);
        return allocated(filter);
    }
    if (strpbrk(r->shown, "./") == NULL && !is_standard_stream(r->shown) &&
        access(r->shown, F_OK) != 0) {
        usage_error("'%s' is neither a preset nor a file; the presets are %s", r->shown,
                    list_choices(quality_choices));
    }
    if (r->phase_given) {
        usage_error("--phase goes with a preset or a specification; a file has its own");
    }
    if (r->plot_path != NULL && !output_spares_input(r->plot_path, r->shown)) {
        return NULL;
    }
    return filter_file_load(r->shown);
}

static bool write_filter(output_file *output, const rsrc_filter *filter)
{
    const size_t length = rsrc_filter_format(filter, NULL, 0);
    char *text = allocate(length + 1, 1);
    const bool formatted = length > 0 && rsrc_filter_format(filter, text, length + 1) == length;
    const bool done = formatted ? output_write(output, text, length)
                                : FAIL(output_name(output), "%s", strerror(ENOMEM));
    free(text);
    return done;
}

static const char *filter_name(const request *r)
{
    return r->shown != NULL ? r->shown : r->path;
}

static bool write_plot(output_file *output, const request *r, const rsrc_filter *filter,
                       const rsrc_filter_info *info)
{
    const char *name = is_standard_stream(filter_name(r)) ? "Filter" : filter_name(r);
    return write_filter_figure(output_stream(output), name, filter, info) ||
           FAIL(output_name(output), "cannot write: %s", strerror(errno));
}

/* Keeps the output if all has gone well so far. */
static bool conclude(output_file *output, bool done)
{
    if (done && output != NULL) {
        return output_commit(output);
    }
    output_discard(output);
    return done;
}

/* Both are opened before either is written, so that a refusal of one leaves the other alone. */
static bool write_outputs(const request *r, const rsrc_filter *filter, const rsrc_filter_info *info)
{
    output_file *text = r->path != NULL ? output_open(r->path, r->common.force) : NULL;
    bool done = r->path == NULL || text != NULL;
    output_file *plot = NULL;
    if (done && r->plot_path != NULL) {
        plot = output_open(r->plot_path, r->common.force);
        done = plot != NULL && write_plot(plot, r, filter, info);
    }
    done = done && (text == NULL || write_filter(text, filter));
    return conclude(text, conclude(plot, done));
}

static FILE *results_stream(const request *r)
{
    return goes_to_stdout(r->path) || goes_to_stdout(r->plot_path) ? stderr : stdout;
}

static void describe(const request *r, const rsrc_filter_info *info)
{
    FILE *results = results_stream(r);
    if (r->common.json) {
        json_line line;
        json_begin(&line);
        json_string(&line, "filter", filter_name(r));
        add_filter_summary(&line, info, r->channels);
        json_print(&line, results);
    } else if (r->shown != NULL) {
        print_filter_summary(results, info, r->channels);
    } else if (!r->common.quiet && !goes_to_stdout(r->path)) {
        print_filter_summary(stderr, info, r->channels);
    }
}

/* The plot is opened first, so that a refusal does not come after the designs. */
static bool show_tradeoff(const request *r)
{
    output_file *plot = r->plot_path != NULL ? output_open(r->plot_path, r->common.force) : NULL;
    if (r->plot_path != NULL && plot == NULL) {
        return false;
    }
    tradeoff result;
    const rsrc_filter_status status = work_out_tradeoff(&result, &r->spec, r->channels);
    bool done = status == RSRC_FILTER_OK;
    if (done && plot != NULL && !write_tradeoff_figure(output_stream(plot), &result)) {
        done = FAIL(output_name(plot), "cannot write: %s", strerror(errno));
    }
    done = conclude(plot, done);
    if (done && r->common.json) {
        json_line line;
        json_begin(&line);
        add_tradeoff(&line, &result);
        json_print(&line, results_stream(r));
    } else if (done) {
        print_tradeoff(results_stream(r), &result);
    }
    return accept_design(r, status) && done;
}

exit_status design_command(int argc, char **argv)
{
    const request r = read_request(argc, argv);
    if (r.tradeoff) {
        return show_tradeoff(&r) ? EXIT_DONE : EXIT_FAILED;
    }
    rsrc_filter *filter = r.shown != NULL ? find_filter(&r) : design_filter(&r);
    if (filter == NULL) {
        return EXIT_FAILED;
    }
    rsrc_filter_info info;
    rsrc_filter_measure(filter, &info, sizeof info);
    const bool done = write_outputs(&r, filter, &info);
    rsrc_filter_free(filter);
    if (done) {
        describe(&r, &info);
    }
    return done ? EXIT_DONE : EXIT_FAILED;
}
