#include "core/build/scalar.h"
#include "core/crc.h"
#include "core/nabladb/layout.h"

static bool put_header(dbmend_builder *builder, void *state, const struct node *header)
{
    (void)state;
    return expect_object(builder, header, WORDS("format", "dialect"))
           && put_bytes(builder, NABLADB_MAGIC)
           && put_zeros(builder, NABLADB_HEADER - NABLADB_SIZE_AT);
}

/* Gives a type's code, or NABLADB_ARRAY. */
static bool get_type(dbmend_builder *builder, const struct node *object, unsigned *code)
{
    const char *names[NABLADB_LAST_TYPE + 2] = {[NABLADB_LAST_TYPE] = "array"};
    const struct node *type;
    size_t which = 0;

    for (unsigned i = 0; i < NABLADB_LAST_TYPE; i++)
        names[i] = nabladb_type(i + 1)->name;
    if (!require(builder, object, "type", &type) || !get_choice(builder, type, names, &which))
        return false;
    *code = which == NABLADB_LAST_TYPE ? NABLADB_ARRAY : (unsigned)which + 1;
    return true;
}

/* Appends the value, and stores its length at `length_at`. */
static bool put_value(dbmend_builder *builder, unsigned code, const struct node *object,
                      size_t length_at)
{
    const struct value_type *type = nabladb_type(code);
    const struct node *value = member(object, "value");
    size_t start = builder->out.size;

    if (!put_typed(builder, type, object))
        return false;
    if (type->shape == SHAPE_STRING
        && !(expect_utf8(builder, value) && end_string(builder, value, start)))
        return false;
    set_number(builder, length_at, 4, builder->out.size - start);
    return true;
}

static bool put_element(dbmend_builder *builder, const struct node *element)
{
    unsigned code;

    if (!expect_object(builder, element, WORDS("type", "value", "raw"))
        || !get_type(builder, element, &code))
        return false;
    if (code == NABLADB_ARRAY)
        return REFUSE_KEY(builder, element, "type", "an array cannot hold another");
    return put_number(builder, 1, NABLADB_ELEMENT | code) && put_zeros(builder, 4)
           && put_value(builder, code, element, builder->out.size - 4);
}

static bool put_array(dbmend_builder *builder, const struct node *record, size_t count_at)
{
    const struct node *elements;

    if (!require(builder, record, "value", &elements) || !expect_list(builder, elements))
        return false;
    set_number(builder, count_at, 4, elements->count);
    for (const struct node *element = first_child(elements); element; element = next_child(element))
        if (!put_element(builder, element))
            return false;
    return true;
}

static bool put_entry(dbmend_builder *builder, void *state, const struct node *record)
{
    size_t name_at = builder->out.size + NABLADB_ENTRY_HEAD;
    const struct node *name;
    unsigned code;

    (void)state;
    if (!expect_object(builder, record, WORDS("name", "type", "value", "raw"))
        || !require(builder, record, "name", &name) || !expect_utf8(builder, name)
        || !get_type(builder, record, &code) || !put_number(builder, 1, code)
        || !put_number(builder, 4, node_bytes(name).size + 1) || !put_zeros(builder, 4)
        || !put_bytes(builder, node_bytes(name)) || !end_string(builder, name, name_at))
        return false;
    return code == NABLADB_ARRAY ? put_array(builder, record, name_at - 4)
                                 : put_value(builder, code, record, name_at - 4);
}

static bool seal(dbmend_builder *builder, void *state)
{
    (void)state;
    if (!put_zeros(builder, NABLADB_END_TAG))
        return false;
    set_number(builder, NABLADB_SIZE_AT, 4, builder->out.size - NABLADB_HEADER);
    set_number(builder, NABLADB_CRC_AT, 4, crc_update(0, buffer_bytes(&builder->out)));
    return true;
}

const struct encoder nabladb_encoder = {
    .header = put_header,
    .record = put_entry,
    .finish = seal,
};
