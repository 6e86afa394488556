/* Reading and writing rsrc-filter(5) text. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

enum { TEXT_SIZE = 8192 };

#define HEAD "rsrc-filter 1\nkind rational\nresponse causal\n"

/* Every keyword of version 1. Never edit this: files like it must open in every release. */
static const char version_1[] = "\xEF\xBB\xBF# a comment may come first\r\n"
                                "rsrc-filter 1\r\n"
                                "kind rational\r"
                                "\tresponse   two-sided # or causal\n"
                                "recipe.family equiripple\n"
                                "recipe.order 5\n"
                                "recipe.zero-pairs 1\n"
                                "recipe.pass-edge 0.5\n"
                                "recipe.stop-edge 1.5\n"
                                "recipe.ripple-db 0.25\n"
                                "recipe.attenuation-db 40\n"
                                "recipe.unity-dc yes\n"
                                "recipe.of-a-later-release 1 2 3 4\n"
                                "\n"
                                "pass-edge 0.5\n"
                                "stop-edge 1.5\n"
                                "measured.ripple-db not to be trusted\n"
                                "gain 2.5e-1\n"
                                "pole -1 2\n"
                                "pole -0.5 -1\n"
                                "pole -2\n"
                                "zero 0 5\n"
                                "zero -4 0\n"
                                "end\n"
                                "# and last";

static void assert_is_version_1(const rsrc_filter *filter)
{
    const double complex s = I * M_PI * 0.3;
    const double complex h =
        0.25 * (s * s + 25) * (s + 4) / ((s * s + 2 * s + 5) * (s * s + s + 1.25) * (s + 2));
    ASSERT_NEAR(creal(spectrum_of(&filter->fractions, 0.3)), creal(h * conj(h)), 1e-13);
    const rsrc_filter_spec *recipe = &filter->recipe;
    cr_assert(recipe->family == RSRC_FAMILY_EQUIRIPPLE && recipe->unity_dc);
    cr_assert(recipe->order == 5 && recipe->zero_pairs == 1);
    cr_assert(recipe->pass_edge == 0.5 && recipe->stop_edge == 1.5);
    cr_assert(recipe->ripple_db == 0.25 && recipe->attenuation_db == 40);
    cr_assert(filter->pass_edge == 0.5 && filter->stop_edge == 1.5);
}

static rsrc_filter *copied_through_text(const rsrc_filter *filter)
{
    char text[TEXT_SIZE];
    char again[TEXT_SIZE];
    const size_t length = rsrc_filter_format(filter, text, sizeof text);
    cr_assert_eq(length, strlen(text));
    rsrc_filter *copy = parsed(text);
    rsrc_filter_format(copy, again, sizeof again);
    cr_assert_str_eq(text, again);
    return copy;
}

static void check_version_1(void)
{
    rsrc_filter *filter = parsed(version_1);
    rsrc_filter *copy = copied_through_text(filter);
    assert_is_version_1(filter);
    assert_is_version_1(copy);
    rsrc_filter_free(filter);
    rsrc_filter_free(copy);
}

Test(text, version_1_opens)
{
    check_version_1();
}

Test(text, a_round_trip_changes_no_bit)
{
    for (rsrc_family family = RSRC_FAMILY_ELLIPTIC; rsrc_family_name(family) != NULL; family++) {
        const bool largest = family == RSRC_FAMILY_CHEBYSHEV1;
        rsrc_filter *filter = designed((rsrc_filter_spec){
            .family = family, .order = largest ? 64 : 10 + family, .two_sided = family % 2 == 0});
        rsrc_filter *copy = copied_through_text(filter);
        cr_assert_eq(copy->fractions.count, filter->fractions.count);
        for (unsigned i = 0; i < filter->fractions.count; i++) {
            cr_assert(copy->fractions.sections[i].pole == filter->fractions.sections[i].pole);
            cr_assert(copy->fractions.sections[i].residue == filter->fractions.sections[i].residue);
        }
        rsrc_filter_free(filter);
        rsrc_filter_free(copy);
    }
}

static void run_in(const char *folder, const char *command)
{
    char line[1024];
    snprintf(line, sizeof line, "cd %s && %s", folder, command);
    cr_assert_eq(system(line), 0, "%s", line);
}

/* The locale is built on the spot, since a machine need not have one with a decimal comma. */
Test(text, ignores_the_locale)
{
    char folder[] = "/tmp/rsrc-locale-XXXXXX";
    cr_assert_not_null(mkdtemp(folder));
    run_in(folder, "printf 'LC_NUMERIC\\ndecimal_point \",\"\\nthousands_sep \"\"\\ngrouping -1\\n"
                   "END LC_NUMERIC\\n' > source && "
                   "printf 'CHARMAP\\n<U002C> \\\\x2c\\nEND CHARMAP\\n' > map && "
                   "{ localedef --quiet -c -f ./map -i ./source ./comma; test -d comma; }");
    setenv("LOCPATH", folder, 1);
    const bool loaded = setlocale(LC_NUMERIC, "comma") != NULL;
    run_in(folder, "rm -r \"$PWD\"");
    cr_assert(loaded);
    check_version_1();
    cr_assert_str_eq(localeconv()->decimal_point, ",");
    setlocale(LC_NUMERIC, "C");
}

