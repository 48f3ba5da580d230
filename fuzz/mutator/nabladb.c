#include "core/crc.h"
#include "core/nabladb/layout.h"
#include "fuzz/mutator/invent.h"
#include "fuzz/mutator/shaper.h"

enum {
    UTF8_TYPE = 7
};

static unsigned invent_type(struct dice *dice)
{
    return one_in(dice, 4) ? UTF8_TYPE : (unsigned)between(dice, 1, NABLADB_LAST_TYPE);
}

static void invent_sized_value(struct draft *out, struct dice *dice, unsigned type,
                               size_t length_at)
{
    size_t start = out->size;

    invent_value(out, dice, nabladb_type(type));
    draft_set(out, length_at, 4, out->size - start);
}

static void invent_element(struct draft *out, struct dice *dice, unsigned type)
{
    draft_append_number(out, NABLADB_ELEMENT_HEAD, NABLADB_ELEMENT | type);
    invent_sized_value(out, dice, type, out->size - 4);
}

static void invent_entry(struct draft *out, struct dice *dice)
{
    bool is_array = one_in(dice, 5);
    unsigned type = invent_type(dice);
    size_t count = is_array ? below(dice, 5) : 0;
    size_t name_size = invent_length(dice);

    draft_append_number(out, 1, is_array ? NABLADB_ARRAY : type);
    draft_append_number(out, 4, name_size + 1);

    size_t length_at = out->size;

    draft_append_number(out, 4, count);
    invent_text(out, dice, name_size);
    draft_append_number(out, 1, 0);
    if (!is_array)
        invent_sized_value(out, dice, type, length_at);
    for (; count; count--)
        invent_element(out, dice, type);
}

static uint64_t declared_size(struct bytes file)
{
    return load_uint(slice(file, NABLADB_SIZE_AT, 4));
}

/* Unlike nabladb_crc, this covers the magic as it stands. */
static uint32_t checksum(struct bytes file)
{
    static const uint8_t blank[4] = {0};
    uint32_t crc = crc_update(0, slice(file, 0, NABLADB_CRC_AT));

    crc = crc_update(crc, (struct bytes){blank, sizeof blank});
    return crc_update(crc, slice(file, NABLADB_HEADER, declared_size(file)));
}

static bool is_sealed(struct bytes file)
{
    return starts_with(file, NABLADB_MAGIC) && NABLADB_HEADER + declared_size(file) <= file.size
           && load_u32(file.data + NABLADB_CRC_AT) == checksum(file);
}

static void seal(struct draft *file, struct bytes original)
{
    if (file->size < NABLADB_HEADER)
        return;

    uint64_t room = file->size - NABLADB_HEADER;
    uint64_t leftovers = after(original, NABLADB_HEADER + declared_size(original)).size;

    /* A size that was itself changed stays wrong. */
    if (declared_size(drafted(file)) == declared_size(original))
        draft_set(file, NABLADB_SIZE_AT, 4, leftovers < room ? room - leftovers : room);
    draft_set(file, NABLADB_CRC_AT, 4, checksum(drafted(file)));
}

static void invent_file(struct draft *out, struct dice *dice, size_t records)
{
    draft_append(out, NABLADB_MAGIC);
    draft_append_number(out, 8, 0);
    for (; records; records--)
        invent_entry(out, dice);
    draft_open(out, out->size, 0, NABLADB_END_TAG);
    seal(out, NABLADB_MAGIC);
}

static void invent_record(struct draft *out, struct dice *dice, const struct map *map, size_t at)
{
    (void)map;
    (void)at;
    invent_entry(out, dice);
}

static void field_grew(struct mutation *mutation, const struct spot *field, int64_t growth)
{
    adjust_before(mutation, field, is_named(field, "name") ? "name_length" : "data_length", growth);
}

static bool is_element(const struct spot *field)
{
    return is_named(field, "element_type");
}

/* The checksums of writers that follow the specification's words. */
static bool misread_specification(struct mutation *mutation)
{
    struct draft *file = &mutation->draft;
    size_t mistake = below(&mutation->dice, 3);

    if (!is_sealed(drafted(file)))
        return false;
    mutation->keeps_checksum = true;
    if (mistake == 0) {
        draft_set(file, NABLADB_CRC_AT, 4, ~checksum(drafted(file)));
        return changed(mutation, "left out the checksum's final inversion");
    }
    if (mistake == 1) {
        draft_adjust(file, NABLADB_SIZE_AT, 4, -NABLADB_END_TAG);
        draft_set(file, NABLADB_CRC_AT, 4, checksum(drafted(file)));
        return changed(mutation, "left the end tag out of the data size");
    }
    draft_noise(file, file->size, 0, between(&mutation->dice, 1, 16), &mutation->dice);
    draft_set(file, NABLADB_CRC_AT, 4, 0);
    draft_set(file, NABLADB_CRC_AT, 4, crc_update(0, drafted(file)));
    return changed(mutation, "appended leftovers, and took the checksum over them too");
}

static bool resize_array(struct mutation *mutation)
{
    struct dice *dice = &mutation->dice;
    const struct spot *element = pick_field(mutation, is_element);
    uint8_t room[PIECE];
    struct draft piece = DRAFT_IN(room);

    if (!element)
        return false;

    struct bytes rest = after(mutation->map->file, element->at);
    unsigned type = rest.data[0] ^ NABLADB_ELEMENT;
    bool adds = one_in(dice, 2);
    bool is_counted = !one_in(dice, 4);
    uint64_t size = min_u64(NABLADB_ELEMENT_HEAD + load_uint(slice(rest, 1, 4)), rest.size);

    if (adds)
        invent_element(&piece, dice,
                       nabladb_type(type) && !one_in(dice, 4) ? type : invent_type(dice));
    draft_splice(&mutation->draft, element->at, adds ? 0 : (size_t)size, drafted(&piece));
    if (is_counted)
        adjust_before(mutation, element, "count", adds ? 1 : -1);
    return changed(mutation, "%s an element at %u%s", adds ? "added" : "removed", element->at,
                   is_counted ? "" : ", and left the count");
}

static bool reshape(struct mutation *mutation)
{
    return one_in(&mutation->dice, 8) ? misread_specification(mutation) : resize_array(mutation);
}

const struct shaper nabladb_shaper = {
    .invent_file = invent_file,
    .invent_record = invent_record,
    .field_grew = field_grew,
    .reshape = reshape,
    .keeps_rules = is_sealed,
    .seal = seal,
    .is_sealed = is_sealed,
};
