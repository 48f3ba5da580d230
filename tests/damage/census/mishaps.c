#include "tests/damage/census/mishaps.h"

#include "tests/support/accidents.h"

struct specimen roll_specimen(enum family family, size_t most, struct dice *dice)
{
    for (;;) {
        size_t records = between(dice, 1, most);
        size_t variant = below(dice, variant_count(family));
        struct specimen specimen = one_in(dice, 2) ? make_lifelike(family, records, dice)
                                                   : make_specimen(family, variant, records, dice);

        if (specimen.record_count)
            return specimen;
    }
}

size_t roll_place(const struct specimen *specimen, struct dice *dice)
{
    struct span record = specimen->records[below(dice, specimen->record_count)];

    switch (below(dice, 8)) {
    case 0:
        return below(dice, specimen->header_size);
    case 1:
        return specimen->file.size - 1 - below(dice, (size_t)min_u64(specimen->file.size, 24));
    case 2:
        return record.start;
    case 3:
        return record.end - 1;
    case 4:
        return specimen->structure[below(dice, specimen->structure_count)];
    default:
        return below(dice, specimen->file.size);
    }
}

struct bytes with_mishap(struct bytes file, size_t at, size_t most, struct dice *dice)
{
    size_t size = between(dice, 1, one_in(dice, 2) ? most : 1 + most / 8);
    size_t elsewhere = below(dice, file.size);

    if (at >= file.size)
        return file;
    switch (below(dice, 12)) {
    case 0:
        return flipped(file, at, 1U << below(dice, 8));
    case 1:
        return with_byte(file, at, (unsigned)(file.data[at] + below(dice, 9) - 4) & UINT8_MAX);
    case 2:
        return overwritten(file, at, roll_bytes(dice, size));
    case 3:
        return overwritten(file, at, zeros(size));
    case 4:
        return overwritten(file, at, repeated(BYTES("\xff"), size));
    case 5:
        return overwritten(file, at, slice(file, elsewhere, size));
    case 6:
        return spliced(file, at, 0, roll_bytes(dice, size));
    case 7:
        return spliced(file, at, 0, zeros(size));
    case 8:
        return spliced(file, at, 0, slice(file, at, size));
    case 9:
        return spliced(file, at, size, roll_bytes(dice, below(dice, size)));
    default:
        return spliced(file, at, size, NOTHING);
    }
}

struct bytes after_any_accident(const struct specimen *specimen, struct dice *dice)
{
    static accident_fn *const accidents[] = {structure_byte,
                                             header_byte,
                                             any_byte,
                                             noise,
                                             text_written,
                                             sector_zeroed,
                                             tail_zeroed,
                                             header_lost,
                                             block_misplaced,
                                             bytes_inserted,
                                             bytes_dropped,
                                             sector_missing,
                                             cut,
                                             bytes_in_front,
                                             dropped_near_end,
                                             bytes_behind,
                                             ending_cut,
                                             copy_restarted,
                                             stretch_repeated};

    for (;;) {
        struct accident accident = PICK(dice, accidents)(specimen, dice);

        if (accident.name)
            return after_accident(specimen, &accident);
    }
}

static struct bytes older_table(const struct specimen *table, size_t appends)
{
    uint32_t capacity = (uint32_t)table->layout.capacity;
    struct cy_index index = table->index;
    struct bytes file = table->file;

    for (size_t i = 1; i <= appends; i++) {
        struct span slot = table->records[table->record_count - i];
        bool has_overwritten = table->record_count == capacity && index.min > 0;
        /* What was overwritten is much like the oldest records that are left. */
        struct bytes old = slice(table->file, table->records[i - 1].start, slot.end - slot.start);

        file = overwritten(file, slot.start, has_overwritten ? old : zeros(old.size));
        if (index.max_position == 0)
            index.first = has_overwritten ? index.max - capacity : SPECIFIED_NONE;
        if (has_overwritten) {
            index.min--;
            index.min_position = index.max_position;
        }
        index.max--;
        index.max_position = (index.max_position + capacity - 1) % capacity;
    }
    return with_index(file, index);
}

struct bytes older_version(const struct specimen *specimen, struct dice *dice)
{
    size_t newer = below(dice, specimen->record_count / 3 + 1);
    size_t first = one_in(dice, 2) ? specimen->record_count - newer
                                   : below(dice, specimen->record_count - newer);

    if (specimen->family == CYDB || !newer)
        return newer ? older_table(specimen, newer) : specimen->file;

    size_t start = specimen->records[first].start;
    size_t size = specimen->records[first + newer - 1].end - start;
    struct bytes file = spliced(specimen->file, start, size, NOTHING);
    size_t entries_end = specimen->data_end - specimen->ending_size - size;

    return specimen->family == NABLADB
               ? ndb_file(after(cut_to(file, entries_end), specimen->header_size))
               : file;
}
