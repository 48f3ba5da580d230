#include "tests/support/fairness.h"

#include "tests/support/records.h"
#include "tests/support/run.h"

bool has_errors(enum family family, struct bytes file)
{
    struct checked checked = CHECK(file, .file_name = file_name_for(family));

    return checked.status != DBMEND_OK || checked.report.errors;
}

static struct bytes resealed(const struct specimen *specimen, const struct accident *accident)
{
    struct bytes file = after_accident(specimen, accident);
    size_t leftovers = specimen->file.size - specimen->data_end;
    bool is_ahead_of_end = accident->at + accident->remove < specimen->data_end;
    size_t end = is_ahead_of_end ? file.size - leftovers : specimen->data_end;

    return file.size < end ? file : ndb_sealed(with_u32(file, 8, end - 16));
}

bool is_seen_or_harmless(const struct specimen *specimen, const struct accident *accident,
                         bool is_only_one)
{
    size_t mark = scrap_mark();
    /* A checksum that one accident has broken says nothing of a second. */
    struct bytes file = specimen->family == NABLADB && !is_only_one
                            ? resealed(specimen, accident)
                            : after_accident(specimen, accident);
    bool is_fair = accident->is_always_seen || has_errors(specimen->family, file)
                   || same_records(list_records(file), list_records(specimen->file));

    scrap_release(mark);
    return is_fair;
}

/* Slots of zeros over live ones: a table whose writer skipped those indices has the same. */
static bool copies_gaps(const struct specimen *specimen, const struct accident *accident)
{
    size_t slot_size = cy_slot_size(&specimen->layout);

    if (specimen->family != CYDB || accident->harm != DESTROYS || !accident->source.end)
        return false;
    for (size_t at = 0; at + slot_size <= accident->insert.size; at++)
        if (all_zero(slice(accident->insert, at, slot_size)))
            return true;
    return false;
}

/* A repeat shows its own size, unless its records are all the same. Then it is a slip: the table
 * that has one more of them there gives the same bytes with a repeat that is a slot shorter. */
static bool is_slip(const struct accident *accident, size_t slot_size)
{
    return accident->harm == SLIPS
           || (accident->harm == ADDS && accident->source.end && accident->insert.size > slot_size
               && !all_zero(accident->insert)
               && starts_with(accident->insert, after(accident->insert, slot_size)));
}

/* A slip shows only how far it is from a whole number of slots. Where no field counts the records,
 * the rest must come from the file's size:
 * - A slip of whole slots shows nowhere. The table whose records are in the slots where they now
 *   lie gives the same bytes if it is cut, or has bytes added behind.
 * - With a second change of size, take a slot's worth from one and give it to the other: the table
 *   with the records between them one index off gives the same bytes. Only a slip of less than
 *   half a slot is the shortest that fits, and so the likelier. */
static bool leaves_slots_open(const struct specimen *specimen, const struct accident *accidents,
                              size_t count)
{
    size_t slot_size = cy_slot_size(&specimen->layout);
    size_t size_changes = 0;
    bool has_long_slip = false;

    if (specimen->family != CYDB || specimen->has_counter)
        return false;
    for (const struct accident *accident = accidents; accident < accidents + count; accident++) {
        size_t size = accident->remove + accident->insert.size;
        bool slips = is_slip(accident, slot_size);

        if (slips && size % slot_size == 0)
            return true;
        has_long_slip |= slips && 2 * size >= slot_size;
        size_changes +=
            accident->remove != accident->insert.size && (slips || !accident->source.end);
    }
    return has_long_slip && size_changes > 1;
}

/* A slip in the last record that leaves it well-formed. The file that really had that record gives
 * the same bytes if it loses some of its final zeros, or has bytes added behind. */
static bool looks_like_changed_ending(const struct specimen *specimen,
                                      const struct accident *accident)
{
    struct span last = last_in_file(specimen);

    if (accident->harm != SLIPS || accident->at + accident->remove < last.start)
        return false;

    struct bytes other =
        overwritten(zeros(specimen->file.size), 0, after_accident(specimen, accident));

    if (has_errors(specimen->family, other))
        return false;
    return specimen->family != CYDB
           || (cy_is_well_formed(&specimen->layout, slice(other, last.start, last.end - last.start))
               && all_zero(after(other, last.end)));
}

static struct span record_at(const struct specimen *specimen, size_t at)
{
    for (size_t i = 0; i < specimen->record_count; i++)
        if (specimen->records[i].start <= at && at < specimen->records[i].end)
            return specimen->records[i];
    return (struct span){0, 0};
}

/* A drop joins the start of one record to the end of another, and only their size or their last
 * byte is wrong. The file that really had that record, and not the dropped ones, gives the same
 * bytes if that one byte changes. */
static bool looks_like_changed_byte(const struct specimen *specimen,
                                    const struct accident *accident)
{
    enum family family = specimen->family;

    if (accident->harm != SLIPS || (family != CDB && family != DR4))
        return false;

    struct span first = record_at(specimen, accident->at);
    struct span last = record_at(specimen, accident->at + accident->remove);

    if (!first.end || last.start <= first.start)
        return false;

    struct bytes file = after_accident(specimen, accident);
    size_t end = last.end - accident->remove;
    size_t size = end - first.start;
    size_t command = file.data[first.start];

    if (!has_errors(family, with_byte(file, end - 1, family == CDB ? 3 : 0)))
        return true;
    /* Or whole records went, which cannot be seen, and the last byte of the one before. */
    if (first.end <= file.size
        && !has_errors(family,
                       spliced(file, first.end - 1, 0, slice(specimen->file, first.end - 1, 1))))
        return true;
    if (family == CDB)
        return command + 6 < size
               && !has_errors(
                   CDB, with_byte(file, first.start + 1 + command, (uint8_t)(size - command - 6)));
    /* A dr4 size may leave out its own 1, 2 or 4 bytes. */
    for (size_t uncounted = 0; uncounted <= 4; uncounted++)
        if (!has_errors(DR4, with_byte(file, first.start, (uint8_t)(size - uncounted))))
            return true;
    return false;
}

bool is_ambiguous(const struct specimen *specimen, const struct accident *accidents, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (copies_gaps(specimen, &accidents[i])
            || looks_like_changed_ending(specimen, &accidents[i])
            || looks_like_changed_byte(specimen, &accidents[i]))
            return true;
    return leaves_slots_open(specimen, accidents, count);
}

/* Add any number to each index, and the slots stay the same. Only a table that is still filling
 * from its first slot is known to start at 0. */
bool loses_numbers(const struct specimen *specimen, const struct accident *accident)
{
    return accident->wipes_index
           && (specimen->index.min || specimen->index.min_position
               || specimen->record_count == specimen->layout.capacity);
}
