#include <stdlib.h>

#include "core/build/scalar.h"
#include "core/dr4/layout.h"

struct style {
    enum dr4_version version;
    bool states_version;
    uint8_t sizer;
    bool size_counts_itself;
};

struct state {
    struct style style;
    size_t document_at;
    /* A document that states no version is 0.0.0, the one that the format's library reads, until
     * it needs a later type. Then these marks, each at a size_t offset, are renumbered. */
    struct buffer marks;
    struct buffer empty_documents; /* a struct style for each that follows this document */
};

struct placed_value {
    uint64_t rank;
    size_t number;
    const struct node *node;
};

static size_t unit_of(const struct style *style)
{
    return style->sizer ? style->sizer / 8U : 4;
}

/* 0 if the version has no such type. */
static unsigned mark_of(enum dr4_version version, struct bytes name)
{
    for (unsigned mark = 1; dr4_type(version, mark); mark++)
        if (spells(name, dr4_type(version, mark)->name))
            return mark;
    return 0;
}

static bool get_style(dbmend_builder *builder, const struct node *object, struct style *style)
{
    const char *versions[DR4_VERSIONS + 1] = {0};
    size_t version = DR4_0_0_0;
    int64_t sizer = 32;

    for (enum dr4_version i = DR4_0_0_0; i < DR4_VERSIONS; i++)
        versions[i] = dr4_version_name(i);
    *style = (struct style){.states_version = member(object, "version") != NULL,
                            .size_counts_itself = true};
    if (!get_choice(builder, member(object, "version"), versions, &version)
        || !get_integer(builder, member(object, "sizer"), INT64_MIN, INT64_MAX, &sizer)
        || !get_bool(builder, member(object, "size_counts_itself"), &style->size_counts_itself))
        return false;
    style->version = (enum dr4_version)version;
    style->sizer = (uint8_t)sizer;
    return sizer == 0 || sizer == 8 || sizer == 16 || sizer == 32
           || REFUSE_KEY(builder, object, "sizer", "must be 8, 16 or 32, or 0 for 32");
}

static bool put_document_header(dbmend_builder *builder, const struct style *style)
{
    return put_bytes(builder, DR4_MAGIC) && put_bytes(builder, dr4_version_bytes(style->version))
           && put_number(builder, 1, style->sizer) && put_zeros(builder, 1);
}

static bool open_document(dbmend_builder *builder, struct state *state, const struct node *object)
{
    state->document_at = builder->out.size;
    state->marks.size = 0;
    return get_style(builder, object, &state->style) && put_document_header(builder, &state->style);
}

static bool close_document(dbmend_builder *builder, void *context)
{
    struct buffer *empty = &((struct state *)context)->empty_documents;
    struct style style;

    for (size_t at = 0; at < empty->size; at += sizeof style) {
        memcpy(&style, empty->data + at, sizeof style);
        if (!put_zeros(builder, DR4_TERMINATOR) || !put_document_header(builder, &style))
            return false;
    }
    empty->size = 0;
    return put_zeros(builder, DR4_TERMINATOR);
}

static bool remember(dbmend_builder *builder, struct buffer *list, const void *item, size_t size)
{
    uint8_t *copy = buffer_extend(list, size);

    if (copy)
        memcpy(copy, item, size);
    return allocated(builder, copy);
}

static bool take_empty_documents(dbmend_builder *builder, struct state *state,
                                 const struct node *record)
{
    const struct node *list = member(record, "empty_documents");
    struct style style;

    if (!list)
        return true;
    if (!expect_list(builder, list))
        return false;
    for (const struct node *item = first_child(list); item; item = next_child(item))
        if (!expect_object(builder, item, WORDS("version", "sizer"))
            || !get_style(builder, item, &style)
            || !remember(builder, &state->empty_documents, &style, sizeof style))
            return false;
    return true;
}

static bool put_header(dbmend_builder *builder, void *state, const struct node *header)
{
    return expect_object(builder, header,
                         WORDS("format", "dialect", "version", "sizer", "size_counts_itself",
                               "empty_documents"))
           && open_document(builder, state, header) && take_empty_documents(builder, state, header);
}

static bool move_to_newest_version(dbmend_builder *builder, struct state *state,
                                   const struct node *cause)
{
    struct bytes version = dr4_version_bytes(DR4_1_0_0);
    uint8_t *out = builder->out.data;
    size_t at;

    for (size_t i = 0; i < state->marks.size; i += sizeof at) {
        memcpy(&at, state->marks.data + i, sizeof at);

        const char *name = dr4_type(DR4_0_0_0, out[at])->name;

        out[at] = (uint8_t)mark_of(DR4_1_0_0, (struct bytes){(const uint8_t *)name, strlen(name)});
        if (!out[at])
            return REFUSE(builder, cause, "no version has both \"%.*s\" and the earlier \"%s\"",
                          QUOTED(cause), name);
    }
    memcpy(out + state->document_at + DR4_VERSION_AT, version.data, version.size);
    state->style.version = DR4_1_0_0;
    state->style.states_version = true;
    return true;
}

static bool refuse_type(dbmend_builder *builder, enum dr4_version version, const struct node *name)
{
    builder_blame(builder, name, NULL, "version %s has no type \"%.*s\", only",
                  dr4_version_name(version), QUOTED(name));
    for (unsigned mark = 1; dr4_type(version, mark); mark++)
        builder_offer(builder, mark - 1, dr4_type(version, mark)->name);
    return false;
}

