/* How far a table reaches in an image: as far as its header says, if the slots agree. */
#include <dbmend/repair.h>
#include <stdlib.h>

#include "core/cydb/slot.h"
#include "repair/carve/image.h"

enum {
    /* Noise passes for a slot at most once in 256 times. */
    TELLING_SLOTS = 4,
    /* But other binary data passes for short ones much more often. */
    TELLING_BYTES = 64,
    /* More is asked of them behind long damage. */
    FAR_FACTOR = 4,
    /* How far into damage slots are also looked for out of line. */
    LONGEST_SLIP = 32 << 10,
    /* In bytes and fields, which that search goes through at each offset. */
    WIDEST_REALIGNED = 512,
    /* What repair is shown of a table whose header is damaged. */
    REPAIRED_BYTES = 64 << 10,
    MOST_GROWTH = 16 << 20,
    /* Each repair is dear, so their number may grow only with the offset. */
    FREE_REPAIRS = 64,
    BYTES_PER_REPAIR = 256 << 10
};

/* How far the slots have been followed, and what they have shown. */
struct slot_trail {
    uint64_t at;
    uint64_t records;
    uint64_t confirmed; /* the end of the last slots that are no chance */
    uint64_t junk;      /* bytes of ill-formed slots since then */
    uint64_t run;       /* records since the last of those */
    uint64_t first_damage;
    bool has_slipped;
};

static bool is_start(struct bytes glance)
{
    return starts_with(glance, CYDB_MAGIC);
}

static bool is_telling(uint64_t run, size_t slot_size, uint64_t factor)
{
    return run >= factor * TELLING_SLOTS && run * slot_size >= factor * TELLING_BYTES;
}

static void take_slot(struct slot_trail *trail, const struct table *table, struct bytes slot)
{
    if (cydb_judge_slot(table, slot).state != SLOT_SOUND) {
        trail->first_damage =
            min_u64(trail->first_damage, trail->at - min_u64(trail->at, slot.size));
        trail->junk += slot.size;
        trail->run = 0;
    } else if (!trail->junk) {
        trail->records++;
        trail->confirmed = trail->at + slot.size;
    } else if (is_telling(++trail->run, slot.size, trail->junk > NEAR_GAP ? FAR_FACTOR : 1)) {
        trail->records += trail->run;
        trail->confirmed = trail->at + slot.size;
        trail->junk = 0;
    }
    trail->at += slot.size;
}

static bool are_telling_slots(const struct table *table, struct bytes slots)
{
    size_t size = table->record_size;
    uint64_t run = 0;

    for (; !is_telling(run, size, 1); run++, slots = after(slots, size))
        if (slots.size < size || cydb_judge_slot(table, slice(slots, 0, size)).state != SLOT_SOUND)
            return false;
    return true;
}

/* Bytes that came in or went missing, such as a file system's own, put later slots out of line.
 * Goes back to the first records that are, in the piece that the trail has just passed. */
static void realign(struct slot_trail *trail, const struct table *table, struct bytes piece,
                    uint64_t piece_at)
{
    uint64_t from = max_u64(trail->confirmed, piece_at) - piece_at;

    for (uint64_t at = from; at < piece.size; at++)
        if (at % table->record_size && piece.data[at]
            && are_telling_slots(table, after(piece, at))) {
            trail->at = piece_at + at;
            trail->junk = 0;
            trail->has_slipped = true;
            return;
        }
}

