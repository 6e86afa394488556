/* One small case of each kind of fault that fuzzing has shown. */
#include "tests/sound_files.h"

#include "metadata/metadata.h"

#include <string.h>

TestSuite(odd_input, .init = enter_folder_with_input, .fini = leave_scratch_folder);

Test(odd_input, a_flac_application_block_without_its_name_is_not_carried)
{
    enum { APPLICATION = 2 };
    metadata all = {0};
    metadata_add_flac(&all, APPLICATION, (byte_buffer){0});
    cr_assert_eq(all.count, 0);
    cr_assert_str_eq(all.lost, "FLAC block of type 2");
    metadata_free(&all);
}

/* libFLAC calls this one a failed allocation. */
Test(odd_input, a_damaged_flac_block_is_not_taken_for_a_lack_of_memory)
{
    run_says(EXIT_FAILED, "bad.flac: truncated",
             "sox in.wav in.flac; { head -c 42 in.flac; printf '\\2\\0\\0\\0'; tail -c +43 in.flac;"
             "} > bad.flac; rsrc -r 8k bad.flac out.wav");
}

Test(odd_input, the_list_of_what_is_lost_stays_short)
{
    metadata all = {0};
    for (int i = 0; i < 1000; i++) {
        metadata_lose(&all, "frame %04d", i);
    }
    cr_assert_lt(strlen(all.lost), 1100);
    cr_assert_str_eq(strrchr(all.lost, ','), ", and more");
    metadata_free(&all);
}

Test(odd_input, every_one_of_many_sync_points_is_moved)
{
    enum { POINTS = 20000 };
    byte_buffer xml = {0};
    for (int i = 0; i < POINTS; i++) {
        put_text(&xml, "<SYNC_POINT><SYNC_POINT_LOW>7</SYNC_POINT_LOW></SYNC_POINT>\n");
    }
    append_chunk("in.wav", "iXML", xml.bytes, xml.size);
    free(xml.bytes);
    cr_assert_eq(
        run_number("rsrc -r 88.2k in.wav out.wav; grep -ac "
                   "'<SYNC_POINT><SYNC_POINT_LOW>14</SYNC_POINT_LOW></SYNC_POINT>$' out.wav"),
        POINTS);
}

Test(odd_input, a_false_size_in_a_list_does_not_hang_libsndfile)
{
    static const char list[] = "INFOINAM\xF8\xFF\xFF\xFF....";
    run_ok("sox in.wav -e a-law law.wav; rsrc -r 8k -t raw law.wav right");
    append_chunk("law.wav", "LIST", list, sizeof list - 1);
    run_ok("timeout 60 rsrc -r 8k -t raw law.wav out; cmp right out");
}
