#include "table/options.h"

#include "common/memory.h"
#include "table/record.h"
#include "table/text_stream.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void parse_format(const char *option, const char *text, time_options *time)
{
    enum { NUMBER = -1, CLOCK = -2 };
    static const choice formats[] = {{"number", NUMBER}, {"ymd", ORDER_YMD}, {"dmy", ORDER_DMY},
                                     {"mdy", ORDER_MDY}, {"clock", CLOCK},   {0}};
    const int format = parse_choice(option, text, formats);
    time->kind = format == NUMBER ? TIME_NUMBER : format == CLOCK ? TIME_CLOCK : TIME_DATE;
    time->order = time->kind == TIME_DATE ? (date_order)format : ORDER_UNKNOWN;
}

static char parse_delimiter(const char *text)
{
    static const choice names[] = {{"comma", ','},
                                   {"semicolon", ';'},
                                   {"tab", '\t'},
                                   {"\\t", '\t'},
                                   {"space", ' '},
                                   {"none", NO_SEPARATOR},
                                   {0}};
    const choice *named = find_choice(names, text);
    if (named != NULL) {
        return (char)named->value;
    }
    if (strlen(text) != 1 || isalnum((unsigned char)*text) || strchr("\"+-.\r\n", *text) != NULL) {
        usage_error("--delimiter: '%s' cannot separate cells; use one character such as ; or |, or "
                    "tab, space or none",
                    text);
    }
    return *text;
}

static const char *parse_charset(const char *text)
{
    if (!is_known_charset(text)) {
        usage_error("--charset: unknown name '%s'; use one that iconv -l lists, such as CP1251",
                    text);
    }

    return text;
}

bool table_option(table_options *options, int key, const char *value)
{
    static const choice marks[] = {{"point", '.'}, {"comma", ','}, {".", '.'}, {",", ','}, {0}};
    switch (key) {
    case OPTION_TIME_COLUMN:
        options->time.column = value;
        return true;
    case OPTION_COLUMNS:
        options->columns = value;
        return true;
    case OPTION_TIME_UNIT:
        options->time.unit = parse_time_unit("--time-unit", value);
        return true;
    case OPTION_TIME_FORMAT:
        parse_format("--time-format", value, &options->time);
        return true;
    case OPTION_DELIMITER:
        options->delimiter = parse_delimiter(value);
        return true;
    case OPTION_DECIMAL:
        options->decimal = (char)parse_choice("--decimal", value, marks);
        return true;
    case OPTION_CHARSET:
        options->charset = parse_charset(value);
        return true;
    case OPTION_DIGITS:
        options->digits = (int)parse_integer("--digits", value, 1, EXACT_DIGITS);
        return true;
    case OPTION_RAW:
        options->raw_values = (size_t)parse_integer("--raw", value, 1, MOST_COLUMNS - 1);
        return true;
    case OPTION_GRID:
        options->grid_path = value;
        return true;
    case OPTION_GRID_COLUMN:
        options->grid.column = value;
        return true;
    case OPTION_GRID_UNIT:
        options->grid.unit = parse_time_unit("--grid-unit", value);
        return true;
    case OPTION_GRID_FORMAT:
        parse_format("--grid-format", value, &options->grid);
        return true;
    default:
        return false;
    }
}
