/* Prints a contest's results, with a column for each pair of rates. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "contest.h"

enum { NAME_WIDTH = 34, CELL_WIDTH = 15 };

typedef enum report_extra { REPORT_SPEED_ONLY, REPORT_QUALITY, REPORT_LATENCY } report_extra;

/* Starts a line with the pairs' names. */
void report_pairs(const char *corner);

/* Each entrant's cost, and its speed as a multiple of the baseline's. REPORT_LATENCY includes
 * REPORT_QUALITY; both are measured here. */
void report_contest(const contest *results, const entrant *baseline, report_extra extra);

/* One entrant's speed as a multiple of another's, beside its targets if there are any. */
void report_ratio(const entrant *ours, const entrant *theirs, const double *targets);

#endif
