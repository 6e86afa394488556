/* rsrc convert: the command line. */
#include "commands/commands.h"
#include "common/converter_options.h"

static const char help[] =
    "usage: rsrc [convert] -r RATE [options] IN OUT\n\n" CONVERTER_OPTIONS_HELP COMMON_OPTIONS_HELP;

exit_status convert_command(int argc, char **argv)
{
    static const struct option table[] = {CONVERTER_OPTIONS, COMMON_OPTIONS, {0}};
    common_options common = {0};
    converter_options converter = {0};
    for (int key; (key = next_option(argc, argv, table, help, &common)) != OPTIONS_END;) {
        converter_option(&converter, key, optarg);
    }
    usage_error("convert needs IN and OUT; see --help");
}
