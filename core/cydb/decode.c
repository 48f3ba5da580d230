/* A CYDB file as a whole: its header, then its slots, then its size. */
#include <stdio.h>

#include "core/cydb/describe.h"
#include "core/cydb/slots.h"

static bool has_room_for_fields(struct bytes head)
{
    uint64_t fields = load_uint(slice(head, CYDB_FIELD_COUNT_AT, 2));
    uint64_t header_size = load_uint(slice(head, CYDB_HEADER_SIZE_AT, 4));

    return head.size >= CYDB_FIXED_HEADER + CYDB_DESCRIPTOR && fields
           && header_size >= CYDB_FIXED_HEADER + CYDB_DESCRIPTOR * fields
           && header_size <= cydb_header_bound(head);
}

static bool has_sane_geometry(struct bytes head)
{
    uint64_t bitmap = cydb_least_bitmap((uint32_t)load_uint(slice(head, CYDB_FIELD_COUNT_AT, 2)));
    const struct value_type *first =
        cydb_type((unsigned)load_uint(slice(head, CYDB_FIXED_HEADER, 2)));

    return has_room_for_fields(head) && load_u32(head.data + CYDB_CAPACITY_AT) && first
           && first->size == load_uint(slice(head, CYDB_FIXED_HEADER + 2, 2))
           && load_u32(head.data + CYDB_RECORD_SIZE_AT) >= bitmap
           && load_uint(slice(head, CYDB_BITMAP_SIZE_AT, 4)) == bitmap;
}

static enum likeness recognise(struct bytes head)
{
    size_t wrong = differences(head, CYDB_MAGIC);

    if (wrong == 0)
        return all_zero(slice(head, CYDB_OPTIONS_AT, 2)) || has_room_for_fields(head)
                   ? MAGIC_AND_HEADER
                   : MAGIC_ONLY;
    return wrong == 1 || has_sane_geometry(head) ? NEAR_MISS : UNLIKE;
}

static void report_in_header(struct decoder *decoder, struct fault fault)
{
    fault.offset += decoder->summary.start;
    fault.cure.offset += decoder->summary.start;
    decoder_report(decoder, fault);
}

static void check_reserved(struct decoder *decoder, struct bytes header, size_t at, size_t size,
                           struct place place)
{
    if (!all_zero(slice(header, at, size)))
        report_in_header(decoder, cured_by(fault_at(CYDB_RESERVED, at, size, place), FIX_RESERVED,
                                           CURE_IS_HARMLESS, patch_zeros(size)));
}

static void check_field_name(struct decoder *decoder, struct bytes header,
                             const struct table *table, size_t which)
{
    const struct field *field = &table->fields[which];
    struct bytes name = cydb_field_name(header, field);

    for (size_t i = 0; i < name.size; i++)
        if (name.data[i] < ' ' || name.data[i] > '~') {
            struct fault fault =
                fault_at(CYDB_FIELD_NAME, field->descriptor_at + CYDB_DESCRIPTOR + i, 1,
                         (struct place){"field", which, "name"});

            fault.found = hex(name.data[i], 2);
            fault.name = name;
            report_in_header(decoder, fault);
            return;
        }
}

static void check_times(struct decoder *decoder, const struct table *table, const struct ring *ring)
{
    struct fault fault = fault_at(CYDB_TIME_OVERFLOW, CYDB_DURATION_AT, 8, in_header("duration"));
    int64_t time;

    if (!ring->count || !table->duration
        || cydb_time_of(table, ring->min_index + ring->count - 1, &time))
        return;
    report_in_header(decoder, cured_by(fault, FIX_CYDB_NO_TIMES, CURE_GUESSES, patch_zeros(8)));
}

