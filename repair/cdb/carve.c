/* How far a CDB file reaches in an image. It has no size and no ending, so only its entries tell.
 */
#include "core/cdb/entry.h"
#include "repair/carve/trail.h"

enum {
    /* A length below this is no letter, and so not the start of a text. */
    LONGEST_USUAL_COMMAND = 31,
    TELLING_ZEROS = 8
};

static bool is_start(struct bytes glance)
{
    return starts_with(glance, CDB_SHORT_MAGIC) || starts_with(glance, CDB_LONG_MAGIC);
}

/* In an ordered file, shorter names behind its apparent end are those of another version of it. */
static bool cross_damage(struct trail *trail)
{
    struct trail ahead = *trail;

    if (!trail_cross(&ahead, trail->at, LONGEST_GAP, NOWHERE))
        return false;
    if (trail->dialect.ordered
        && load_uint(image_peek(trail->image, ahead.at, 1)) < trail->last_name_size
        && (ahead.at - trail->at > NEAR_GAP || all_zero(image_peek(trail->image, trail->at, 1))))
        return false;
    *trail = ahead;
    return true;
}

/* The end of what there is of an entry that is damaged, or was cut. */
static uint64_t end_of_last_entry(struct trail *trail)
{
    uint64_t remains = trail_remains(trail);
    struct bytes entry = image_peek(trail->image, trail->at, LOOKAHEAD);
    size_t length = (size_t)load_uint(slice(entry, 0, 1));
    uint64_t size = CDB_FRAMING + length + load_uint(slice(entry, 1 + length, 4));
    size_t letters = cdb_text_length(slice(entry, 1, length));

    if (length && size > CDB_FRAMING + length && size <= entry.size
        && (entry.data[size - 2] == '\n') + (entry.data[size - 1] == CDB_ETX) + (letters == length)
               >= 2)
        return trail->at + size;
    if (remains == trail->at && letters && length <= LONGEST_USUAL_COMMAND
        && length >= (trail->dialect.ordered ? trail->last_name_size : 0)
        && all_zero(slice(entry, 1 + letters, TELLING_ZEROS)))
        return trail->at + 1 + letters;
    return remains;
}

static struct extent measure(struct image *image, uint64_t start)
{
    struct trail trail = trail_begin(image, start);
    struct bytes head = image_peek(image, start, START_GLANCE);
    bool is_long = starts_with(head, CDB_LONG_MAGIC);
    size_t magic_size = is_long ? CDB_LONG_MAGIC.size : CDB_SHORT_MAGIC.size;

    trail.dialect.ordered = is_long && load_uint(slice(head, magic_size, 4)) == CDB_NEWEST_VERSION;
    trail.at += magic_size + 4;
    do
        trail_follow(&trail);
    while (cross_damage(&trail));

    uint64_t end = end_of_last_entry(&trail);

    return trail_close(&trail,
                       image_next_start(image, NULL, trail.records ? trail.at : start + 1, end));
}

const struct carver cdb_carver = {&cdb_format, {0x7F, 'C'}, is_start, measure};