/* Goes up to `end`, unless the image ends, another table starts, or damage goes on too long. */
static void follow_slots(struct image *image, const struct table *table, struct slot_trail *trail,
                         uint64_t end)
{
    size_t size = table->record_size;

    while (trail->junk <= LONGEST_STATED_GAP && trail->at + size <= min_u64(end, image->size)) {
        trail->at += (image_skip_zeros(image, trail->at, end) - trail->at) / size * size;

        uint64_t at = trail->at;
        uint64_t stop =
            image_next_start(image, image->carver, at, min_u64(end, at + max_u64(size, NEAR_GAP)));
        struct bytes piece = image_peek(image, at, (size_t)(stop - at));

        if (piece.size < size)
            return;
        for (struct bytes rest = piece; rest.size >= size; rest = after(rest, size))
            if (all_zero(slice(rest, 0, size)))
                trail->at += size;
            else
                take_slot(trail, table, slice(rest, 0, size));
        if (trail->junk && trail->junk <= LONGEST_SLIP
            && size + table->field_count <= WIDEST_REALIGNED)
            realign(trail, table, piece, at);
    }
}

/* Follows the records that go on right behind the stated end. */
static void follow_beyond(struct image *image, const struct table *table, struct slot_trail *trail)
{
    while (trail->at == trail->confirmed) {
        struct bytes slot = image_peek(image, trail->at, table->record_size);

        if (slot.size < table->record_size || cydb_judge_slot(table, slot).state != SLOT_SOUND
            || is_start(slot))
            return;
        take_slot(trail, table, slot);
    }
}

static struct extent measure_table(struct image *image, uint64_t start, const struct table *table,
                                   uint64_t stated_records)
{
    uint64_t body = start + table->header_size;
    uint64_t end = start + min_u64(cydb_file_size(table), UINT64_MAX / 2);
    struct slot_trail trail = {.at = body, .confirmed = body, .first_damage = NOWHERE};

    if (table->record_size > image->options.max_record)
        return (struct extent){.end = start};
    follow_slots(image, table, &trail, end);

    bool is_reached = trail.at + table->record_size > end;

    /* Where the index disagrees with the capacity, either may be wrong. */
    if (is_reached && (trail.has_slipped || !stated_records))
        follow_beyond(image, table, &trail);
    if (trail.records < min_u64(stated_records ? stated_records : table->capacity, TELLING_SLOTS)
        && (trail.junk || !is_reached))
        return (struct extent){.end = start};
    if (trail.confirmed >= end)
        return (struct extent){trail.confirmed, trail.records, trail.first_damage};
    if (trail.junk > LONGEST_GAP || (!is_reached && trail.at > trail.confirmed))
        end = trail.confirmed;
    else if (!is_reached)
        end = trail.at + table->record_size - 1;
    /* A slot that was cut can seem whole with what follows it in the image. */
    end = image_next_start(image, NULL, max_u64(body, trail.confirmed - table->record_size), end);
    return (struct extent){end, trail.records, trail.first_damage};
}

/* `header` may be that of a repaired copy. */
static struct extent measure_by(struct image *image, uint64_t start, struct bytes header,
                                bool *is_sound)
{
    struct extent extent = {.end = start};
    struct table table;
    struct ring ring;
    struct fault fault;
    enum table_verdict verdict = cydb_read_table(header, &table, &fault);
    bool has_ring = verdict == TABLE_SOUND && ring_of(&table.index, table.capacity, &ring, &fault);

    if (verdict == TABLE_NO_MEMORY)
        decoder_fail(&image->decoder, DBMEND_NO_MEMORY);
    if (verdict == TABLE_SOUND)
        extent = measure_table(image, start, &table, has_ring ? ring.count : 0);
    *is_sound = extent.records || (has_ring && !ring.count);
    cydb_free_table(&table);
    return extent;
}

/* Whether most of the values that a header could be checked by are as a writer leaves them. */
static bool resembles_header(struct bytes fixed)
{
    uint32_t fields = (uint32_t)load_uint(slice(fixed, CYDB_FIELD_COUNT_AT, 2));
    uint64_t size = load_uint(slice(fixed, CYDB_HEADER_SIZE_AT, 4));
    uint64_t bitmap = load_uint(slice(fixed, CYDB_BITMAP_SIZE_AT, 4));
    struct ring_index index = ring_index_read(fixed);
    struct ring ring;
    struct fault fault;

    return (size > CYDB_FIXED_HEADER && size <= REPAIRED_BYTES)
               + (bitmap && bitmap == cydb_least_bitmap(fields))
               + (ring_of(&index, load_u32(fixed.data + CYDB_CAPACITY_AT), &ring, &fault)
                  && ring.count > 1)
           >= 2;
}

