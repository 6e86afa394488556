#include "table/stamp.h"

#include "common/message.h"
#include "table/calendar.h"
#include "table/cell.h"
#include "table/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef struct named_unit {
    time_unit unit;
    const char *names; /* each between spaces */
} named_unit;

static const named_unit units[] = {
    {{"ps", "picoseconds", 1, 1000000000000}, " ps picosecond picoseconds "},
    {{"ns", "nanoseconds", 1, 1000000000}, " ns nsec nsecs nanos nanosec nanosecond nanoseconds "},
    {{"us", "microseconds", 1, 1000000},
     " us \u00B5s \u03BCs usec usecs \u00B5sec micros microsec microsecond microseconds "},
    {{"ms", "milliseconds", 1, 1000}, " ms msec msecs millis millisec millisecond milliseconds "},
    {{"s", "seconds", 1, 1}, " s sec secs second seconds "},
    {{"min", "minutes", 60, 1}, " min mins minute minutes "},
    {{"h", "hours", 3600, 1}, " h hr hrs hour hours "},
    {{"d", "days", SECONDS_PER_DAY, 1}, " d day days jd mjd bjd hjd "},
    {{"wk", "weeks", 604800, 1}, " wk week weeks "},
    {{"yr", "years", 31557600, 1}, " yr year years "},
};

static const time_unit *const second = &units[4].unit;

const time_unit *find_time_unit(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (is_listed(name, units[i].names)) {
            return &units[i].unit;
        }
    }
    return NULL;
}

const time_unit *parse_time_unit(const char *option, const char *text)
{
    const time_unit *unit = find_time_unit(text);
    if (unit == NULL) {
        usage_error("%s: unknown unit '%s'; use one of ps, ns, us, ms, s, min, h, d, wk, yr",
                    option, text);
    }
    return unit;
}

time_axis axis_of_seconds(void)
{
    return (time_axis){.kind = TIME_NUMBER, .unit = second};
}

static double in_seconds(double count, const time_unit *unit)
{
    return count * (double)unit->multiple / (double)unit->divisor;
}

double stamp_difference(stamp later, stamp earlier)
{
    int64_t whole = 0;
    if (__builtin_sub_overflow(later.whole, earlier.whole, &whole)) {
        return (double)later.whole - (double)earlier.whole;
    }
    return (double)whole + (later.fraction - earlier.fraction);
}

double axis_seconds(const time_axis *axis, stamp time)
{
    return in_seconds(stamp_difference(time, axis->origin), axis->unit);
}

stamp stamp_in_seconds(stamp time, const time_unit *unit)
{
    int64_t whole = 0;
    if (__builtin_mul_overflow(time.whole / unit->divisor, unit->multiple, &whole)) {
        return (stamp){0, in_seconds((double)time.whole, unit)};
    }
    return (stamp){whole, in_seconds((double)(time.whole % unit->divisor) + time.fraction, unit)};
}

time_text duration_as_text(double seconds)
{
    const time_unit *unit = second;
    for (size_t i = 0; i < COUNT_OF(units) && units[i].unit.multiple <= SECONDS_PER_DAY; i++) {
        const double least = units[i].unit.multiple > 1 ? 2 : 1; /* 90 s, not 1.5 min */
        if (fabs(seconds) * (1 + 1e-9) >= in_seconds(least, &units[i].unit)) {
            unit = &units[i].unit;
        }
    }
    time_text result;
    snprintf(result.text, sizeof result.text, "%.6g %s", seconds / in_seconds(1, unit),
             unit->symbol);
    return result;
}

/* What follows a number: nothing, which gives `usual`, or a unit. */
static const time_unit *unit_after(const char *end, const time_unit *usual)
{
    if (end == NULL) {
        return NULL;
    }
    return *end == '\0' ? usual : find_time_unit(end + strspn(end, " "));
}

double parse_duration(const char *option, const char *text)
{
    double count = 0;
    double divisor = 1;
    const char *end = scan_number(text, '.', &count);
    if (end != NULL && *end == '/') {
        end = scan_number(end + 1, '.', &divisor);
    }
    const time_unit *unit = unit_after(end, second);
    const double seconds = unit == NULL ? 0 : in_seconds(count, unit) / divisor;
    if (!(seconds > 0 && isfinite(seconds))) {
        usage_error(
            "%s: '%s' is not a duration above 0; write it like 0.5, 10ms, 5min, 2h, 7d or 1/30",
            option, text);
    }
    return seconds;
}

/* A time of day on an axis of dates falls on the origin's day. */
static bool read_moment_option(const time_axis *axis, const char *text, stamp *time)
{
    moment m;
    if (!read_moment(text, axis->order, &m) || (m.needs_order && axis->order == ORDER_UNKNOWN)) {
        return false;
    }
    *time = m.time;
    if (axis->kind == TIME_DATE && !m.has_date) {
        time->whole +=
            (int64_t)floor((double)axis->origin.whole / SECONDS_PER_DAY) * SECONDS_PER_DAY;
    }
    return axis->kind == TIME_DATE || m.has_date == axis->is_epoch;
}

bool parse_time_option(const time_axis *axis, const char *file, const char *option,
                       const char *text, double *seconds)
{
    stamp time = {0};
    const bool counts = axis->kind == TIME_NUMBER || axis->kind == TIME_NONE;
    const char *end = counts ? scan_stamp(text, '.', &time) : NULL;
    const time_unit *unit = unit_after(end, NULL);
    if (end != NULL && *end == '\0') {
        *seconds = axis_seconds(axis, time);
        return true;
    }
    if (unit != NULL) {
        time = stamp_in_seconds(time, unit);
    } else if (!read_moment_option(axis, text, &time)) {
        return FAIL(file, "%s: '%s' is not a time of this table; write it like %s", option, text,
                    stamp_as_text(axis, axis->origin).text);
    }
    *seconds = stamp_difference(time, stamp_in_seconds(axis->origin, axis->unit));
    return true;
}
