#include "fuzz/mutator/changes.h"

#include <inttypes.h>

#include "fuzz/mutator/invent.h"

enum {
    /* No format has a type with a higher number. */
    LAST_TYPE = 17,
    LONGEST_STRETCH = 512,
    FIRST_OF_THREE = 0xE2 /* bytes in UTF-8 */
};

static bool is_run(const struct spot *field)
{
    return field->kind == DBMEND_TEXT || field->kind == DBMEND_BYTES;
}

static bool is_content_run(const struct spot *field)
{
    return is_run(field) && !is_structure(field);
}

static bool is_content_number(const struct spot *field)
{
    return !is_run(field) && field->size <= 8 && !is_structure(field);
}

static bool is_structure_number(const struct spot *field)
{
    return field->size <= 4 && is_structure(field) && !is_named(field, "crc");
}

static bool is_type(const struct spot *field)
{
    return is_named(field, "type") || is_named(field, "element_type") || is_named(field, "mark");
}

static bool set_field(struct mutation *mutation, const struct spot *field, uint64_t value)
{
    draft_set(&mutation->draft, field->at, field->size, value);
    return changed(mutation, "changed %s at %u from %" PRIu64 " to %" PRIu64, field->name,
                   field->at, load_uint(bytes_at(mutation->map, field)),
                   load_uint(slice(drafted(&mutation->draft), field->at, field->size)));
}

static bool set_length_or_count(struct mutation *mutation)
{
    struct dice *dice = &mutation->dice;
    const struct spot *field = pick_field(mutation, is_structure_number);

    if (!field)
        return false;

    uint64_t old = load_uint(bytes_at(mutation->map, field));
    uint64_t step = between(dice, 2, 9);
    uint64_t to_the_end = mutation->map->file.size - end_of(field);
    uint64_t near[] = {old + 1, old - 1, old + step, old - step, 2 * old, to_the_end - step + 2};

    return set_field(mutation, field,
                     one_in(dice, 2) ? PICK(dice, near) : edge_number(dice, field->size));
}

/* A bound is most often wrong where one field meets another, as a position does the capacity. */
static bool borrow_number(struct mutation *mutation)
{
    bool (*suits)(const struct spot *) = one_in(&mutation->dice, 3) ? is_type : is_structure_number;
    const struct spot *field = pick_field(mutation, suits);
    const struct spot *other = pick_field(mutation, suits);

    if (!field)
        return false;

    uint64_t value = load_uint(bytes_at(mutation->map, other));

    if (suits != is_type && one_in(&mutation->dice, 2))
        value += one_in(&mutation->dice, 2) ? 1 : UINT64_MAX;
    return set_field(mutation, field, value);
}

static bool set_value(struct mutation *mutation)
{
    const struct spot *field = pick_field(mutation, is_content_number);

    return field && set_field(mutation, field, edge_number(&mutation->dice, field->size));
}

static bool retype(struct mutation *mutation)
{
    struct dice *dice = &mutation->dice;
    const struct spot *field = pick_field(mutation, is_type);

    if (!field)
        return false;

    uint64_t old = load_uint(bytes_at(mutation->map, field));
    uint64_t flags = one_in(dice, 4) ? below(dice, 4) << 6 : old & 0xC0;

    return set_field(mutation, field, flags | between(dice, 0, LAST_TYPE));
}

static bool set_character(struct mutation *mutation)
{
    static const uint8_t awkward[] = {0,    1,    3,    '\n', '\r', 0x1B, 0x1F, ' ',  '%',  '~',
                                      0x7F, 0x80, 0xBF, 0xC0, 0xC3, 0xE0, 0xED, 0xF4, 0xF5, 0xFF};
    struct dice *dice = &mutation->dice;
    const struct spot *field = pick_field(mutation, is_content_run);

    if (!field)
        return false;

    /* The last byte is often a terminator. */
    size_t at = one_in(dice, 3) ? end_of(field) - 1 : field->at + below(dice, field->size);
    uint8_t byte = PICK(dice, awkward);

    draft_set(&mutation->draft, at, 1, byte);
    return changed(mutation, "set the byte of %s at %zu to %u", field->name, at, byte);
}

static bool resize_field(struct mutation *mutation)
{
    static const size_t edges[] = {1, 32, 64, 127, 128, 254, 255, 256, 257};
    struct dice *dice = &mutation->dice;
    const struct spot *field = pick_field(mutation, is_content_run);
    uint8_t room[PIECE];
    struct draft piece = DRAFT_IN(room);

    if (!field)
        return false;

    size_t remove = one_in(dice, 2) ? field->size - below(dice, field->size) : 0;

    if (one_in(dice, 4)) {
        /* The last byte stays, since it is often a terminator. */
        remove = field->size - 1;
        invent_text(&piece, dice, PICK(dice, edges) - 1);
    } else if (!remove) {
        invent_text(&piece, dice, one_in(dice, 32) ? below(dice, PIECE) : invent_length(dice));
    }
    draft_splice(&mutation->draft, field->at, remove, drafted(&piece));
    mutation->shaper->field_grew(mutation, field, (int64_t)piece.size - (int64_t)remove);
    return changed(mutation, "resized %s at %u from %u to %zu bytes", field->name, field->at,
                   field->size, field->size - remove + piece.size);
}

