#include "report.h"

#include <math.h>
#include <stdio.h>

#include "quality.h"
#include "timing.h"

void report_pairs(const char *corner)
{
    printf("%-*s", NAME_WIDTH, corner);
    for (size_t pair = 0; pair < PAIRS; pair++) {
        printf("%*s", CELL_WIDTH, RATE_PAIRS[pair].name);
    }
}

static void print_quality(const entrant *runner, unsigned channels, bool with_latency)
{
    meter_quality quality[PAIRS];
    double worst_whole = HUGE_VAL;
    for (size_t pair = 0; pair < PAIRS; pair++) {
        const meter_job job = job_for(pair, channels, METER_F64);
        require(meter_measure_quality(&runner->subject, &job, &quality[pair]), runner->name);
        worst_whole = pair < PAIRS - 1 ? fmin(worst_whole, quality[pair].worst_db) : worst_whole;
    }
    printf("%7.1f%7.1f%6.1f%%", worst_whole, quality[PAIRS - 1].worst_db,
           100 * quality[0].bandwidth);
    if (with_latency) {
        const meter_job job = job_for(0, channels, METER_F32);
        double held_back;
        require(meter_held_back(&runner->subject, &job, 1, &held_back), runner->name);
        printf("%9.1f", held_back + quality[0].delay);
    }
}

void report_contest(const contest *results, const entrant *baseline, report_extra extra)
{
    report_pairs("ns per sample, and speed");
    printf("%s%s\n", extra >= REPORT_QUALITY ? "     dB   last  -3 dB" : "",
           extra >= REPORT_LATENCY ? "  latency" : "");
    for (size_t i = 0; i < results->count; i++) {
        const entrant *runner = &results->entrants[i];
        printf("%-*s", NAME_WIDTH, runner->name);
        for (size_t pair = 0; pair < PAIRS; pair++) {
            printf("%*.2f%6.2fx", CELL_WIDTH - 7, runner->cost[pair],
                   baseline->cost[pair] / runner->cost[pair]);
        }
        if (extra >= REPORT_QUALITY) {
            print_quality(runner, results->channels, extra >= REPORT_LATENCY);
        }
        putchar('\n');
    }
}

void report_ratio(const entrant *ours, const entrant *theirs, const double *targets)
{
    printf("  %s over %s%s\n%*s", ours->name, theirs->name,
           targets == NULL ? "" : ", against its target", NAME_WIDTH, "");
    int missed = 0;
    for (size_t pair = 0; pair < PAIRS; pair++) {
        const double ratio = theirs->cost[pair] / ours->cost[pair];
        char cell[32];
        const int length = snprintf(cell, sizeof cell, "%.2fx", ratio);
        if (targets != NULL) {
            missed += ratio < targets[pair];
            snprintf(cell + length, sizeof cell - (size_t)length, " %s %g",
                     ratio < targets[pair] ? "<" : ">=", targets[pair]);
        }
        printf("%*s", CELL_WIDTH, cell);
    }
    puts(targets == NULL ? "" : missed > 0 ? "  MISSED" : "  met");
}
