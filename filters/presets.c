/* The four qualities in both phases; docs/filters.md has the reasons for the figures. */
#include <math.h>

#include "fractions.h"
#include "prototype.h"

typedef struct preset {
    unsigned order;
    double ripple_db;
    double attenuation_db;
} preset;

static const preset linear_phase[] = {
    [RSRC_PRESET_LOW] = {10, 8e-3, 110},
    [RSRC_PRESET_MEDIUM] = {14, 8e-4, 140},
    [RSRC_PRESET_HIGH] = {16, 1.7e-4, 157},
    [RSRC_PRESET_MAX] = {22, 1.5e-4, 228},
};

static const preset minimum_phase[] = {
    [RSRC_PRESET_LOW] = {16, 6e-3, 116},
    [RSRC_PRESET_MEDIUM] = {22, 3e-3, 143},
    [RSRC_PRESET_HIGH] = {26, 4e-3, 169},
    [RSRC_PRESET_MAX] = {36, 4e-3, 234},
};

/* 25 dB below the error that each quality promises */
static const double tolerance_db[] = {
    [RSRC_PRESET_LOW] = -121,
    [RSRC_PRESET_MEDIUM] = -145,
    [RSRC_PRESET_HIGH] = -170,
    [RSRC_PRESET_MAX] = -235,
};

void rsrc_preset_fractions(rsrc_fractions *fractions, rsrc_preset_level level, bool two_sided)
{
    const preset *spec = two_sided ? &linear_phase[level] : &minimum_phase[level];
    rsrc_prototype prototype;
    rsrc_elliptic(&prototype,
                  rsrc_shape_of(spec->order, spec->ripple_db, spec->attenuation_db, two_sided),
                  true);
    rsrc_scale_roots(&prototype.roots, RSRC_PI / prototype.stop_edge, 1);
    rsrc_expand_roots(fractions, &prototype.roots, two_sided);
    fractions->tolerance = pow(10, tolerance_db[level] / 20);
}
