/* Slots can stay well-formed behind a slip, and a model of bytes would learn that line as well as
 * the right one. The fields' types tell them apart: a number changes in its low bytes. */
#include "repair/cydb/steady_line.h"

#include "repair/cydb/sample.h"

enum {
    COMPARED_PAIRS = 5,
    /* In a pair of slots, a steadier line saves so many bytes, and one in so many. */
    LEAST_SAVING = 2,
    BYTES_PER_SAVED = 8
};

/* The bytes that it takes to tell a value by the one before. Those of a float may end in zeros. */
static size_t size_of_change(const struct value_type *type, uint64_t value, uint64_t before)
{
    uint64_t mask = UINT64_MAX >> (64 - 8 * type->size);
    uint64_t change = min_u64((value - before) & mask, (before - value) & mask);

    if (!change)
        return 0;
    if (type->shape == SHAPE_REAL)
        change >>= __builtin_ctzll(change);
    return (size_t)(71 - __builtin_clzll(change)) / 8;
}

static size_t size_of_changes(const struct table *table, struct slot_pair pair)
{
    size_t total = differences(pair.slot, slice(pair.before, 0, table->bitmap_size));

    for (size_t i = 0; i < table->field_count; i++)
        if (table->fields[i].type->size)
            total += size_of_change(table->fields[i].type,
                                    load_uint(cydb_value_bytes(table, pair.slot, i)),
                                    load_uint(cydb_value_bytes(table, pair.before, i)));
    return total;
}

/* Lists the size of each pair's changes; SIZE_MAX unless both are records. */
static void measure_line(const struct table *table, struct bytes slots, bool is_untidy,
                         size_t sizes[COMPARED_PAIRS])
{
    struct slot_pair pair = {.slot = pop_bytes(&slots, table->record_size)};
    bool follows_record = holds_record(table, pair.slot, is_untidy);

    for (size_t i = 0; i < COMPARED_PAIRS; i++) {
        pair = (struct slot_pair){pair.slot, pop_bytes(&slots, table->record_size)};

        bool has_record = holds_record(table, pair.slot, is_untidy);

        sizes[i] = has_record && follows_record ? size_of_changes(table, pair) : SIZE_MAX;
        follows_record = has_record;
    }
}

static bool is_steadier(size_t changes, size_t than)
{
    return changes + max_u64(LEAST_SAVING, than / BYTES_PER_SAVED) <= than;
}

/* On the pairs that are records in both lines. One odd record can spoil two of them, so it is 0
 * unless more agree. */
static size_t saving_of(const size_t other[COMPARED_PAIRS], const size_t own[COMPARED_PAIRS])
{
    size_t saved = 0;
    int votes = 0;
    int pairs = 0;

    for (size_t i = 0; i < COMPARED_PAIRS; i++) {
        if (own[i] == SIZE_MAX || other[i] == SIZE_MAX)
            continue;
        saved += is_steadier(other[i], own[i]) ? own[i] - other[i] : 0;
        votes += is_steadier(other[i], own[i]) - is_steadier(own[i], other[i]);
        pairs++;
    }
    return votes > (pairs > 1) ? saved : 0;
}

size_t shift_to_steadier_line(struct open_table *open, bool is_untidy, uint64_t at)
{
    const struct table *table = &open->table;
    size_t size = table->record_size;
    size_t lines = COMPARED_BYTES / size;
    struct bytes slots = cydb_bytes_at(&open->window, at, lines ? (COMPARED_PAIRS + 2) * size : 0);
    size_t own[COMPARED_PAIRS];
    size_t other[COMPARED_PAIRS];
    size_t most_saved = 0;
    size_t best = 0;

    for (size_t shift = 1, tried = 0; shift < size && tried < lines; shift++) {
        /* The slip may lie in either of the first two. */
        if (!holds_record(table, slice(slots, shift + size, size), is_untidy)
            && !holds_record(table, slice(slots, shift + 2 * size, size), is_untidy))
            continue;
        if (!tried++)
            measure_line(table, slots, is_untidy, own);
        measure_line(table, after(slots, shift), is_untidy, other);

        size_t saved = saving_of(other, own);

        /* The file's end bears this line out. */
        if (saved && (open->window.size - at - shift) % size == 0)
            return shift;
        best = saved > most_saved ? shift : best;
        most_saved = (size_t)max_u64(most_saved, saved);
    }
    return best;
}
