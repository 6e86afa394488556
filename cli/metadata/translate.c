#include "metadata/translate.h"

#include "common/memory.h"
#include "metadata/collector.h"
#include "metadata/id3.h"
#include "metadata/plain_tags.h"
#include "metadata/vorbis.h"

#include <stdlib.h>
#include <string.h>

static bool holds_id3(block_family family)
{
    return family == FAMILY_RIFF || family == FAMILY_AIFF;
}

/* Comments never stay: they are written afresh, with whatever is added to them. */
static bool stays(const metadata_block *block, block_family target)
{
    if (block->family == FAMILY_ID3) {
        return holds_id3(target);
    }
    return block->family == target && !block_is(block, FAMILY_FLAC, FLAC_COMMENTS);
}

/* False if the block has more in it than tags and pictures. */
static bool parse_block(const metadata_block *block, tag_set *set, metadata *all)
{
    if (block_is(block, FAMILY_FLAC, FLAC_COMMENTS)) {
        const size_t first = set->count;
        parse_comments(span_of(&block->body), set, all);
        unpack_picture_comments(set, first, all);
    } else if (block_is(block, FAMILY_FLAC, FLAC_PICTURE)) {
        parse_picture(span_of(&block->body), set, all);
    } else if (block->family == FAMILY_ID3) {
        parse_id3(span_of(&block->body), set, all);
    } else {
        return parse_plain_tags(block, set, all);
    }
    return true;
}

static void collect_block(metadata *all, size_t index, tag_collector *tags)
{
    const bool whole = parse_block(&all->blocks[index], &tags->set, all);
    collector_end_block(tags);
    if (whole) {
        metadata_remove(all, index);
    } else {
        metadata_lose_block(all, index);
    }
}

static void collect(metadata *all, block_family target, tag_collector *tags)
{
    static const block_family richest_first[] = {FAMILY_FLAC, FAMILY_ID3, FAMILY_RIFF, FAMILY_AIFF,
                                                 FAMILY_CAF};
    for (size_t turn = 0; turn < COUNT_OF(richest_first); turn++) {
        for (size_t i = 0; i < all->count;) {
            if (all->blocks[i].family == richest_first[turn] && !stays(&all->blocks[i], target)) {
                collect_block(all, i, tags);
            } else {
                i++;
            }
        }
    }
}

static void store_in_flac(metadata *all, const tag_set *set)
{
    enum { LARGEST_BLOCK = (1 << 24) - 1 };
    metadata_add(all, FAMILY_FLAC, FLAC_COMMENTS, build_comments(set));
    /* Ahead of any pictures, for players that look no further than they must. */
    const metadata_block comments = all->blocks[all->count - 1];
    memmove(all->blocks + 1, all->blocks, (all->count - 1) * sizeof comments);
    all->blocks[0] = comments;

    for (size_t i = 0; i < set->picture_count; i++) {
        metadata_add(all, FAMILY_FLAC, FLAC_PICTURE, build_picture(&set->pictures[i]));
    }
    for (size_t i = all->count; i-- > 0;) {
        if (all->blocks[i].body.size > LARGEST_BLOCK) {
            metadata_lose_block(all, i);
        }
    }
}

static void store_in_chunks(metadata *all, tag_set *set, block_family target)
{
    for (size_t i = 0; i < set->count; i++) {
        char *value = guess_text(span_of_text(set->tags[i].value));
        free(set->tags[i].value);
        set->tags[i].value = value;
    }
    const bool all_stored = store_plain_tags(all, set, target);
    if (all_stored && set->picture_count == 0) {
        return;
    }
    if (holds_id3(target) && metadata_find(all, FAMILY_ID3, "ID3 ") == NULL) {
        metadata_add(all, FAMILY_ID3, "ID3 ", build_id3(set));
        return;
    }
    /* The name of the last program is not worth a warning in every pipeline. */
    if (!all_stored && !(set->count == 1 && tags_find(set, "ENCODER") != NULL)) {
        metadata_lose(all, target == FAMILY_NONE ? "tags" : "uncommon or repeated tags");
    }
    if (set->picture_count > 0) {
        metadata_lose(all, "picture");
    }
}

void translate_metadata(metadata *all, block_family target)
{
    tag_collector tags = {0};
    collect(all, target, &tags);
    if (target == FAMILY_FLAC) {
        store_in_flac(all, &tags.set);
    } else {
        store_in_chunks(all, &tags.set, target);
    }
    collector_free(&tags);
}
