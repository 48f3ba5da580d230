#include "core/nabladb/look_up.h"

#include "core/nabladb/layout.h"

static uint64_t length_at(struct bytes item, size_t at)
{
    return load_uint(slice(item, at, 4));
}

static struct bytes elements_of(struct bytes entry)
{
    uint64_t start = NABLADB_ENTRY_HEAD + length_at(entry, NABLADB_NAME_LENGTH_AT);

    return after(entry, entry.data[0] == NABLADB_ARRAY ? start : entry.size);
}

uint64_t nabladb_counted_size(struct bytes entry)
{
    struct bytes elements = elements_of(entry);

    return NABLADB_ENTRY_HEAD + length_at(elements, 1) + elements.size;
}

static void give_up(struct look_up *look_up, struct bytes entry, uint64_t offset, uint64_t number)
{
    struct bytes name =
        slice(entry, NABLADB_ENTRY_HEAD,
              min_u64(length_at(entry, NABLADB_NAME_LENGTH_AT) - 1, sizeof look_up->name));

    memcpy(look_up->name, name.data, name.size);
    look_up->has_given_up = true;
    look_up->fault =
        fault_at(NABLADB_UNREACHED, offset, entry.size, (struct place){"entry", number, NULL});
    look_up->fault.name = (struct bytes){look_up->name, name.size};
}

void nabladb_follow_look_up(void *context, struct bytes entry, uint64_t offset, uint64_t number)
{
    struct look_up *look_up = context;

    for (size_t i = 0; i < look_up->lengths_due; i++)
        look_up->counted += length_at(entry, NABLADB_NAME_LENGTH_AT + 4 * i);
    if (look_up->counted >= look_up->data_size && !look_up->has_given_up)
        give_up(look_up, entry, offset, number);
    look_up->counted += nabladb_counted_size(entry);
    look_up->lengths_due = entry.data[0] == NABLADB_ARRAY ? !elements_of(entry).size : 2;
}
