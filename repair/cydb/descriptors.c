#include "repair/cydb/descriptors.h"

enum {
    SIZE_AT = 2,
    OFFSET_AT = 4,
    NAME_LENGTH_AT = 8,
    U8_TYPE = 3,
    /* A wrong name length can pass for right for a few descriptors. */
    SUSPECT_NAMES = 4,
    /* Looking for a hole compares every pair of fields. */
    MOST_FIELDS_FOR_HOLES = 256
};

static uint32_t part_of(struct bytes header, size_t at, size_t part)
{
    return (uint32_t)load_uint(slice(header, at + part, part == NAME_LENGTH_AT ? 1 : 2));
}

static uint64_t stored_header_size(struct bytes header)
{
    return load_uint(slice(header, CYDB_HEADER_SIZE_AT, 4));
}

static size_t next_descriptor(struct bytes header, size_t at)
{
    return at + CYDB_DESCRIPTOR + part_of(header, at, NAME_LENGTH_AT);
}

static struct descriptor_run scan_from(struct bytes header, size_t at, uint32_t most,
                                       uint64_t limit, bool stops_at_blank)
{
    struct descriptor_run run = {.end = at};

    while (run.count < most && next_descriptor(header, run.end) <= min_u64(limit, header.size)) {
        const struct value_type *type = cydb_type(part_of(header, run.end, 0));

        if (!type || type->size != part_of(header, run.end, SIZE_AT)
            || (stops_at_blank && all_zero(slice(header, run.end, CYDB_DESCRIPTOR))))
            break;
        run.count++;
        run.packed_size += type->size;
        run.end = next_descriptor(header, run.end);
    }
    return run;
}

struct descriptor_run cydb_scan_descriptors(struct bytes header, uint32_t most, uint64_t limit,
                                            bool stops_at_blank)
{
    return scan_from(header, CYDB_FIXED_HEADER, most, limit, stops_at_blank);
}

static void add(struct descriptor_changes *changes, struct bytes header,
                struct descriptor_change change)
{
    if (changes->count < MOST_DESCRIPTOR_CHANGES && change.at + change.width <= header.size
        && change.value <= UINT16_MAX
        && change.value != load_uint(slice(header, change.at, change.width)))
        changes->list[changes->count++] = change;
}

/* Any type of the stored size will do here, but for bool, which would make errors of most values.
 */
static void add_type_and_size(struct descriptor_changes *changes, struct bytes header, size_t at)
{
    const struct value_type *type = cydb_type(part_of(header, at, 0));
    uint32_t code = CYDB_LAST_TYPE;

    if (type)
        add(changes, header, (struct descriptor_change){at + SIZE_AT, 2, type->size, false});
    while (code && cydb_type(code)->size != part_of(header, at, SIZE_AT))
        code--;
    add(changes, header, (struct descriptor_change){at, 2, code, true});
}

/* `later` descriptors follow the one at `at`. */
static void add_name_length(struct descriptor_changes *changes, struct bytes header, size_t at,
                            uint32_t later)
{
    uint64_t header_size = stored_header_size(header);

    for (uint32_t length = 0; length <= UINT8_MAX; length++) {
        struct descriptor_run rest =
            scan_from(header, at + CYDB_DESCRIPTOR + length, later, header_size, false);

        if (rest.count == later && rest.end == header_size)
            add(changes, header, (struct descriptor_change){at + NAME_LENGTH_AT, 1, length, false});
    }
}

static void add_name_lengths(struct descriptor_changes *changes, struct bytes header,
                             uint32_t count, uint32_t well_formed)
{
    size_t at = CYDB_FIXED_HEADER;
    bool has_seen_binary = false;

    for (uint32_t i = 0; i <= well_formed && i < count; i++, at = next_descriptor(header, at)) {
        struct bytes name =
            slice(header, at + CYDB_DESCRIPTOR, part_of(header, at, NAME_LENGTH_AT));
        /* A name that takes in whole descriptors leaves the later ones well-formed. */
        bool is_first_binary = !has_seen_binary && memchr(name.data, 0, name.size);

        has_seen_binary |= is_first_binary;
        if (is_first_binary || i + SUSPECT_NAMES >= well_formed)
            add_name_length(changes, header, at, count - i - 1);
    }
}

static bool overlaps(struct bytes header, size_t at, uint32_t offset, uint32_t size)
{
    uint32_t start = part_of(header, at, OFFSET_AT);

    return max_u64(start, offset) < min_u64(start + part_of(header, at, SIZE_AT), offset + size);
}

/* The lowest offset at which the field at `moved` overlaps no other. */
static uint32_t first_hole(struct bytes header, uint32_t count, size_t moved)
{
    uint32_t offset = 0;

    for (bool is_taken = true; is_taken;) {
        size_t at = CYDB_FIXED_HEADER;

        is_taken = false;
        for (uint32_t i = 0; i < count; i++, at = next_descriptor(header, at))
            if (at != moved && overlaps(header, at, offset, part_of(header, moved, SIZE_AT))) {
                offset = part_of(header, at, OFFSET_AT) + part_of(header, at, SIZE_AT);
                is_taken = true;
            }
    }
    return offset;
}

