#include "core/dr4/describe.h"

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

    if (record->about.offset == context->later_rows_at) {
        emit_open(out, "document", DBMEND_OBJECT);
        emit_document(out, &context->document);
        emit_end(out);
    }
    emit_empty_documents(record, out);
}