/* In the file's order, so that their cures are too. */
static void check_details(struct decoder *decoder, struct bytes header, const struct table *table,
                          const struct ring *ring)
{
    check_reserved(decoder, header, 22, 2, in_header("reserved"));
    if (ring)
        check_times(decoder, table, ring);
    check_reserved(decoder, header, 52, 4, in_header("reserved"));
    check_reserved(decoder, header, 72, 8, in_header("reserved"));
    for (size_t i = 0; i < table->field_count; i++) {
        check_reserved(decoder, header, table->fields[i].descriptor_at + 6, 2,
                       (struct place){"field", i, "options"});
        check_field_name(decoder, header, table, i);
    }
}

/* Where there are records, an index of -1 was wiped, and that has its own finding. */
static void check_none_marks(struct decoder *decoder, const struct table *table)
{
    struct fault fault =
        fault_at(CYDB_SPECIFIED_MARKS, CYDB_MIN_INDEX_AT, 4, in_header("min_index"));

    if (table->index.values[MIN_INDEX] == CYDB_SPECIFIED_NONE
        && !decoder->summary.seen[CYDB_UNREACHED])
        report_in_header(decoder, fault);
}

static void check_size(struct decoder *decoder, const struct table *table)
{
    uint64_t size = window_drain(&decoder->window);
    uint64_t start = decoder->summary.start;
    uint64_t right = cydb_file_size(table);
    struct fault fault = fault_at(CYDB_TRUNCATED, size, 0, outside_records("end"));

    if (size - start > right) {
        fault.code = CYDB_TRAILING_BYTES;
        fault.offset = start + right;
        fault.length = size - fault.offset;
    }
    if (size - start != right)
        decoder_report(decoder, comparing(fault, number(right), number(size - start)));
    else if (table->record_size > decoder->options->max_record)
        decoder_fail(decoder, DBMEND_RECORD_LIMIT);
    else if (right > decoder->options->addressable)
        report_in_header(decoder, comparing(fault_at(CYDB_PAST_4_GIB, CYDB_CAPACITY_AT, 4,
                                                     in_header("capacity")),
                                            words("a smaller capacity"), number(table->capacity)));
}

static void check_table(struct decoder *decoder, const struct table *table, struct bytes header)
{
    struct ring ring;
    struct fault fault;
    bool has_ring = ring_of(&table->index, table->capacity, &ring, &fault);

    (void)snprintf(decoder->summary.dialect, sizeof decoder->summary.dialect, "%s slots",
                   cydb_is_packed(table) && !cydb_is_padded(table) ? "packed" : "padded");
    cydb_show_descriptors(decoder, table, header);
    cydb_give_header(decoder, table, header);
    if (!has_ring)
        report_in_header(decoder, fault);
    check_details(decoder, header, table, has_ring ? &ring : NULL);
    if (table->record_size <= decoder->options->max_record)
        cydb_check_slots(decoder, table, has_ring ? &ring : NULL);
    if (has_ring)
        check_none_marks(decoder, table);
    check_size(decoder, table);
}

static void decode_cydb(struct decoder *decoder)
{
    uint64_t start = decoder->summary.start;
    struct bytes header;
    struct table table;
    struct fault fault;

    if (decoder->summary.headless) {
        uint64_t length = min_u64(CYDB_FIXED_HEADER, window_drain(&decoder->window));

        decoder_report(decoder, fault_at(FILE_HEADER_LOST, 0, length, in_header(NULL)));
        return;
    }
    if (!take_header(decoder, CYDB_FIXED_HEADER, &header))
        return;
    expect_magic(decoder, start, CYDB_MAGIC);
    cydb_show_fixed_header(decoder);
    header = window_peek(&decoder->window, start, cydb_header_bound(header));
    switch (cydb_read_table(header, &table, &fault)) {
    case TABLE_SOUND:
        check_table(decoder, &table, header);
        break;
    case TABLE_FAULTY:
        report_in_header(decoder, fault);
        break;
    case TABLE_NO_MEMORY:
        decoder_fail(decoder, DBMEND_NO_MEMORY);
        break;
    }
    cydb_free_table(&table);
}

const struct format cydb_format = {
    .about = {"cydb", "CYDB", ".cydb"},
    .magic_start = 'C',
    .recognise = recognise,
    .decode = decode_cydb,
};
