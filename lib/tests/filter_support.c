#include "filter_support.h"

#include <stdio.h>
#include <string.h>

#include "support.h"

rsrc_filter *must_parse(const char *text)
{
    rsrc_filter *filter;
    const rsrc_filter_status status = rsrc_filter_parse(&filter, text, strlen(text), NULL);
    cr_assert_eq(status, RSRC_FILTER_OK, "%s", rsrc_filter_status_message(status));
    return filter;
}

rsrc_filter *table_3_1(void)
{
    char text[4096] = {0};
    FILE *file = fopen("filters/thesis-table-3.1.filter", "r");
    cr_assert_not_null(file, "run the tests from the top folder");
    cr_assert_gt(fread(text, 1, sizeof text - 1, file), 0);
    fclose(file);
    return must_parse(text);
}
