/* A tone whose error stays near -280 dB however long it runs. */
#ifndef METER_OSCILLATOR_H
#define METER_OSCILLATOR_H

#include <stddef.h>
#include <stdint.h>

typedef struct meter_phasor {
    double cosine, sine;
} meter_phasor;

/* The angle 2 pi hertz frame / rate, with the whole turns taken out exactly. */
meter_phasor meter_phasor_at(double hertz, double rate, uint64_t frame);

/* The same for `count` frames from `first` on, at a fraction of the cost. */
void meter_oscillate(double hertz, double rate, uint64_t first, size_t count, meter_phasor *out);

#endif
