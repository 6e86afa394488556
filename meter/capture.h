/* Plays a made-up signal through a subject and keeps a stretch of what comes out. */
#ifndef METER_CAPTURE_H
#define METER_CAPTURE_H

#include <stdint.h>

#include "subject.h"

enum { METER_SOURCE_FRAMES = 1024 };

/* An endless signal. It is the first member of a struct that holds whatever `fill` needs. */
typedef struct meter_source {
    /* Writes METER_SOURCE_FRAMES frames, from frame `first` on. */
    void (*fill)(const struct meter_source *source, const meter_job *job, uint64_t first,
                 double *frames);
} meter_source;

/* Stores output frames `skip` to `skip + frames` in `out`. The input goes on for as long as that
 * takes, so the stretch holds no ringing from an end. */
meter_error meter_capture(const meter_subject *subject, const meter_job *job,
                          const meter_source *source, size_t skip, size_t frames, double *out);

#endif