/* NULL on failure. */
static const struct value_type *put_mark(dbmend_builder *builder, struct state *state,
                                         const struct node *field)
{
    struct style *style = &state->style;
    size_t at = builder->out.size;
    const struct node *name;

    if (!expect_object(builder, field, WORDS("type", "value", "raw"))
        || !require(builder, field, "type", &name)
        || !expect_kind(builder, name, DBMEND_TEXT, "a string"))
        return NULL;
    if (!style->states_version && !mark_of(style->version, node_bytes(name))
        && !move_to_newest_version(builder, state, name))
        return NULL;

    unsigned mark = mark_of(style->version, node_bytes(name));

    if (!(mark ? put_number(builder, 1, mark) : refuse_type(builder, style->version, name))
        || !(style->states_version || remember(builder, &state->marks, &at, sizeof at)))
        return NULL;
    return dr4_type(style->version, mark);
}

static bool put_payload(dbmend_builder *builder, const struct value_type *type,
                        const struct node *field)
{
    size_t start = builder->out.size;

    if (type->shape == SHAPE_PAIR)
        return REFUSE_KEY(builder, field, "type", "a pair cannot hold another");
    if ((type->shape == SHAPE_BLOB && !put_zeros(builder, 4)) || !put_typed(builder, type, field))
        return false;
    if (type->shape == SHAPE_BLOB)
        set_number(builder, start, 4, builder->out.size - start - 4);
    return type->shape != SHAPE_STRING || end_string(builder, member(field, "value"), start);
}

static bool put_field(dbmend_builder *builder, struct state *state, const struct node *field)
{
    const struct value_type *type = put_mark(builder, state, field);
    const struct node *halves;

    if (!type || type->shape != SHAPE_PAIR)
        return type && put_payload(builder, type, field);
    if (!require(builder, field, "value", &halves) || !expect_list(builder, halves))
        return false;
    if (halves->count != 2)
        return REFUSE(builder, halves, "a pair has 2 values, not %zu", halves->count);
    for (const struct node *half = first_child(halves); half; half = next_child(half)) {
        type = put_mark(builder, state, half);
        if (!type || !put_payload(builder, type, half))
            return false;
    }
    return true;
}

static int by_rank(const void *left, const void *right)
{
    uint64_t a = ((const struct placed_value *)left)->rank;
    uint64_t b = ((const struct placed_value *)right)->rank;

    return (a > b) - (a < b);
}

/* Sorts the values into the order in which they are stored. */
static bool follow_offsets(dbmend_builder *builder, const struct node *offsets,
                           struct placed_value *placed, size_t count)
{
    size_t number = 0;

    if (!expect_list(builder, offsets))
        return false;
    if (offsets->count != count)
        return REFUSE(builder, offsets, "has %zu items for %zu values; it can be left out",
                      offsets->count, count);
    for (const struct node *offset = first_child(offsets); offset; offset = next_child(offset))
        if (!get_natural(builder, offset, 0, UINT32_MAX, &placed[number++].rank))
            return false;
    qsort(placed, count, sizeof *placed, by_rank);
    for (size_t i = 1; i < count; i++)
        if (placed[i].rank == placed[i - 1].rank)
            return REFUSE(builder, offsets, "has the same offset twice; it can be left out");
    return placed[0].number == 0
           || REFUSE(builder, offsets, "must start with the lowest; it can be left out");
}

static bool put_placed(dbmend_builder *builder, struct state *state, const struct node *values,
                       const struct placed_value *placed)
{
    size_t unit = unit_of(&state->style);
    size_t start = builder->out.size;
    size_t body_at = start + (2 + values->count) * unit;
    uint64_t most = UINT64_MAX >> (64 - 8 * unit);

    if (!put_zeros(builder, body_at - start))
        return false;
    for (size_t i = 0; i < values->count; i++) {
        set_number(builder, start + (2 + placed[i].number) * unit, unit,
                   builder->out.size - body_at);
        if (!put_field(builder, state, placed[i].node))
            return false;
    }

    size_t size = builder->out.size + 1 - start - (state->style.size_counts_itself ? 0 : unit);

    if (size > most)
        return REFUSE(builder, values,
                      "the row's size would be %zu, and a sizer of %zu allows %zu; raise the "
                      "document's \"sizer\"",
                      size, 8 * unit, (size_t)most);
    set_number(builder, start, unit, size);
    set_number(builder, start + unit, unit, values->count);
    return put_zeros(builder, 1);
}

static bool put_values(dbmend_builder *builder, struct state *state, const struct node *values,
                       const struct node *offsets)
{
    if (values->count == 0)
        return REFUSE(builder, values, "a row needs at least one value");

    struct placed_value *placed = calloc(values->count, sizeof *placed);
    size_t number = 0;

    if (!allocated(builder, placed))
        return false;
    for (const struct node *value = first_child(values); value; value = next_child(value), number++)
        placed[number] = (struct placed_value){number, number, value};

    bool is_done = (!offsets || follow_offsets(builder, offsets, placed, values->count))
                   && put_placed(builder, state, values, placed);

    free(placed);
    return is_done;
}

static bool put_row(dbmend_builder *builder, void *state, const struct node *record)
{
    const struct node *document = member(record, "document");
    const struct node *values;

    if (!expect_object(builder, record, WORDS("values", "offsets", "document", "empty_documents"))
        || !require(builder, record, "values", &values) || !expect_list(builder, values))
        return false;
    if (document
        && !(expect_object(builder, document, WORDS("version", "sizer", "size_counts_itself"))
             && close_document(builder, state) && open_document(builder, state, document)))
        return false;
    return put_values(builder, state, values, member(record, "offsets"))
           && take_empty_documents(builder, state, record);
}

static void release(void *context)
{
    struct state *state = context;

    buffer_free(&state->marks);
    buffer_free(&state->empty_documents);
}

const struct encoder dr4_encoder = {
    .state_size = sizeof(struct state),
    .header = put_header,
    .record = put_row,
    .finish = close_document,
    .release = release,
};
