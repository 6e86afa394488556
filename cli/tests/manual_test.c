/* The manual against the program. The scripts in manual/ read the pages themselves, so a new
 * example, option or link is covered as soon as it is written. Each prints how many it checked. */
#include "tests/harness.h"

TestSuite(manual, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static double count_checked(const char *script)
{
    return run_number("python3 -B \"$TOP/cli/tests/manual/%s\"", script);
}

Test(manual, every_command_line_example_runs)
{
    run_ok("bash \"$TOP/cli/tests/manual/make-fixtures\"");
    cr_assert_geq(count_checked("run_examples.py"), 50);
}

Test(manual, every_c_example_compiles)
{
    cr_assert_geq(count_checked("compile_examples.py"), 4);
}

Test(manual, help_and_pages_name_exactly_the_real_options)
{
    cr_assert_geq(count_checked("check_options.py"), 150);
}

Test(manual, every_link_leads_somewhere)
{
    cr_assert_geq(count_checked("check_links.py"), 100);
}
