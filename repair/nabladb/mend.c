/* Types have sizes, strings end in NUL, and elements can be counted. */
#include "core/nabladb/entry.h"
#include "repair/nabladb/nabladb.h"

enum {
    USUAL_ELEMENTS = 64
};

static void propose_for_string(struct mender *mender, size_t length_at, uint64_t start)
{
    struct bytes there = after(mender->view, start);
    const uint8_t *nul = memchr(there.data, 0, there.size);
    uint64_t stored = load_uint(slice(mender->view, length_at, 4));
    size_t actual = nul ? (size_t)(nul - there.data) + 1 : there.size + 1;
    struct proposal proposal = {.wording = FIX_NABLADB_STRING_LENGTH, .at = length_at};

    mender_looked(mender, start + actual - 1);
    if (nul)
        propose_length(mender, proposal, 4, actual, SLIP_FITS);
    if (stored && stored < actual)
        propose_change(mender, (struct proposal){.wording = FIX_NABLADB_NUL,
                                                 .at = (size_t)(start + stored - 1),
                                                 .remove = 1,
                                                 .insert = patch_zeros(1)});
}

static void propose_for_value(struct mender *mender, const struct value_type *type,
                              size_t length_at, uint64_t start)
{
    struct proposal proposal = {.wording = FIX_NABLADB_VALUE_LENGTH, .at = length_at};

    if (type && type->shape == SHAPE_STRING)
        propose_for_string(mender, length_at, start);
    else if (type && type->shape < SHAPE_STRING)
        propose_length(mender, proposal, 4, type->size, SLIP_SHOWS);
}

static void propose_for_array(struct mender *mender, uint64_t at)
{
    struct bytes view = mender->view;
    uint64_t stored = load_uint(slice(view, NABLADB_DATA_LENGTH_AT, 4));
    uint64_t count = 0;
    uint64_t stored_end = at;
    struct proposal proposal = {.wording = FIX_NABLADB_COUNT, .at = NABLADB_DATA_LENGTH_AT};

    for (size_t size; (size = nabladb_element_size(after(view, at))) > 0; at += size)
        stored_end += count++ < stored ? size : 0;
    mender_looked(mender, at + START_GLANCE);
    /* Bytes that went missing behind a whole array have brought up the end of another. */
    if (count > stored && mender->stream->has_slipped) {
        propose_step(mender, (struct step){.kind = STEP_RECORD,
                                           .to = mender->place.at + stored_end,
                                           .state = mender->place.state});
        return;
    }
    /* Whole elements may have gone missing instead, or come twice. */
    if (distance_u64(count, stored) < USUAL_ELEMENTS)
        proposal.closeness = TIE;
    /* Other bytes behind too few elements are what is left of the rest. */
    if (count > stored || mender->place.at + at == mender->stream->landmark
        || at + NABLADB_END_TAG == view.size || nabladb_is_entry(after(view, at)))
        propose_length(mender, proposal, 4, count, SLIP_SHOWS);
    if (at + NABLADB_ELEMENT_HEAD <= view.size && view.data[at] >= NABLADB_ELEMENT)
        propose_for_value(mender, nabladb_type(view.data[at] - (unsigned)NABLADB_ELEMENT),
                          (size_t)at + 1, at + NABLADB_ELEMENT_HEAD);
    if (count < stored && !mender->needs_more)
        nabladb_propose_spared_elements(mender);
}

void nabladb_propose_mends(struct mender *mender)
{
    struct bytes view = mender->view;
    const struct cursor *failure = mender->failure;

    if (view.size <= NABLADB_ENTRY_HEAD)
        return;

    uint8_t identifier = view.data[0];
    uint64_t value_at = NABLADB_ENTRY_HEAD + load_uint(slice(view, NABLADB_NAME_LENGTH_AT, 4));

    if (identifier != NABLADB_ARRAY && !nabladb_type(identifier)) {
        bool is_typed = failure->rejection.code == NABLADB_TYPED_ARRAY;

        /* Elements show that it is an array; an empty one could as well be a null. */
        if (is_typed || load_uint(slice(view, NABLADB_DATA_LENGTH_AT, 4)))
            propose_change(mender, (struct proposal){.wording = is_typed ? FIX_NABLADB_TYPED_ARRAY
                                                                         : FIX_NABLADB_ARRAY,
                                                     .remove = 1,
                                                     .insert = patch_number(NABLADB_ARRAY, 1)});
    } else if (!failure->name_at) {
        propose_for_string(mender, NABLADB_NAME_LENGTH_AT, NABLADB_ENTRY_HEAD);
        /* A value that may hold anything is passed whole, if only its name is garbled. */
        if (failure->payload && failure->rejection.code == NABLADB_BAD_UTF8)
            propose_loss(mender, failure->claimed, value_at - failure->rejection.at);
    } else if (identifier == NABLADB_ARRAY) {
        propose_for_array(mender, value_at);
    } else {
        propose_for_value(mender, nabladb_type(identifier), NABLADB_DATA_LENGTH_AT, value_at);
    }
}
