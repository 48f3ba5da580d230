/* Types have sizes, strings end in NUL, and elements can be counted. */
#include "core/nabladb/entry.h"
#include "repair/nabladb/nabladb.h"

enum {
    NAME_LENGTH_AT = 1,
    DATA_LENGTH_AT = 5
};

static void propose_for_string(struct mender *mender, size_t length_at, uint64_t start)
{
    struct bytes there = after(mender->view, start);
    const uint8_t *nul = memchr(there.data, 0, there.size);
    uint64_t stored = load_uint(slice(mender->view, length_at, 4));
    size_t actual = nul ? (size_t)(nul - there.data) + 1 : there.size + 1;
    struct proposal proposal = {
        .code = NABLADB_BAD_STRING, .action = "corrected the length of a string", .at = length_at};

    mender_looked(mender, start + actual - 1);
    if (nul)
        propose_length(mender, proposal, 4, actual, true);
    if (stored && stored < actual)
        propose(mender, (struct proposal){.code = NABLADB_BAD_STRING,
                                          .action = "restored the NUL of a string",
                                          .at = (size_t)(start + stored - 1),
                                          .remove = 1,
                                          .insert = patch_zeros(1)});
}

static void propose_for_value(struct mender *mender, const struct value_type *type,
                              size_t length_at, uint64_t start)
{
    struct proposal proposal = {
        .code = NABLADB_VALUE_SIZE, .action = "corrected the length of a value", .at = length_at};

    if (type && type->shape == SHAPE_STRING)
        propose_for_string(mender, length_at, start);
    else if (type && type->shape < SHAPE_STRING)
        propose_length(mender, proposal, 4, type->size, false);
}

static void propose_for_array(struct mender *mender, uint64_t at)
{
    struct bytes view = mender->view;
    uint64_t count = 0;
    struct proposal proposal = {
        .code = NABLADB_COUNT_MISMATCH, .action = "corrected the count", .at = DATA_LENGTH_AT};

    for (size_t size; (size = nabladb_element_size(after(view, at))) > 0; at += size)
        count++;
    mender_looked(mender, at + START_GLANCE);
    /* Zeros behind the last whole element may have been more of them. */
    if (!all_zero(slice(view, at, NABLADB_END_TAG)) || view.size - at == NABLADB_END_TAG
        || mender->walk->at + at + NABLADB_END_TAG == mender->walk->horizon)
        propose_length(mender, proposal, 4, count, false);
    if (at + NABLADB_ELEMENT_HEAD <= view.size && view.data[at] >= NABLADB_ELEMENT)
        propose_for_value(mender, nabladb_type(view.data[at] - (unsigned)NABLADB_ELEMENT),
                          (size_t)at + 1, at + NABLADB_ELEMENT_HEAD);
}

void nabladb_propose(struct mender *mender)
{
    struct bytes view = mender->view;

    if (view.size <= NABLADB_ENTRY_HEAD)
        return;

    uint8_t identifier = view.data[0];
    uint64_t value_at = NABLADB_ENTRY_HEAD + load_uint(slice(view, NAME_LENGTH_AT, 4));

    if (identifier != NABLADB_ARRAY && !nabladb_type(identifier)) {
        bool is_typed = mender->walk->failure.rejection.code == NABLADB_TYPED_ARRAY;

        /* Elements show that it is an array; an empty one could as well be a null. */
        if (is_typed || load_uint(slice(view, DATA_LENGTH_AT, 4)))
            propose(mender,
                    (struct proposal){.code = is_typed ? NABLADB_TYPED_ARRAY : NABLADB_UNKNOWN_TYPE,
                                      .action = "wrote the plain array identifier",
                                      .remove = 1,
                                      .insert = patch_number(NABLADB_ARRAY, 1)});
    } else if (!mender->walk->failure.name_at) {
        propose_for_string(mender, NAME_LENGTH_AT, NABLADB_ENTRY_HEAD);
    } else if (identifier == NABLADB_ARRAY) {
        propose_for_array(mender, value_at);
    } else {
        propose_for_value(mender, nabladb_type(identifier), DATA_LENGTH_AT, value_at);
    }
}
