/* Order 0 needs thousands of taps and half a minute, so `make test-slow` runs it apart. */
#include <criterion/criterion.h>

#include "tests/spline_support.h"

Test(spline_order_0, the_lengths_of_tables_2_3_and_2_4_meet_the_specification)
{
    check_thesis_lengths(0);
}

Test(spline_order_0, the_search_needs_no_more)
{
    check_shortest_lengths(0);
}