/* Turns the first `size` bytes of a table into those of its repair, if it has one. */
static dbmend_status repair_in_place(const struct image *image, uint8_t *header, size_t size)
{
    dbmend_source source = source_of_bytes((struct bytes){header, size});
    dbmend_options options = image->options;
    uint8_t *repaired = calloc(size, 1);
    dbmend_plan *plan = NULL;

    options.format = &cydb_format;
    options.max_growth = MOST_GROWTH;

    dbmend_status status = repaired ? dbmend_repair(&source, &options, &plan) : DBMEND_NO_MEMORY;
    const dbmend_source *result = plan ? dbmend_plan_outcome(plan)->result : NULL;

    if (result)
        status = dbmend_source_read(result, 0, repaired, (size_t)min_u64(size, result->size));
    if (result && status == DBMEND_OK)
        memcpy(header, repaired, size);
    dbmend_plan_free(plan);
    free(repaired);
    return status;
}

/* The header that repair would choose says what the slots look like. Repair sees only the table's
 * start, so it has no say in the capacity. */
static struct extent measure_by_repair(struct image *image, uint64_t start)
{
    uint64_t end = image_next_start(image, NULL, start + 1, start + REPAIRED_BYTES);
    struct bytes part = image_peek(image, start, (size_t)(end - start));
    struct extent extent = {.end = start};
    bool is_sound;

    if (part.size < CYDB_FIXED_HEADER || !resembles_header(part)
        || image->repairs >= FREE_REPAIRS + start / BYTES_PER_REPAIR)
        return extent;
    image->repairs++;

    uint32_t capacity = load_u32(part.data + CYDB_CAPACITY_AT);
    uint8_t *header = malloc(part.size);
    dbmend_status status = DBMEND_NO_MEMORY;

    if (header) {
        memcpy(header, part.data, part.size);
        /* Of a longer table the slots are counted, so no time goes on those that it only claims. */
        if (part.size == REPAIRED_BYTES || capacity > part.size)
            store_uint(header + CYDB_CAPACITY_AT, 4, 0);
        status = repair_in_place(image, header, part.size);
    }
    if (status == DBMEND_OK) {
        store_uint(header + CYDB_CAPACITY_AT, 4, capacity ? capacity : UINT32_MAX);
        extent = measure_by(image, start, (struct bytes){header, part.size}, &is_sound);
    } else if (status == DBMEND_NO_MEMORY) {
        decoder_fail(&image->decoder, status);
    }
    free(header);
    return extent;
}

static struct extent measure(struct image *image, uint64_t start)
{
    struct bytes fixed = image_peek(image, start, CYDB_FIXED_HEADER);
    uint64_t header_size =
        min_u64(load_uint(slice(fixed, CYDB_HEADER_SIZE_AT, 4)), cydb_header_bound(fixed));
    uint64_t first_slot_end = start + header_size + load_uint(slice(fixed, CYDB_RECORD_SIZE_AT, 4));
    struct extent extent = {.end = start};
    bool is_sound = false;

    if (header_size > CYDB_FIXED_HEADER
        && image_next_start(image, image->carver, start + 1, first_slot_end) == first_slot_end
        && image_peek(image, start, (size_t)header_size).size == header_size)
        extent = measure_by(image, start, image_peek(image, start, (size_t)header_size), &is_sound);
    return is_sound ? extent : measure_by_repair(image, start);
}

const struct carver cydb_carver = {&cydb_format, {'C', 'Y'}, is_start, measure};
