/* What every interpolator works on: samples without a gap, and the times at which values are
 * wanted. Several columns share the times, and so all the work that depends on the grid alone. */
#ifndef RSRC_IRREGULAR_RECORD_H
#define RSRC_IRREGULAR_RECORD_H

#include "rsrc/irregular.h"

enum {
    RSRC_MOST_COLUMNS = 32,
    /* No interpolator looks further than this many samples from an output. */
    RSRC_REACH = 4 * RSRC_MAX_WINDOW,
};

typedef struct rsrc_record {
    const double *times; /* increasing */
    size_t count;
    size_t columns;
    double *values; /* column c starts at values + c stride */
    size_t stride;
} rsrc_record;

/* Why an output is not to be trusted; a set of bits. */
enum { RSRC_UNSTABLE = 1, RSRC_MISFIT = 2 };

typedef struct rsrc_targets {
    const double *times;   /* increasing, and within the record */
    const size_t *samples; /* for each, the last sample that is not after it */
    size_t count;
    double *values; /* by column, as in a record */
    double *errors; /* the same, or NULL */
    size_t stride;
    uint8_t *doubts;
} rsrc_targets;

static inline double *rsrc_column(const rsrc_record *record, size_t column)
{
    return record->values + column * record->stride;
}

static inline rsrc_record rsrc_record_part(const rsrc_record *record, size_t first, size_t count)
{
    return (rsrc_record){record->times + first, count, record->columns, record->values + first,
                         record->stride};
}

static inline rsrc_targets rsrc_targets_part(const rsrc_targets *targets, size_t first, size_t end)
{
    return (rsrc_targets){targets->times + first,
                          targets->samples + first,
                          end - first,
                          targets->values + first,
                          targets->errors ? targets->errors + first : NULL,
                          targets->stride,
                          targets->doubts + first};
}

static inline rsrc_record rsrc_record_column(const rsrc_record *record, size_t column)
{
    return (rsrc_record){record->times, record->count, 1, rsrc_column(record, column),
                         record->stride};
}

static inline rsrc_targets rsrc_targets_column(const rsrc_targets *targets, size_t column)
{
    rsrc_targets alone = *targets;
    alone.values += column * targets->stride;
    alone.errors = targets->errors ? targets->errors + column * targets->stride : NULL;
    return alone;
}

/* The first target from `from` on that is at or after this sample. */
static inline size_t rsrc_targets_before(const rsrc_targets *targets, size_t from, size_t sample)
{
    while (from < targets->count && targets->samples[from] < sample) {
        from++;
    }
    return from;
}

static inline double rsrc_mean_step(const double *times, size_t count)
{
    return (times[count - 1] - times[0]) / (double)(count - 1);
}

/* Adds `count` events, between those two times. */
static inline void rsrc_tally_add(rsrc_tally *tally, uint64_t count, double first, double last)
{
    if (count > 0) {
        tally->first = tally->count == 0 || first < tally->first ? first : tally->first;
        tally->last = tally->count == 0 || last > tally->last ? last : tally->last;
        tally->count += count;
    }
}

#endif
