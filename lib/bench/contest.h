/* One table of the benchmark: several converters timed in turn on each pair of rates. */
#ifndef BENCH_CONTEST_H
#define BENCH_CONTEST_H

#include "subject.h"

enum { PAIRS = 6, MOST_ENTRANTS = 16, NAME_SIZE = 40 };

typedef struct rate_pair {
    const char *name;
    double in_rate, out_rate;
} rate_pair;

/* The last is the only one whose ratio has no short period. */
extern const rate_pair RATE_PAIRS[PAIRS];

typedef struct entrant {
    char name[NAME_SIZE];
    meter_subject subject;
    bool silence;       /* its signal falls silent after a short burst */
    double wobble;      /* as in meter_workload */
    double cost[PAIRS]; /* the result: nanoseconds per output sample */
} entrant;

typedef struct contest {
    unsigned channels;
    size_t call_frames;
    double seconds; /* of signal */
    int rounds;
    entrant entrants[MOST_ENTRANTS];
    size_t count;
} contest;

entrant *contest_enter(contest *self, meter_subject subject, const char *name);

/* Each round times every entrant once, so that a noisy spell hits them alike, and the best round
 * counts. A slow entrant gets only as much of the signal as it converts in LONGEST_RUN seconds. */
void contest_run(contest *self);
#define LONGEST_RUN 0.06

/* The best of many, in seconds, to open and close. */
double time_opening(const meter_subject *subject, const meter_job *job);

meter_job job_for(size_t pair, unsigned channels, meter_precision precision);

/* Exits with a message if `error` is one. */
void require(meter_error error, const char *name);

#endif
