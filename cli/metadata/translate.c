#include "metadata/translate.h"

#include "common/memory.h"
#include "metadata/id3.h"
#include "metadata/plain_tags.h"
#include "metadata/vorbis.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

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
        parse_comments(span_of(&block->body), set, all);
        unpack_picture_comments(set, all);
    } else if (block_is(block, FAMILY_FLAC, FLAC_PICTURE)) {
        parse_picture(span_of(&block->body), set, all);
    } else if (block->family == FAMILY_ID3) {
        parse_id3(span_of(&block->body), set, all);
    } else {
        return parse_plain_tags(block, set, all);
    }
    return true;
}

/* True if `set` has this value, alone or as the joined form of a repeated key, under any key that
 * shares the name in LIST/INFO. */
static bool already_says(const tag_set *set, const tag *candidate)
{
    const char *name = name_for_key(SCHEME_INFO, candidate->key);
    bool found = false;
    for (size_t i = 0; i < set->count && !found; i++) {
        const tag *other = &set->tags[i];
        const char *other_name = name_for_key(SCHEME_INFO, other->key);
        if (strcasecmp(other->key, candidate->key) == 0 ||
            (name != NULL && other_name != NULL && strcmp(name, other_name) == 0)) {
            char *joined = tags_joined(set, other->key);
            found = strcmp(other->value, candidate->value) == 0 ||
                    (joined != NULL && strcmp(joined, candidate->value) == 0);
            free(joined);
        }
    }
    return found;
}

/* A file often says the same thing in two places, such as LIST/INFO and ID3. */
static void collect_block(metadata *all, size_t index, tag_set *set)
{
    const size_t earlier = set->count;
    const bool whole = parse_block(&all->blocks[index], set, all);
    for (size_t i = set->count; i-- > earlier;) {
        if (already_says(&(tag_set){.tags = set->tags, .count = earlier}, &set->tags[i])) {
            tags_remove(set, i);
        }
    }
    if (whole) {
        metadata_remove(all, index);
    } else {
        metadata_lose_block(all, index);
    }
}

static void collect(metadata *all, block_family target, tag_set *set)
{
    static const block_family richest_first[] = {FAMILY_FLAC, FAMILY_ID3, FAMILY_RIFF, FAMILY_AIFF,
                                                 FAMILY_CAF};
    for (size_t turn = 0; turn < COUNT_OF(richest_first); turn++) {
        for (size_t i = 0; i < all->count;) {
            if (all->blocks[i].family == richest_first[turn] && !stays(&all->blocks[i], target)) {
                collect_block(all, i, set);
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
    tag_set set = {0};
    collect(all, target, &set);
    if (target == FAMILY_FLAC) {
        store_in_flac(all, &set);
    } else {
        store_in_chunks(all, &set, target);
    }
    tags_free(&set);
}
