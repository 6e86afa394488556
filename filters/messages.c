/* The names of the families, and a sentence for each status. */
#include "rsrc/filter.h"

const char *rsrc_family_name(rsrc_family family)
{
    switch (family) {
    case RSRC_FAMILY_ELLIPTIC:
        return "elliptic";
    case RSRC_FAMILY_BUTTERWORTH:
        return "butterworth";
    case RSRC_FAMILY_CHEBYSHEV1:
        return "chebyshev1";
    case RSRC_FAMILY_CHEBYSHEV2:
        return "chebyshev2";
    case RSRC_FAMILY_EQUIRIPPLE:
        return "equiripple";
    case RSRC_FAMILY_UNSTATED:
        break;
    }
    return NULL;
}

static const char *const messages[] = {
    [RSRC_FILTER_OK] = "no error",
    [RSRC_FILTER_ERROR_ARGUMENT] =
        "a null pointer, a specification of the wrong size, or an unknown family or preset",
    [RSRC_FILTER_ERROR_MEMORY] = "out of memory",
    [RSRC_FILTER_ERROR_INCOMPLETE] =
        "the specification is incomplete; give an order, or all of pass edge, stop edge, ripple "
        "and attenuation",
    [RSRC_FILTER_ERROR_EDGES] =
        "the stop edge must lie above the pass edge, and both are shares of the lower Nyquist "
        "frequency (0.9, not hertz) from 0.001 to 1000",
    [RSRC_FILTER_ERROR_LEVELS] =
        "the ripple must be from 1e-9 to 20 dB, and the attenuation from 1 dB more than the "
        "ripple to 300 dB",
    [RSRC_FILTER_ERROR_ZERO_PAIRS] =
        "only the equiripple family takes a number of zero pairs, and it must be less than half "
        "the order",
    [RSRC_FILTER_ERROR_ORDER_TOO_LOW] =
        "this order cannot meet the specification; raise it, or leave it out to get the lowest "
        "that can",
    [RSRC_FILTER_ERROR_ORDER_TOO_HIGH] =
        "the filter needs more than the limit of 32 pole pairs and real poles (order 64); widen "
        "the transition, ease the levels or use the elliptic family",
    [RSRC_FILTER_ERROR_UNSTABLE] = "the filter is unstable; every pole needs a negative real part",
    [RSRC_FILTER_ERROR_IMPROPER] = "the filter is improper; it needs more poles than zeros",
    [RSRC_FILTER_ERROR_REPEATED_POLE] =
        "a repeated pole cannot be split into the converter's sections; give each pole once, and "
        "only one half of a conjugate pair",
    [RSRC_FILTER_ERROR_PRECISION] =
        "the residues would swamp double precision, with rounding noise above -120 dB or above "
        "the stopband; lower the order or the attenuation, or use the elliptic family",
    [RSRC_FILTER_ERROR_FAST_POLE] =
        "a pole lies beyond the converter's limit of 16 radians per sample (5 times the Nyquist "
        "frequency); lower the edges or the order, or allow more ripple",
    [RSRC_FILTER_ERROR_LONG_TAIL] =
        "the filter rings for longer than the converter's limit of 100000 samples; widen the "
        "transition or lower the order",
    [RSRC_FILTER_ERROR_NOT_A_FILTER] = "not a filter file, which begins with \"rsrc-filter 1\"",
    [RSRC_FILTER_ERROR_NEWER] = "this release reads only version 1, of kind rational or spline; a "
                                "newer rsrc may read this filter",
    [RSRC_FILTER_ERROR_KEYWORD] =
        "unknown keyword for this kind of filter; rsrc-filter(5) lists them",
    [RSRC_FILTER_ERROR_VALUE] =
        "a value is missing, left over or not valid for this keyword; numbers are finite and "
        "written like -0.25 or 1e-3, the gain is not 0, a spline's order is 0 to 6 and its phases "
        "1 to 8192",
    [RSRC_FILTER_ERROR_DUPLICATE] =
        "this keyword was given before; only pole, zero, tap and fixed-tap may repeat",
    [RSRC_FILTER_ERROR_MISSING] = "a filter needs the lines kind and response, then gain and a "
                                  "pole, or for a spline order, phases and a tap",
    [RSRC_FILTER_ERROR_END] = "the last line must be \"end\"; the file is cut short, or runs on",
    [RSRC_FILTER_ERROR_SPLINE_SPEC] =
        "a spline needs both edges, both levels and an order from 0 to 6, and takes no family or "
        "number of poles; with two stages its pass edge must be below 1",
    [RSRC_FILTER_ERROR_SPLINE_LENGTH] =
        "the spline needs more than the limit of 8192 taps (to design, 4096 for minimum phase and "
        "1024 in each of two stages) or 65536 pieces; raise its order, widen the transition or "
        "ease the levels",
    [RSRC_FILTER_ERROR_SPLINE_PRECISION] =
        "double precision cannot design this spline; lower the attenuation (minimum phase and two "
        "stages each end near 120 dB, together near 80), or use one stage with linear phase",
    [RSRC_FILTER_ERROR_SPLINE_TAPS] =
        "the taps must pass 0 Hz, with a gain below 1e20 and a delay from -1/4 of the filter's "
        "length to all of it; in a design, less ripple mends the delay",
};

const char *rsrc_filter_status_message(rsrc_filter_status status)
{
    return (size_t)status < sizeof messages / sizeof *messages ? messages[status]
                                                               : "unknown status";
}
