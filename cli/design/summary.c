#include "design/summary.h"

#include <math.h>

/* The thesis's count (3.6), with the recursion at the output rate */
typedef struct cost {
    unsigned per_output; /* multiplies per frame */
    unsigned per_input;
    unsigned constants;
    unsigned coefficients;
} cost;

/* A pair steps its two coefficients by one of two 2x2 matrices and has two feedback constants; a
 * real pole has two factors and one. The backward half of a two-sided filter doubles the work, but
 * steps its coefficients by the inverses of those, and shares the feedback. */
static cost cost_of(const rsrc_filter_info *info, unsigned channels)
{
    const unsigned pairs = info->order - info->sections;
    const unsigned real_poles = info->sections - pairs;
    const unsigned halves = info->two_sided ? 2 : 1;
    const unsigned stepping = halves * (4 * pairs + real_poles);
    return (cost){
        .per_output = halves * info->order * channels,
        .per_input = halves * info->order * channels + stepping,
        .constants = 2 * stepping + info->order,
        .coefficients = halves * info->order,
    };
}

void print_filter_summary(FILE *stream, const rsrc_filter_info *info, unsigned channels)
{
    const char *family = rsrc_family_name(info->family);
    const cost work = cost_of(info, channels);
    fprintf(stream, "family       %s\n", family != NULL ? family : "not stated");
    fprintf(stream, "response     %s\n", info->two_sided ? "two-sided (linear phase)" : "causal");
    fprintf(stream, "order        %u (sections: %u, finite zeros: %u)\n", info->order,
            info->sections, info->zeros);
    fprintf(stream, "ripple       %.4g dB up to %.5g of the lower Nyquist frequency\n",
            info->ripple_db, info->pass_edge);
    fprintf(stream, "attenuation  %.2f dB from %.5g on\n", info->attenuation_db, info->stop_edge);
    fprintf(stream, "-3 dB        at %.5g\n", info->cutoff);
    fprintf(stream, "gain         %.6g at 0 Hz\n", info->dc_gain);
    fprintf(stream, "delay        %.4g samples of the lower rate at 0 Hz\n", info->delay);
    fprintf(stream, "tail         %.0f samples\n", ceil(info->tail));
    fprintf(stream, "rounding     about %.0f dB in double precision\n", info->rounding_db);
    fprintf(
        stream,
        "multiplies   %u per output frame of %u channel%s at equal rates (%u + %u x in/out rate)\n",
        work.per_output + work.per_input, channels, channels == 1 ? "" : "s", work.per_output,
        work.per_input);
    fprintf(stream, "stored       %u constants and %u coefficients\n", work.constants,
            work.coefficients);
}

void add_filter_summary(json_line *line, const rsrc_filter_info *info, unsigned channels)
{
    const cost work = cost_of(info, channels);
    json_string(line, "family", rsrc_family_name(info->family));
    json_bool(line, "two_sided", info->two_sided);
    json_integer(line, "order", info->order);
    json_integer(line, "sections", info->sections);
    json_integer(line, "zeros", info->zeros);
    json_number(line, "pass_edge", info->pass_edge);
    json_number(line, "stop_edge", info->stop_edge);
    json_number(line, "ripple_db", info->ripple_db);
    json_number(line, "attenuation_db", info->attenuation_db);
    json_number(line, "cutoff", info->cutoff);
    json_number(line, "dc_gain", info->dc_gain);
    json_number(line, "delay", info->delay);
    json_number(line, "tail", info->tail);
    json_number(line, "rounding_db", info->rounding_db);
    json_integer(line, "channels", channels);
    json_open_object(line, "multiplies");
    json_integer(line, "at_output", work.per_output);
    json_integer(line, "at_input", work.per_input);
    json_close_object(line);
    json_integer(line, "constants", work.constants);
    json_integer(line, "coefficients", work.coefficients);
}