Test(text, format_stays_within_a_short_buffer)
{
    rsrc_filter *filter = parsed(version_1);
    char text[8] = "???????";
    cr_assert_eq(rsrc_filter_format(filter, text, 5), rsrc_filter_format(filter, NULL, 0));
    cr_assert_arr_eq(text, "rsrc\0??", sizeof text);
    rsrc_filter_free(filter);
}

static void assert_refused(const char *text, rsrc_filter_status expected, size_t expected_line)
{
    rsrc_filter *filter = NULL;
    size_t line = 99;
    const rsrc_filter_status status = rsrc_filter_parse(&filter, text, strlen(text), &line);
    cr_expect(status == expected && line == expected_line && filter == NULL, "%s\ngave %zu: %s",
              text, line, rsrc_filter_status_message(status));
}

Test(text, refuses_bad_text_by_line)
{
    assert_refused("", RSRC_FILTER_ERROR_NOT_A_FILTER, 0);
    assert_refused("time,value\n", RSRC_FILTER_ERROR_NOT_A_FILTER, 0);
    assert_refused("rsrc-filter 2\n", RSRC_FILTER_ERROR_NEWER, 1);
    assert_refused("rsrc-filter 1\r\nkind lattice\r\ntap 1\r\n", RSRC_FILTER_ERROR_NEWER, 2);
    assert_refused(HEAD "poles -1\n", RSRC_FILTER_ERROR_KEYWORD, 4);
    assert_refused(HEAD "gain 0,5\n", RSRC_FILTER_ERROR_VALUE, 4);
    assert_refused(HEAD "gain 0\n", RSRC_FILTER_ERROR_VALUE, 4);
    assert_refused(HEAD "gain 1 2\n", RSRC_FILTER_ERROR_VALUE, 4);
    assert_refused(HEAD "pole\n", RSRC_FILTER_ERROR_VALUE, 4);
    assert_refused(HEAD "pole -1 nan\n", RSRC_FILTER_ERROR_VALUE, 4);
    assert_refused(HEAD "pole -1 2j\n", RSRC_FILTER_ERROR_VALUE, 4);
    assert_refused(HEAD "pole -1 2 3\n", RSRC_FILTER_ERROR_VALUE, 4);
    assert_refused(HEAD "recipe.order 2.5\n", RSRC_FILTER_ERROR_VALUE, 4);
    assert_refused(HEAD "gain 1\ngain 1\n", RSRC_FILTER_ERROR_DUPLICATE, 5);
    assert_refused(HEAD "pole -1\nend\n", RSRC_FILTER_ERROR_MISSING, 0);
    assert_refused(HEAD "gain 1\npole -1\nend\npole -2\n", RSRC_FILTER_ERROR_END, 7);
    assert_refused(HEAD "gain 1\npole -1\npass-edge 2\nstop-edge 1\nend", RSRC_FILTER_ERROR_EDGES,
                   0);
}

Test(text, refuses_filters_that_cannot_run)
{
    assert_refused(HEAD "gain 1\npole 0.1 1\nend", RSRC_FILTER_ERROR_UNSTABLE, 5);
    assert_refused(HEAD "gain 1\npole 0 1\nend", RSRC_FILTER_ERROR_UNSTABLE, 5);
    assert_refused(HEAD "gain 1\npole -1 1\nzero 0 3\nend", RSRC_FILTER_ERROR_IMPROPER, 0);
    assert_refused(HEAD "gain 1\npole -1\npole -1\nend", RSRC_FILTER_ERROR_REPEATED_POLE, 6);
    assert_refused(HEAD "gain 1\npole -1 1\npole -1 -1\nend", RSRC_FILTER_ERROR_REPEATED_POLE, 6);
    assert_refused(HEAD "gain 1\npole -1 1e-12\nend", RSRC_FILTER_ERROR_PRECISION, 0);
    assert_refused(HEAD "gain 1e308\npole -1\npole -1.1\nend", RSRC_FILTER_ERROR_PRECISION, 0);
    assert_refused(HEAD "gain 1\npole -17\nend", RSRC_FILTER_ERROR_FAST_POLE, 5);
    assert_refused(HEAD "gain 1\npole -1e-5 3\nend", RSRC_FILTER_ERROR_LONG_TAIL, 0);

    char text[TEXT_SIZE] = HEAD;
    for (int i = 1; i <= RSRC_MAX_SECTIONS + 1; i++) {
        snprintf(text + strlen(text), sizeof text - strlen(text), "pole -1 %de-1\n", i);
    }
    assert_refused(text, RSRC_FILTER_ERROR_ORDER_TOO_HIGH, 3 + RSRC_MAX_SECTIONS + 1);
}

Test(text, a_file_cut_anywhere_is_refused)
{
    const size_t whole = (size_t)(strstr(version_1, "end\n") - version_1) + strlen("end");
    for (size_t length = 1; length < whole; length++) {
        char *cut = malloc(length); /* without a NUL, so that a sanitizer sees any overrun */
        cr_assert_not_null(cut);
        memcpy(cut, version_1, length);
        rsrc_filter *filter = NULL;
        cr_assert_neq(rsrc_filter_parse(&filter, cut, length, NULL), RSRC_FILTER_OK);
        free(cut);
    }
}
