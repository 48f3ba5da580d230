/* What happens to the index of a CYDB table. */
#include "tests/support/accidents.h"

enum {
    INDEX_AT = 48,
    INDEX_VALUES = 6,
    INDEX_SIZE = 4 * INDEX_VALUES
};

static const struct accident no_place = {0};

static struct accident in_index(const char *name, size_t from, struct bytes values)
{
    return (struct accident){.name = name,
                             .harm = ALTERS,
                             .at = INDEX_AT + from,
                             .remove = values.size,
                             .insert = values};
}

static struct bytes spelled(struct cy_index index)
{
    return after(with_index(zeros(INDEX_AT + INDEX_SIZE), index), INDEX_AT);
}

struct accident index_value(const struct specimen *specimen, struct dice *dice)
{
    size_t from = 4 * below(dice, INDEX_VALUES);
    uint64_t any = roll(dice);
    uint64_t values[] = {0, REAL_NONE, any % 300, any};
    uint64_t value = values[below(dice, COUNT_OF(values))];

    for (size_t i = 0; i < specimen->structure_count; i++)
        if (specimen->structure[i] == INDEX_AT + from)
            return in_index("index-value", from, little(value, 4));
    return no_place;
}

struct accident index_behind(const struct specimen *specimen, struct dice *dice)
{
    uint32_t reached = (uint32_t)below(dice, specimen->record_count);
    struct cy_index index = {REAL_NONE, REAL_NONE, REAL_NONE, REAL_NONE, REAL_NONE};

    if (specimen->index.min || specimen->index.min_position)
        return no_place;
    if (reached)
        index = (struct cy_index){REAL_NONE, 0, 0, reached - 1, reached - 1};
    return in_index("index-behind", 0, spelled(index));
}

struct accident index_wiped(const struct specimen *specimen, struct dice *dice)
{
    struct bytes covers[] = {zeros(INDEX_SIZE), repeated(BYTES("\xff"), INDEX_SIZE),
                             roll_bytes(dice, INDEX_SIZE)};
    struct accident accident = in_index("index-wiped", 0, covers[below(dice, COUNT_OF(covers))]);

    (void)specimen;
    accident.wipes_index = true;
    return accident;
}

/* Whether the real writer could have left this index, by its second append or a later one. */
static bool is_writers(const struct specimen *specimen)
{
    struct cy_index index = specimen->index;
    size_t capacity = specimen->layout.capacity;

    return index.max && index.min_position == index.min % capacity
           && (index.min ? specimen->record_count == capacity : index.first == REAL_NONE);
}

static struct cy_index before_last_append(struct cy_index index, uint32_t capacity)
{
    uint32_t min = index.min ? index.min - 1 : 0;
    uint32_t max = index.max - 1;

    return (struct cy_index){min ? max - max % capacity : REAL_NONE, min, min % capacity, max,
                             max % capacity};
}

/* The specimen is the table after the append, whose later writes did not happen. */
struct accident index_torn(const struct specimen *specimen, struct dice *dice)
{
    if (!is_writers(specimen))
        return no_place;

    struct bytes old =
        spelled(before_last_append(specimen->index, (uint32_t)specimen->layout.capacity));
    size_t written = 4 * between(dice, 1, INDEX_VALUES - 1);
    struct accident accident = in_index("index-torn", written, after(old, written));

    /* If no value has changed yet, a full ring is a valid one with another oldest record. */
    accident.is_always_seen =
        !specimen->index.min || !starts_with(old, slice(specimen->file, INDEX_AT, written));
    return accident;
}
