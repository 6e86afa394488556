/* Responses against filters that can be worked out on paper. */
#include "support.h"

#define HEAD "rsrc-filter 1\nkind rational\n"

/* 1/((s + 1)(s + 2)) is exp(-t) - exp(-2t). */
Test(response, of_two_real_poles)
{
    rsrc_filter *filter = parsed(HEAD "response causal\ngain 1\npole -1\npole -2\nend");
    ASSERT_NEAR(rsrc_filter_impulse(filter, 0.7), exp(-0.7) - exp(-1.4), 1e-15);
    ASSERT_NEAR(rsrc_filter_impulse(filter, -0.7), 0, 0);
    ASSERT_NEAR(rsrc_filter_gain(filter, 1 / M_PI), 1 / sqrt(2 * 5), 1e-15);
    ASSERT_NEAR(rsrc_filter_delay(filter, 1 / M_PI), 1.0 / 2 + 2.0 / 5, 1e-15);
    const rsrc_filter_info info = measured(filter);
    ASSERT_NEAR(info.delay, 1.5, 1e-15);
    ASSERT_NEAR(info.dc_gain, 0.5, 1e-15);
    ASSERT_NEAR(info.cutoff, sqrt((sqrt(41) - 5) / 2) / M_PI, 1e-12);
    ASSERT_NEAR(info.tail, -log(RSRC_FINE_TOLERANCE), 1e-9);
    rsrc_filter_free(filter);
}

/* 4/(4 - s^2) is exp(-2|t|). */
Test(response, of_a_two_sided_pole)
{
    rsrc_filter *filter = parsed(HEAD "response two-sided\ngain 2\npole -2\nend");
    ASSERT_NEAR(rsrc_filter_impulse(filter, -0.7), exp(-1.4), 1e-15);
    ASSERT_NEAR(rsrc_filter_gain(filter, 2 / M_PI), 0.5, 1e-15);
    ASSERT_NEAR(rsrc_filter_delay(filter, 0.3), 0, 0);
    rsrc_filter_free(filter);
}

/* s/((s + 1)^2 + 4) is exp(-t) (cos 2t - sin(2t)/2). */
Test(response, of_a_pair_with_a_zero_at_dc_stays_finite)
{
    rsrc_filter *filter = parsed(HEAD "response causal\ngain 1\npole -1 -2\nzero 0\nend");
    ASSERT_NEAR(rsrc_filter_impulse(filter, 0.7), exp(-0.7) * (cos(1.4) - sin(1.4) / 2), 1e-15);
    const rsrc_filter_info info = measured(filter);
    cr_assert(isfinite(info.ripple_db) && isfinite(info.attenuation_db) && isfinite(info.delay));
    ASSERT_NEAR(info.cutoff, (1 + sqrt(6)) / M_PI, 1e-9);
    rsrc_filter_free(filter);
}

Test(response, of_table_3_1_meets_table_2_2)
{
    rsrc_filter *filter = table_3_1();
    const rsrc_filter_info info = measured(filter);
    cr_assert(info.order == 6 && info.zeros == 4 && info.sections == 3 && !info.two_sided);
    ASSERT_NEAR(info.ripple_db, 1.000003, 1e-6);
    ASSERT_NEAR(info.attenuation_db, 50.050, 1e-3);
    ASSERT_NEAR(info.dc_gain, 0.891251, 1e-6);
    rsrc_filter_free(filter);
}

Test(response, fills_only_the_fields_that_an_older_caller_has)
{
    rsrc_filter *filter = table_3_1();
    rsrc_filter_info info = {.pass_edge = -1};
    rsrc_filter_measure(filter, &info, offsetof(rsrc_filter_info, pass_edge));
    cr_assert(info.sections == 3 && info.pass_edge == -1);
    rsrc_filter_free(filter);
}
