#include "spline/piecewise.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool rsrc_piecewise_allocate(rsrc_piecewise *kernel)
{
    kernel->terms = calloc(kernel->pieces * (kernel->order + 1), sizeof *kernel->terms);
    return kernel->terms != NULL;
}

/* Turns the values at the nodes into the polynomial through them, lowest power first. */
static void interpolate(double *terms, const double *nodes, unsigned order)
{
    for (unsigned level = 1; level <= order; level++) {
        for (unsigned i = order; i >= level; i--) {
            terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - level]);
        }
    }
    for (unsigned level = order; level-- > 0;) {
        for (unsigned i = level; i < order; i++) {
            terms[i] -= nodes[level] * terms[i + 1];
        }
    }
}

bool rsrc_piecewise_fit(rsrc_piecewise *kernel, rsrc_curve *curve, const void *context)
{
    const unsigned order = kernel->order;
    double nodes[RSRC_MAX_PIECE_ORDER + 1] = {0}; /* Chebyshev's extreme points */
    for (unsigned i = 0; i <= order; i++) {
        nodes[i] = order > 0 ? (1 - cos(M_PI * i / order)) / 2 : 0.5;
    }
    if (!rsrc_piecewise_allocate(kernel)) {
        return false;
    }
    for (size_t m = 0; m < kernel->pieces; m++) {
        double *terms = rsrc_piece(kernel, m);
        for (unsigned i = 0; i <= order; i++) {
            terms[i] = curve(kernel->start + ((double)m + nodes[i]) / kernel->phases, context);
        }
        interpolate(terms, nodes, order);
    }
    return true;
}

bool rsrc_piecewise_add_taps(rsrc_piecewise *kernel, const double *taps, size_t count, double first)
{
    kernel->taps = malloc(count * sizeof *taps);
    if (!kernel->taps) {
        return false;
    }
    memcpy(kernel->taps, taps, count * sizeof *taps);
    kernel->tap_count = count;
    kernel->start += first;
    return true;
}

static double tap(const rsrc_piecewise *kernel, size_t j)
{
    return kernel->tap_count > 0 ? kernel->taps[j] : 1;
}

bool rsrc_piecewise_merge(rsrc_piecewise *merged, const rsrc_piecewise *kernel, unsigned order)
{
    const size_t history = rsrc_taps_history(kernel);
    *merged = (rsrc_piecewise){
        .order = order > kernel->order ? order : kernel->order,
        .phases = kernel->phases,
        .pieces = (rsrc_pieces_span(kernel) + history) * kernel->phases,
        .start = kernel->start,
    };
    if (!rsrc_piecewise_allocate(merged)) {
        return false;
    }
    for (size_t j = 0; j <= history; j++) {
        for (size_t m = 0; m < kernel->pieces; m++) {
            double *sum = rsrc_piece(merged, m + j * kernel->phases);
            for (unsigned i = 0; i <= kernel->order; i++) {
                sum[i] += tap(kernel, j) * rsrc_piece(kernel, m)[i];
            }
        }
    }
    return true;
}

void rsrc_piecewise_free(rsrc_piecewise *kernel)
{
    free(kernel->terms);
    free(kernel->taps);
    *kernel = (rsrc_piecewise){0};
}

/* f(time), by 2.7, 2.8 and 2.10 */
static double pieces_value(const rsrc_piecewise *kernel, double time)
{
    const double place = time * kernel->phases;
    if (!(place >= 0 && place < (double)kernel->pieces)) {
        return 0;
    }
    const size_t piece = (size_t)place;
    const double x = place - (double)piece;
    const double *terms = rsrc_piece(kernel, piece);
    double value = terms[kernel->order];
    for (unsigned i = kernel->order; i-- > 0;) {
        value = value * x + terms[i];
    }
    return value;
}

double rsrc_piecewise_value(const rsrc_piecewise *kernel, double time)
{
    double sum = 0;
    for (size_t j = 0; j <= rsrc_taps_history(kernel); j++) {
        sum += tap(kernel, j) * pieces_value(kernel, time - kernel->start - (double)j);
    }
    return sum;
}
