/* What rsrc/nonuniform.h and rsrc/reconstruct.h share. See librsrc-irregular(3). */
#ifndef RSRC_IRREGULAR_H
#define RSRC_IRREGULAR_H

#include "../rsrc.h"

#define RSRC_MAX_WINDOW 128

typedef enum rsrc_method {
    RSRC_METHOD_DEFAULT = 0, /* auto for rsrc_nonuniform, kriging for rsrc_reconstructor */
    RSRC_METHOD_AUTO,        /* kriging with the model that suits each block; needs no bandwidth */
    RSRC_METHOD_KRIGING,     /* bandlimited; bears dropouts, noise and near-duplicates */
    RSRC_METHOD_BARYCENTRIC, /* bandlimited and fastest; needs a mild grid */
    RSRC_METHOD_HILBERT,     /* the thesis's figures 4-10 and 5-8; needs a mild grid */
    RSRC_METHOD_CUBIC,       /* a not-a-knot spline */
    RSRC_METHOD_LINEAR,
    RSRC_METHOD_HOLD, /* the latest sample, and never a lowpass: for logic and states */
} rsrc_method;

/* How often something happened, and the first and last time. */
typedef struct rsrc_tally {
    uint64_t count;
    double first;
    double last;
} rsrc_tally;

#endif