/* A reader that looks one byte too far is caught only where that byte is past the end. */
static bool cut_behind_field(struct mutation *mutation)
{
    struct dice *dice = &mutation->dice;
    const struct spot *field =
        pick_field(mutation, one_in(dice, 2) ? is_content_run : is_structure);

    if (!field)
        return false;

    bool splits = is_content_run(field) && one_in(dice, 2);

    mutation->draft.size = end_of(field);
    if (splits)
        draft_set(&mutation->draft, end_of(field) - 1, 1, FIRST_OF_THREE);
    return changed(mutation, "cut the file behind %s at %u%s", field->name, field->at,
                   splits ? ", inside a UTF-8 character" : "");
}

static bool add_record(struct mutation *mutation)
{
    const struct spot *record = pick_record(mutation);
    size_t at = record ? record->at : mutation->map->header_end;
    bool replaces = mutation->shaper->has_slots || (record && one_in(&mutation->dice, 2));
    uint8_t room[PIECE];
    struct draft piece = DRAFT_IN(room);

    mutation->shaper->invent_record(&piece, &mutation->dice, mutation->map, at);
    draft_splice(&mutation->draft, at, record && replaces ? record->size : replaces * piece.size,
                 drafted(&piece));
    return !piece.spoilt
           && changed(mutation, "%s record at %zu", replaces ? "replaced the" : "inserted a", at);
}

static bool remove_records(struct mutation *mutation)
{
    const struct spots *records = &mutation->map->records;
    const struct spot *first = pick_record(mutation);

    if (!first)
        return false;

    size_t later = records->count - (size_t)(first - records->items);
    const struct spot *last =
        first + (one_in(&mutation->dice, 2) ? below(&mutation->dice, later) : 0);

    if (last->at < first->at)
        return false;

    size_t size = end_of(last) - first->at;

    draft_open(&mutation->draft, first->at, size, mutation->shaper->has_slots ? size : 0);
    return changed(mutation, "removed the records from %u to %zu", first->at, end_of(last));
}

static bool repeat_record(struct mutation *mutation)
{
    const struct spot *record = pick_record(mutation);
    size_t copies = one_in(&mutation->dice, 8) ? between(&mutation->dice, 2, 40) : 1;

    if (!record || mutation->shaper->has_slots)
        return false;
    for (size_t i = 0; i < copies; i++)
        draft_splice(&mutation->draft, record->at, 0, bytes_at(mutation->map, record));
    return changed(mutation, "made %zu of the record at %u", copies + 1, record->at);
}

static bool swap_records(struct mutation *mutation)
{
    const struct spot *first = pick_record(mutation);
    const struct spot *second = pick_record(mutation);

    if (!first || first->at >= second->at)
        return false;
    draft_splice(&mutation->draft, second->at, second->size, bytes_at(mutation->map, first));
    draft_splice(&mutation->draft, first->at, first->size, bytes_at(mutation->map, second));
    return changed(mutation, "swapped the records at %u and %u", first->at, second->at);
}

static bool reshape(struct mutation *mutation)
{
    return mutation->shaper->reshape(mutation);
}

/* Takes no notice of lengths or records. */
static bool replace_stretch(struct mutation *mutation)
{
    struct dice *dice = &mutation->dice;
    size_t at = below(dice, mutation->draft.size);
    size_t size = between(dice, 1, one_in(dice, 4) ? LONGEST_STRETCH : LONGEST_STRETCH / 32);
    size_t remove = one_in(dice, 4) ? 0 : slice(mutation->map->file, at, size).size;
    size_t insert = !remove ? size : one_in(dice, 3) ? 0 : remove;
    bool is_noise = !one_in(dice, 3);

    if (is_noise)
        draft_noise(&mutation->draft, at, remove, insert, dice);
    else
        draft_open(&mutation->draft, at, remove, insert);
    return changed(mutation, "replaced %zu bytes at %zu with %zu of %s", remove, at, insert,
                   is_noise ? "noise" : "zeros");
}

static bool flip_bit(struct mutation *mutation)
{
    size_t at = below(&mutation->dice, mutation->draft.size);
    size_t bit = below(&mutation->dice, 8);

    if (!mutation->draft.size)
        return false;
    mutation->draft.data[at] ^= (uint8_t)(1U << bit);
    return changed(mutation, "flipped bit %zu at %zu", bit, at);
}

bool start_afresh(struct mutation *mutation)
{
    size_t records = below(&mutation->dice, 5);

    mutation->draft.size = 0;
    mutation->shaper->invent_file(&mutation->draft, &mutation->dice, records);
    return changed(mutation, "made a new database of %zu records", records);
}

bool change_something(struct mutation *mutation)
{
    /* A change that is listed more often is more likely. */
    /* clang-format off */
    static bool (*const changes[])(struct mutation *) = {
        set_length_or_count, set_length_or_count, set_length_or_count, set_length_or_count,
        borrow_number, borrow_number,
        set_value, retype, retype, set_character, set_character, resize_field, resize_field,
        cut_behind_field, add_record, add_record, remove_records, remove_records, repeat_record,
        swap_records, reshape, reshape, replace_stretch, replace_stretch, flip_bit};
    /* clang-format on */

    return one_in(&mutation->dice, 64) ? start_afresh(mutation)
                                       : PICK(&mutation->dice, changes)(mutation);
}
