/* Times as a table writes them. A stamp keeps every digit of 1700000000.123456789 or of a count of
 * nanoseconds. The resamplers see seconds since an axis's origin, which a double holds well. */
#ifndef CLI_TABLE_STAMP_H
#define CLI_TABLE_STAMP_H

#include <stdbool.h>
#include <stdint.h>

/* whole + fraction, in the unit of its axis. */
typedef struct stamp {
    int64_t whole;
    double fraction;
} stamp;

/* multiple / divisor seconds; one of the two is 1. */
typedef struct time_unit {
    const char *symbol;
    const char *plural;
    int64_t multiple;
    int64_t divisor;
} time_unit;

typedef enum time_kind {
    TIME_NONE,   /* no time column: row k is at time k */
    TIME_NUMBER, /* a count of some unit */
    TIME_DATE,   /* seconds since 1970 */
    TIME_CLOCK,  /* seconds since the first midnight */
} time_kind;

typedef enum date_order { ORDER_UNKNOWN, ORDER_YMD, ORDER_DMY, ORDER_MDY } date_order;

typedef struct time_axis {
    time_kind kind;
    const time_unit *unit;
    stamp origin;         /* time 0; a reader puts it at its first row */
    bool unit_is_assumed; /* nothing named one, so it is seconds */
    bool is_epoch;        /* numbers of the size that the present has when counted from 1970 */
    date_order order;     /* of dates that put the year last */
    bool has_zone;        /* dates are in UTC */
    bool has_clock;       /* dates come with a time of day */
} time_axis;

/* By a symbol or a name, in any case: "ms", "Minutes". NULL if there is none. */
const time_unit *find_time_unit(const char *name);
const time_unit *parse_time_unit(const char *option, const char *text);

/* Plain seconds from 0, as for a sound file. */
time_axis axis_of_seconds(void);

/* Seconds from the axis's origin to `time`. */
double axis_seconds(const time_axis *axis, stamp time);

/* `time` in seconds, from the same zero. */
stamp stamp_in_seconds(stamp time, const time_unit *unit);
double stamp_difference(stamp later, stamp earlier);

enum { TIME_TEXT_SIZE = 64 };

typedef struct time_text {
    char text[TIME_TEXT_SIZE];
} time_text;

/* For messages: report_error(file, "at %s", time_as_text(axis, seconds).text). */
time_text time_as_text(const time_axis *axis, double seconds);
time_text stamp_as_text(const time_axis *axis, stamp time);
time_text duration_as_text(double seconds); /* "15 ms", "7 d" */

/* --step and --max-gap: 0.01, 10ms, "5 min", 1/30. In seconds, which is also what a bare number
 * means. Above 0; a mistake ends the program through usage_error. */
double parse_duration(const char *option, const char *text);

/* --start: a time written as the table writes its own, or with a unit. Gives seconds from the
 * origin; false after a message about `file`. */
bool parse_time_option(const time_axis *axis, const char *file, const char *option,
                       const char *text, double *seconds);

#endif
