/* soxr as a subject for the meter. Only the benchmark links it. */
#ifndef BENCH_SUBJECT_SOXR_H
#define BENCH_SUBJECT_SOXR_H

#include "subject.h"

typedef enum bench_soxr_mode {
    BENCH_SOXR_HQ,
    BENCH_SOXR_24_BIT,
    BENCH_SOXR_24_BIT_FINE_CLOCK, /* keeps time at irrational ratios, where the default drifts */
    BENCH_SOXR_VHQ,
    BENCH_SOXR_VARIABLE,
} bench_soxr_mode;

/* How far the ratio of a variable-rate subject may move, as a share. */
#define BENCH_RATIO_RANGE 0.01

meter_subject bench_soxr(bench_soxr_mode mode);

#endif
