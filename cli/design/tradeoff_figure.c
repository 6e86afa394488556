/* The plane of memory and multiplies, with each spline labelled by its order. */
#include "design/tradeoff.h"

#include "plot/plot.h"

#include <math.h>
#include <stdlib.h>

/* A place for each order, and one more, without a label, for the recursive method */
enum { PLACES = TRADEOFF_ORDERS + 1 };
static const char *const labels[PLACES] = {"0", "1", "2", "3", "4", "5", "6", NULL};

typedef struct path {
    double memory[PLACES];
    double multiplies[PLACES];
} path;

/* A filter that could not be designed leaves a gap. */
static plot_series trace(path *p, const tradeoff *result, tradeoff_method method)
{
    for (size_t place = 0; place < PLACES; place++) {
        p->memory[place] = p->multiplies[place] = NAN;
    }
    for (unsigned order = 0; order < method_points(method); order++) {
        const tradeoff_point *point = &result->points[method][order];
        const size_t place = method == METHOD_RECURSIVE ? PLACES - 1 : order;
        if (point->status == RSRC_FILTER_OK) {
            p->memory[place] = point->memory;
            p->multiplies[place] = point->multiplies;
        }
    }
    return (plot_series){
        .name = method_name(method), .x = p->memory, .y = p->multiplies, .count = PLACES};
}

bool write_tradeoff_figure(FILE *file, const tradeoff *result)
{
    path paths[METHOD_COUNT];
    plot_series series[METHOD_COUNT];
    plot_panel panel = {
        .title = "Memory against multiplies; the digits are orders of splines",
        .x = {"stored numbers", INFINITY, 0, .logarithmic = true},
        .y = {.label = "multiplies per frame"},
        .series = series,
        .series_count = METHOD_COUNT,
    };
    for (tradeoff_method method = 0; method < METHOD_COUNT; method++) {
        series[method] = trace(&paths[method], result, method);
        for (size_t i = 0; i < series[method].count; i++) { /* with room for the labels */
            panel.x.min = fmin(panel.x.min, series[method].x[i] / 1.2);
            panel.x.max = fmax(panel.x.max, series[method].x[i] * 1.2);
            panel.y.max = fmax(panel.y.max, series[method].y[i] * 1.1);
        }
    }
    char *title = tradeoff_title(result);
    const bool done = plot_write_labelled_svg(file, &(plot_figure){title, &panel, 1, 1}, labels);
    free(title);
    return done;
}