/* The decoder blames the later of two fields that overlap, but either may have moved. */
static void add_offsets(struct descriptor_changes *changes, struct bytes header, uint32_t count,
                        size_t blamed)
{
    size_t at = CYDB_FIXED_HEADER;
    uint32_t packed = 0;

    for (uint32_t i = 0; i < count; i++, at = next_descriptor(header, at)) {
        struct descriptor_change change = {at + OFFSET_AT, 2, packed, false};

        packed += part_of(header, at, SIZE_AT);
        if (at != blamed
            && !overlaps(header, at, part_of(header, blamed, OFFSET_AT),
                         part_of(header, blamed, SIZE_AT)))
            continue;
        add(changes, header, change);

        uint32_t hole =
            count <= MOST_FIELDS_FOR_HOLES ? first_hole(header, count, at) : change.value;

        if (hole != change.value) {
            change.value = hole;
            change.is_guess = true;
            add(changes, header, change);
        }
    }
}

/* A field of bytes whose type turned into bool makes errors of most slots. */
static void add_bools_as_bytes(struct descriptor_changes *changes, struct bytes header,
                               uint32_t count)
{
    size_t at = CYDB_FIXED_HEADER;

    for (uint32_t i = 0; i < count; i++, at = next_descriptor(header, at))
        if (cydb_type(part_of(header, at, 0))->shape == SHAPE_BOOL)
            add(changes, header, (struct descriptor_change){at, 2, U8_TYPE, true});
}

struct descriptor_changes cydb_descriptor_changes(struct bytes header, const struct fault *fault)
{
    struct descriptor_changes changes = {0};
    uint32_t count = part_of(header, CYDB_FIELD_COUNT_AT, 0);
    struct descriptor_run run =
        cydb_scan_descriptors(header, count, stored_header_size(header), false);

    if (fault->code == CYDB_BOOL) {
        add_bools_as_bytes(&changes, header, run.count);
        return changes;
    }
    if (fault->code == CYDB_FIELD_PLACEMENT) {
        add_offsets(&changes, header, count, (size_t)fault->offset - OFFSET_AT);
        return changes;
    }
    if (run.count < count)
        add_type_and_size(&changes, header, run.end);
    add_name_lengths(&changes, header, count, run.count);
    return changes;
}

/* How many of a descriptor's size and offset are those of a packed field; 0 without a type. */
static int signs_of_field(struct bytes header, size_t at, uint32_t packed)
{
    const struct value_type *type = cydb_type(part_of(header, at, 0));

    if (!type || at + CYDB_DESCRIPTOR > header.size)
        return 0;
    return (type->size == part_of(header, at, SIZE_AT))
           + (packed == part_of(header, at, OFFSET_AT));
}

/* The name length that leads to the next descriptor, or to the header's end. */
static uint32_t likeliest_name_length(struct bytes header, size_t at, uint32_t packed, bool is_last)
{
    uint32_t stored = part_of(header, at, NAME_LENGTH_AT);
    size_t name_at = at + CYDB_DESCRIPTOR;

    if (is_last)
        return stored_header_size(header) - name_at <= UINT8_MAX
                   ? (uint32_t)(stored_header_size(header) - name_at)
                   : stored;
    if (signs_of_field(header, name_at + stored, packed)
        && !all_zero(slice(header, name_at + stored, CYDB_DESCRIPTOR)))
        return stored;
    for (uint32_t length = 0; length <= UINT8_MAX; length++)
        if (signs_of_field(header, name_at + length, packed) == 2)
            return length;
    return stored;
}

struct descriptor_changes cydb_descriptor_overhaul(struct bytes header)
{
    struct descriptor_changes changes = {0};
    uint32_t count = part_of(header, CYDB_FIELD_COUNT_AT, 0);
    size_t at = CYDB_FIXED_HEADER;
    uint32_t packed = 0;

    for (uint32_t i = 0;
         i < count && at != stored_header_size(header) && signs_of_field(header, at, packed); i++) {
        uint32_t size = cydb_type(part_of(header, at, 0))->size;
        uint32_t length = likeliest_name_length(header, at, packed + size, i + 1 == count);

        add(&changes, header,
            (struct descriptor_change){.at = at + SIZE_AT, .width = 2, .value = size});
        add(&changes, header,
            (struct descriptor_change){.at = at + OFFSET_AT, .width = 2, .value = packed});
        add(&changes, header,
            (struct descriptor_change){.at = at + NAME_LENGTH_AT, .width = 1, .value = length});
        packed += size;
        at += CYDB_DESCRIPTOR + length;
    }
    return changes;
}
