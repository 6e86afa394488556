/* The state behind rsrc/follower.h. Times are in seconds, and errors in seconds of input. */
#ifndef RSRC_FOLLOWER_STATE_H
#define RSRC_FOLLOWER_STATE_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

enum { RSRC_SMOOTHING_STAGES = 4 };

typedef struct rsrc_follower {
    double in_rate;
    /* Input stage: when frame 0 was captured, were the rate nominal. NaN before the first stamp. */
    _Atomic double input_origin;

    uint64_t pulled; /* at the last call */
    double age;      /* the loop narrows as this grows */
    double recent_error;
    double smoothed[RSRC_SMOOTHING_STAGES];
    double offset; /* of the input clock from the output's, as a fraction */
    bool locked;
} rsrc_follower;

void rsrc_reset_follower(rsrc_follower *follower);

#endif
