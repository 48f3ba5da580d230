#include "core/dr4/describe.h"

size_t dr4_row_size(struct bytes rest, const struct dialect *dialect)
{
    return (size_t)pop_uint(&rest, dialect->unit) + dialect->uncounted;
}

static inline const struct value_type *pop_type(struct bytes *rest, const struct value_type *types)
{
    return &types[pop_uint(rest, 1) - 1];
}

static inline struct bytes pop_scalar(struct bytes *rest, const struct value_type *type)
{
    if (type->shape == SHAPE_STRING)
        return pop_until(rest, 0);
    return pop_bytes(rest, type->shape == SHAPE_BLOB ? pop_uint(rest, 4) : type->size);
}

/* Returns the bytes behind the field. */
static inline struct bytes emit_field(struct emitter *out, struct bytes rest,
                                      const struct value_type *types)
{
    const struct value_type *type = pop_type(&rest, types);

    emit_open(out, NULL, DBMEND_OBJECT);
    if (type->shape == SHAPE_PAIR) {
        emit_constant(out, &type->member);
        emit_open(out, "value", DBMEND_LIST);
        for (int half = 0; half < 2; half++) {
            type = pop_type(&rest, types);
            emit_open(out, NULL, DBMEND_OBJECT);
            emit_typed(out, type, pop_scalar(&rest, type));
            emit_end(out);
        }
        emit_end(out);
    } else {
        emit_typed(out, type, pop_scalar(&rest, type));
    }
    emit_end(out);
    return rest;
}

void dr4_describe_row(struct bytes row, const struct dialect *dialect, struct emitter *out)
{
    const struct value_type *types = dr4_type((enum dr4_version)dialect->version, 1);
    size_t unit = dialect->unit;
    struct bytes body = after(row, unit);
    struct bytes offsets = pop_bytes(&body, pop_uint(&body, unit) * unit);
    size_t end = 0;
    bool is_ascending = true;

    emit_open(out, "values", DBMEND_LIST);
    for (struct bytes rest = offsets; rest.size;) {
        uint64_t offset = pop_uint(&rest, unit);

        is_ascending &= offset == end;
        end = body.size - emit_field(out, after(body, offset), types).size;
    }
    emit_end(out);
    if (is_ascending)
        return;
    emit_open(out, "offsets", DBMEND_LIST);
    while (offsets.size) {
        uint64_t offset = pop_uint(&offsets, unit);

        emit(out, NULL, value_natural(offset));
    }
    emit_end(out);
}

static void emit_document(struct emitter *out, const struct document *document)
{
    emit(out, "version", value_word(dr4_version_name(document->dialect.version)));
    emit(out, "sizer", value_natural(document->sizer));
    emit(out, "size_counts_itself", value_bool(document->dialect.uncounted == 0));
}

/* A dump has one line for each row, so documents without rows ride on the line before them. */
static void emit_empty_documents(const struct record *record, struct emitter *out)
{
    enum {
        STEP = DR4_TERMINATOR + DR4_HEADER
    };
    const struct dr4_context *context = record->context;
    uint64_t start = record->about.offset + record->about.length;
    uint64_t at = start;

    for (; at - start < context->lookahead; at += STEP) {
        struct bytes next = window_peek(context->window, at, STEP + DR4_TERMINATOR);
        struct bytes header = after(next, DR4_TERMINATOR);
        enum dr4_version version = DR4_VERSIONS;

        if (leading_zeros(next) == DR4_TERMINATOR && starts_with(header, DR4_MAGIC)
            && leading_zeros(after(next, STEP)) == DR4_TERMINATOR)
            version = dr4_stated_version(after(header, DR4_VERSION_AT));
        if (version == DR4_VERSIONS)
            break;
        if (at == start)
            emit_open(out, "empty_documents", DBMEND_LIST);
        emit_open(out, NULL, DBMEND_OBJECT);
        emit(out, "version", value_word(dr4_version_name(version)));
        emit(out, "sizer", value_natural(header.data[DR4_SIZER_AT]));
        emit_end(out);
    }
    if (at > start)
        emit_end(out);
}

void dr4_describe_header(const struct record *record, struct emitter *out)
{
    const struct dr4_context *context = record->context;

    emit_document(out, &context->document);
    emit_empty_documents(record, out);
}

void dr4_describe_row_extras(const struct record *record, struct emitter *out)
{
    const struct dr4_context *context = record->context;
    uint64_t end = record->about.offset + record->about.length;

    if (record->about.offset == context->later_rows_at) {
        emit_open(out, "document", DBMEND_OBJECT);
        emit_document(out, &context->document);
        emit_end(out);
    }
    if (!load_uint(window_peek(context->window, end, DR4_TERMINATOR)))
        emit_empty_documents(record, out);
}
