#include "repair/cydb/contest.h"
#include "repair/mend.h"

enum {
    ODD_RECORD_SIZE = 4,
    ODD_NAME = 6,
    /* Padded slots also read well as packed ones with gaps, but seldom the other way round. */
    EXACT_PADDED_SIZE = -4,
    WELL_OFF = 2,
    FAR_OFF = 8,
    /* Inserted bytes explain a wrong size and damaged slots at once; a wrong capacity does not. */
    SECOND_ACCIDENT = 3,
    LONGEST_SLIP = 4096,
    DEEPEST_CUT = 8, /* a likely cut leaves at least one part in so many */
    /* A new record size has to make sense of the slots, to beat bytes that slipped. */
    TOLERATED_SHARE = 25
};

/* Whole slots too many or too few: a cut or padding ends on a sector, and damage hits one byte. */
static int capacity_bias(const struct contest *contest, const struct candidate *candidate)
{
    uint64_t capacity = candidate->values[CAPACITY];
    uint64_t stored = contest->stored.values[CAPACITY];

    if (capacity == stored)
        return 0;
    if (contest->is_plausible && contest->has_damaged_slots
        && gap(capacity, stored) * candidate->values[RECORD_SIZE] <= LONGEST_SLIP)
        return SECOND_ACCIDENT;

    bool may_be_cut =
        contest->header->file_size % DISK_SECTOR == 0 && stored / DEEPEST_CUT <= capacity;

    return differ_in_one_byte(capacity, stored) && !may_be_cut ? -1 : 1;
}

static int misfit_of_size(const struct contest *contest, const struct table *table)
{
    uint64_t claimed = cydb_file_size(table);
    uint64_t size = contest->header->file_size;

    if (claimed == size)
        return 0;
    /* In a header that is damaged anyway, a size that is far off is damage too. */
    if (contest->is_plausible || gap(claimed, size) <= size / 8)
        return WRONG_FILE_SIZE;
    return WRONG_FILE_SIZE
           + (max_u64(claimed, size) / 2 > min_u64(claimed, size) ? FAR_OFF : WELL_OFF);
}

/* A name that is too long takes in the binary start of the next descriptor, or of a slot. */
static bool has_binary_name(const struct contest *contest, const struct table *table)
{
    for (size_t i = 0; i < table->field_count; i++) {
        struct bytes name = cydb_field_name(bytes_of_header(contest), &table->fields[i]);

        if (memchr(name.data, 0, name.size))
            return true;
    }
    return false;
}

int weigh_candidate(const struct contest *contest, const struct candidate *candidate,
                    const struct table *table)
{
    int changes = candidate->change.width > 0;
    bool is_usual = cydb_is_packed(table) || cydb_is_padded(table);
    bool has_new_size = is_changed(contest, candidate, RECORD_SIZE);
    int misfit = misfit_of_size(contest, table);

    for (size_t i = 0; i < DIMENSIONS; i++)
        changes += is_changed(contest, candidate, i);
    /* A plausible header yields only to one change that explains the file's size, or the index. */
    if (contest->is_plausible && changes
        && (changes > 1 || (misfit && (contest->has_ring || !cydb_has_ring(table)))))
        return NO_FIT;

    unsigned malformed = cydb_malformed_share(contest->plan, table);
    int weight = changes * PER_CHANGE + candidate->change.is_guess + misfit
                 + capacity_bias(contest, candidate) + (cydb_has_ring(table) ? 0 : WRONG_INDEX)
                 + (is_usual ? 0 : ODD_RECORD_SIZE)
                 + (!contest->is_plausible && has_binary_name(contest, table) ? ODD_NAME : 0);

    if (has_new_size && cydb_is_padded(table) && !misfit && changes == 1)
        weight += EXACT_PADDED_SIZE;
    /* Bytes that slipped explain the size and the malformed slots at once. */
    if (misfit == WRONG_FILE_SIZE && is_usual && !(has_new_size && contest->is_plausible))
        malformed = (unsigned)min_u64(malformed, TOLERATED_SHARE);
    if (has_new_size && malformed > TOLERATED_SHARE && (contest->is_plausible || !is_usual))
        weight += ALL_SLOTS_MALFORMED;
    return weight + (int)(malformed * ALL_SLOTS_MALFORMED / 100);
}
