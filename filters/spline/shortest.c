/* Two more taps never do worse, but one more can, so each parity is searched by itself. */
#include "spline/shortest.h"

#include "numeric/decibels.h"

#include <math.h>

enum { AIMED_ATTEMPTS = 3, LONGEST_STAGE = 1024, MOST_RETRIES = 8, IMAGE_POINTS = 512 };

typedef struct search {
    rsrc_stage_design *design;
    const rsrc_spline *spline;
    const rsrc_lowpass *lowpass;
    size_t step;       /* 2, or 1 where the length of the square is always odd */
    size_t longest;    /* that may be tried */
    double db_per_tap; /* roughly what a tap gains; 0 if that is not known */
    rsrc_taps best;    /* the shortest that has passed */
    size_t passed;     /* its length, or 0 */
    size_t failed[2];  /* the longest that has failed, by length modulo the step */
    rsrc_filter_status status;
} search;

/* Returns the error. Rounding ruins only filters far longer than a double can make use of. */
static double attempt(search *s, size_t length)
{
    rsrc_taps taps = {0};
    double error = INFINITY;
    if (!s->design(&taps, length, s->spline, s->lowpass, &error)) {
        s->status = RSRC_FILTER_ERROR_MEMORY;
    } else if (!isfinite(error)) {
        s->status = RSRC_FILTER_ERROR_SPLINE_PRECISION;
    } else if (error <= 1) {
        const rsrc_taps beaten = s->best;
        s->best = taps;
        s->passed = length;
        taps = beaten;
    } else {
        s->failed[length % s->step] = length;
    }
    rsrc_taps_free(&taps);
    return error;
}

/* The open lengths of one parity lie above the longest failure and below the shortest success. */
static bool nearest_open(const search *s, size_t parity, double wish, size_t *length)
{
    const size_t failed = s->failed[parity];
    const size_t least = failed > 0 ? failed + s->step : parity > 0 ? parity : s->step;
    const size_t most = s->passed > 0 ? s->passed - 1 : s->longest;
    if (s->status != RSRC_FILTER_OK || least > most) {
        return false;
    }
    const size_t clamped = (size_t)fmin(fmax(wish, (double)least), (double)most);
    *length = clamped - (clamped - least) % s->step;
    return true;
}

/* Aims by the error at first, then takes doubling strides, and bisects once both ends are known. */
static void search_parity(search *s, size_t parity, double wish)
{
    double stride = (double)s->step;
    bool seen[2] = {false, false}; /* a failure, and a success */
    size_t length;
    for (unsigned round = 0; nearest_open(s, parity, wish, &length); round++) {
        const double error = attempt(s, length);
        const double direction = error <= 1 ? -1 : 1;
        seen[error <= 1] = true;
        if (round < AIMED_ATTEMPTS && s->db_per_tap > 0) {
            const double change = fabs(rsrc_gain_db(error)) / s->db_per_tap;
            wish = (double)length + direction * fmax(stride, fmin(change, (double)length / 2));
            seen[0] = seen[1] = false;
        } else if (seen[0] && seen[1]) {
            wish = (double)(s->failed[parity] + s->passed) / 2;
        } else {
            wish = (double)length + direction * stride;
            stride *= 2;
        }
    }
}

static rsrc_filter_status find_shortest(rsrc_taps *taps, search s, double guess)
{
    const double hopeless = 1.25 * (double)s.longest;
    if (guess > hopeless) {
        return RSRC_FILTER_ERROR_SPLINE_LENGTH;
    }
    search_parity(&s, s.step - 1, guess);
    if (s.step == 2 && s.passed > 0) {
        search_parity(&s, 0, (double)s.passed);
    }
    if (s.status == RSRC_FILTER_OK && s.passed == 0) {
        s.status = RSRC_FILTER_ERROR_SPLINE_LENGTH;
    }
    if (s.step == 2) {
        *taps = s.best;
        return s.status;
    }
    if (s.status == RSRC_FILTER_OK && !rsrc_spectral_factor(taps, s.best)) {
        s.status = RSRC_FILTER_ERROR_MEMORY;
    }
    rsrc_taps_free(&s.best);
    return s.status;
}

static search search_for(rsrc_stage_design *design, const rsrc_spline *spline,
                         const rsrc_lowpass *lowpass, bool squared)
{
    const size_t longest = squared ? RSRC_SPLINE_MAX_LENGTH / 2 : RSRC_SPLINE_MAX_LENGTH;
    return (search){design, spline, lowpass, squared ? 1 : 2, longest, .status = RSRC_FILTER_OK};
}

/* Kaiser's estimate for equiripple filters, in two parts */
static double db_per_period(const rsrc_lowpass *lowpass)
{
    const double transition = (lowpass->stop_edge - lowpass->pass_edge) / (2 * M_PI);
    return 14.6 * transition * (lowpass->minimum_phase ? 2 : 1);
}

static double periods_needed(const rsrc_lowpass *lowpass)
{
    const bool squared = lowpass->minimum_phase;
    const double ripple = (1 - lowpass->least_gain) / (squared ? 1 : 2);
    const double leak = squared ? lowpass->leak * lowpass->leak / 2 : lowpass->leak;
    return fmax(1, (-rsrc_gain_db(ripple * leak) / 2 - 13) / db_per_period(lowpass));
}

