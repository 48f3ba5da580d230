#include "repair/cydb/sample.h"

#define MISFIT_BYTE BITS(4)
/* A skipped index between two records. */
#define EMPTY_SLOT BITS(3)

enum {
    TELLING_SLOTS = 3,
    LONGEST_SKIP = 8,
    /* Bytes that may be judged in the search for sound slots, besides those of a few slots. */
    SEARCH_WORK = 1 << 20
};

static enum slot_state state_at(const struct sample *sample, uint64_t at)
{
    return cydb_judge_slot(sample->table,
                           cydb_bytes_at(sample->window, at, sample->table->record_size))
        .state;
}

/* One sound slot may be chance, unless it is in line with those before the damage. */
static bool starts_run(const struct sample *sample, uint64_t at, bool is_in_line)
{
    unsigned records = 0;

    for (int i = 0; i < TELLING_SLOTS; i++, at += sample->table->record_size) {
        enum slot_state state = state_at(sample, at);
        bool is_record = is_record_state(state, sample->is_untidy);

        if (!is_record && (i == 0 || state != SLOT_EMPTY))
            return false;
        records += is_record;
    }
    return is_in_line || records > 1;
}

static uint64_t first_run(const struct sample *sample, uint64_t from, uint64_t end, uint64_t *work)
{
    const struct table *table = sample->table;

    if (starts_run(sample, from + table->record_size, true))
        return from + table->record_size;
    for (uint64_t at = from + 1; at < end && *work < SEARCH_WORK; at++) {
        if (!may_start_slot(table, cydb_bytes_at(sample->window, at, table->bitmap_size)))
            continue;
        *work += table->record_size;
        if (starts_run(sample, at, (at - from) % table->record_size == 0))
            return at;
    }
    return end;
}

/* A byte of each value may read as a bitmap too. The file's end tells the two lines apart. */
static uint64_t next_run(const struct sample *sample, uint64_t from, uint64_t end, uint64_t *work)
{
    uint64_t at = first_run(sample, from, end, work);
    uint64_t by_end = at + (sample->window->size - at) % sample->table->record_size;

    if (at == by_end || by_end >= end || !starts_run(sample, by_end, false))
        return at;

    /* Against a run in line, it takes one that starts no differently. */
    struct bytes both = cydb_bytes_at(sample->window, at, (size_t)(by_end - at) + 1);

    return (at - from) % sample->table->record_size || starts_with(both, after(both, by_end - at))
               ? by_end
               : at;
}

static void count_slot(struct sample *sample, uint64_t at, bool follows_record)
{
    struct slot_pair pair = cydb_pair_at(sample->window, sample->table, at, follows_record);
    struct bytes bitmap = slice(pair.slot, 0, sample->table->bitmap_size);

    if (pair.slot.size < sample->table->record_size)
        return;
    sample->sound++;
    sample->in_line += (at - sample->table->header_size) % sample->table->record_size == 0;
    sample->like_the_last += !all_zero(bitmap) && starts_with(pair.before, bitmap);
}

void sample_slots(struct sample *sample, uint64_t from, uint64_t limit, uint64_t size)
{
    uint64_t slot = sample->table->record_size;
    uint64_t at = from + cydb_zeros_at(sample->window, from, limit) / slot * slot;
    uint64_t end = min_u64(at + max_u64(size, TELLING_SLOTS * slot), limit);
    uint64_t empties = LONGEST_SKIP + 1;
    uint64_t work = 0;

    while (at < end && sample->window->status == DBMEND_OK) {
        enum slot_state state = state_at(sample, at);

        if (state == SLOT_EMPTY) {
            empties++;
            at += slot;
        } else if (is_record_state(state, sample->is_untidy)) {
            size_t skip = sample->visit ? sample->visit(sample->context, at, empties == 0) : 0;

            count_slot(sample, at, empties == 0);
            sample->skips += empties && empties <= LONGEST_SKIP;
            sample->misfit += empties <= LONGEST_SKIP ? EMPTY_SLOT * (cost)empties : 0;
            empties = skip ? LONGEST_SKIP + 1 : 0;
            at += skip ? skip : slot;
        } else {
            uint64_t next = max_u64(min_u64(next_run(sample, at, end, &work), end), at + 1);
            size_t bytes = nonzero_bytes(cydb_bytes_at(sample->window, at, (size_t)(next - at)));

            sample->gaps++;
            sample->passed_over += bytes;
            sample->misfit += HEADER_ACCIDENT + MISFIT_BYTE * (cost)bytes;
            empties = LONGEST_SKIP + 1;
            at = next;
        }
    }
}
