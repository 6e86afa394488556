/* A filter's magnitude, passband, group delay and impulse response as SVG. */
#ifndef CLI_DESIGN_FIGURE_H
#define CLI_DESIGN_FIGURE_H

#include <rsrc/filter.h>
#include <stdio.h>

/* False, with errno set, if it fails. */
bool write_filter_figure(FILE *file, const char *name, const rsrc_filter *filter,
                         const rsrc_filter_info *info);

#endif