/* Starts a spline afresh. One with more phases than that could not have a tap for each. */
static bool restart(rsrc_spline *spline, double phases)
{
    rsrc_spline_free(spline);
    spline->phases = phases <= RSRC_SPLINE_MAX_LENGTH ? (unsigned)phases : 0;
    return spline->phases > 0;
}

/* How far the first image of the transition band exceeds the stopband. 2.20 leaves it out. */
static double image_excess(const rsrc_spline *spline, const rsrc_lowpass *lowpass)
{
    double largest = 0;
    for (unsigned i = 0; i <= IMAGE_POINTS; i++) {
        const double w =
            lowpass->pass_edge + (lowpass->stop_edge - lowpass->pass_edge) * i / IMAGE_POINTS;
        largest = fmax(largest, rsrc_spline_gain(spline, 2 * M_PI * spline->phases - w));
    }
    return largest / lowpass->leak;
}

/* 2.21 would keep that image down by bending the transition. More phases do it for fewer taps. */
static rsrc_filter_status design_one_stage(rsrc_spline *spline, const rsrc_lowpass *lowpass)
{
    double phases = rsrc_least_phases(lowpass, spline->order);
    for (unsigned retry = 0; retry < MOST_RETRIES; retry++) {
        if (!restart(spline, phases)) {
            return RSRC_FILTER_ERROR_SPLINE_LENGTH;
        }
        search s = search_for(rsrc_design_whole, spline, lowpass, lowpass->minimum_phase);
        s.db_per_tap = db_per_period(lowpass) / phases;
        const rsrc_filter_status status =
            find_shortest(&spline->g, s, periods_needed(lowpass) * phases);
        const double excess = status == RSRC_FILTER_OK ? image_excess(spline, lowpass) : 0;
        if (excess <= 1) {
            return status;
        }
        phases = ceil(phases * pow(excess, 1.0 / (spline->order + 1)));
    }
    return RSRC_FILTER_ERROR_SPLINE_PRECISION;
}

/* f silences the images of the band up to `guarded`. A period of it gains about 11 dB with the
 * passband of Table 2.2, and more with a narrower one. */
static rsrc_filter_status design_f(rsrc_spline *spline, rsrc_lowpass lowpass, double guarded)
{
    lowpass.pass_edge = guarded;
    if (!restart(spline, rsrc_least_phases(&lowpass, spline->order))) {
        return RSRC_FILTER_ERROR_SPLINE_LENGTH;
    }
    search s = search_for(rsrc_design_short, spline, &lowpass, false);
    s.longest = LONGEST_STAGE;
    s.db_per_tap = (11 + 25 * fmax(0, 0.9 - guarded / M_PI)) / spline->phases;
    return find_shortest(&spline->g, s, -rsrc_gain_db(lowpass.leak) / s.db_per_tap - spline->order);
}

/* The thesis's f guards the passband alone, so its images may soar right beyond the edge, and H
 * must then turn a corner there. With little ripple that takes an h_D of hundreds of taps. Then f
 * is made to guard some of the transition too. */
static rsrc_filter_status design_two_stages(rsrc_spline *spline, const rsrc_lowpass *lowpass)
{
    static const struct {
        double guarded;  /* a share of the transition below Nyquist */
        double patience; /* the longest h_D, over the length of a one-stage filter */
        double spare;    /* taps on top of that */
    } plans[] = {{0, 4, 8}, {0.25, 1.5, 8}, {0.5, 1.5, 8}, {0.75, 1.5, 8}, {0.9, 4, 64}};
    const double transition = fmin(lowpass->stop_edge, M_PI) - lowpass->pass_edge;
    const double periods = periods_needed(lowpass);
    for (size_t i = 0; i < sizeof plans / sizeof *plans; i++) {
        rsrc_filter_status status =
            design_f(spline, *lowpass, lowpass->pass_edge + plans[i].guarded * transition);
        if (status != RSRC_FILTER_OK) {
            return status;
        }
        search s = search_for(rsrc_design_fixed, spline, lowpass, lowpass->minimum_phase);
        s.longest = (size_t)fmin(plans[i].patience * periods + plans[i].spare, LONGEST_STAGE);
        status = find_shortest(&spline->fixed, s, periods);
        if (status != RSRC_FILTER_ERROR_SPLINE_LENGTH) {
            return status;
        }
    }
    return periods > LONGEST_STAGE / 4.0 ? RSRC_FILTER_ERROR_SPLINE_LENGTH
                                         : RSRC_FILTER_ERROR_SPLINE_PRECISION;
}

rsrc_filter_status rsrc_design_shortest(rsrc_spline *spline, const rsrc_lowpass *lowpass,
                                        bool two_stage)
{
    if (!two_stage) {
        return design_one_stage(spline, lowpass);
    }
    /* f must silence every image of the passband: one that it spared would come back mirrored. */
    rsrc_lowpass stricter = *lowpass;
    stricter.stop_edge = fmin(lowpass->stop_edge, 2 * M_PI - lowpass->pass_edge);
    return design_two_stages(spline, &stricter);
}
