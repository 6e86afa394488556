/* Filters other than the presets. Free them with rsrc_filter_free. */
#ifndef RSRC_TESTS_FILTER_SUPPORT_H
#define RSRC_TESTS_FILTER_SUPPORT_H

#include "rsrc/filter.h"

rsrc_filter *must_parse(const char *text);
rsrc_filter *table_3_1(void);

#endif
