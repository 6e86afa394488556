/* A finished comparison as a table, a JSON line or a picture. */
#ifndef CLI_COMPARE_COMPARISON_REPORT_H
#define CLI_COMPARE_COMPARISON_REPORT_H

#include <stdio.h>

#include "compare/comparison.h"

void comparison_print(const comparison *self, FILE *stream);
void comparison_print_json(const comparison *self, FILE *stream);

/* Needs the spectra, and uses them up. False, with errno set, on failure. */
bool comparison_plot(const comparison *self, FILE *stream);

#endif
