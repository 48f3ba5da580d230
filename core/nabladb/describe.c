#include "core/nabladb/describe.h"

#include "core/nabladb/layout.h"

struct head {
    unsigned identifier;
    uint64_t length; /* of the value, or the count of the elements */
    struct bytes name;
};

static inline struct head pop_head(struct bytes *rest)
{
    unsigned identifier = (unsigned)pop_uint(rest, 1);
    uint64_t name_length = pop_uint(rest, 4);
    uint64_t length = pop_uint(rest, 4);

    return (struct head){identifier, length,
                         slice(pop_bytes(rest, name_length), 0, name_length - 1)};
}

size_t nabladb_entry_size(struct bytes rest, const struct dialect *dialect)
{
    size_t whole = rest.size;
    struct head head = pop_head(&rest);

    (void)dialect;
    if (head.identifier != NABLADB_ARRAY)
        return whole - after(rest, head.length).size;
    for (uint64_t i = 0; i < head.length; i++)
        rest = after(rest, NABLADB_ELEMENT_HEAD + load_uint(slice(rest, 1, 4)));
    return whole - rest.size;
}

static void emit_value(struct emitter *out, unsigned code, struct bytes stored)
{
    const struct value_type *type = nabladb_type(code);

    emit_typed(out, type, slice(stored, 0, stored.size - (type->shape == SHAPE_STRING)));
}

void nabladb_describe_entry(struct bytes entry, const struct dialect *dialect, struct emitter *out)
{
    struct head head = pop_head(&entry);

    (void)dialect;
    emit(out, "name", value_run(DBMEND_TEXT, head.name));
    if (head.identifier != NABLADB_ARRAY) {
        emit_value(out, head.identifier, entry);
        return;
    }
    emit(out, "type", value_word("array"));
    emit_open(out, "value", DBMEND_LIST);
    while (entry.size) {
        unsigned code = (unsigned)pop_uint(&entry, 1) ^ NABLADB_ELEMENT;

        emit_open(out, NULL, DBMEND_OBJECT);
        emit_value(out, code, pop_bytes(&entry, pop_uint(&entry, 4)));
        emit_end(out);
    }
    emit_end(out);
}
