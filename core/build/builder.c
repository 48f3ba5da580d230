#include "core/build/builder.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/build/getters.h"
#include "core/options.h"

dbmend_builder *dbmend_builder_new(void)
{
    dbmend_builder *builder = calloc(1, sizeof *builder);

    if (builder) {
        builder->limit = DEFAULT_BUILD_LIMIT;
        builder->error = (dbmend_build_error){0, builder->key, builder->reason, false};
    }
    return builder;
}

void dbmend_builder_free(dbmend_builder *builder)
{
    if (!builder)
        return;
    if (builder->state && builder->encoder->release)
        builder->encoder->release(builder->state);
    free(builder->state);
    tree_free(&builder->tree);
    buffer_free(&builder->out);
    free(builder);
}

const dbmend_build_error *dbmend_builder_error(const dbmend_builder *builder)
{
    return builder->status == DBMEND_BAD_RECORD ? &builder->error : NULL;
}

void builder_blame(dbmend_builder *builder, const struct node *node, const char *key,
                   const char *reason, ...)
{
    va_list arguments;

    builder->status = DBMEND_BAD_RECORD;
    node_path(node, key, builder->key, sizeof builder->key);
    va_start(arguments, reason);
    (void)vsnprintf(builder->reason, sizeof builder->reason, reason, arguments);
    va_end(arguments);
}

void builder_offer(dbmend_builder *builder, size_t number, const char *choice)
{
    size_t length = strlen(builder->reason);

    (void)snprintf(builder->reason + length, sizeof builder->reason - length, "%s %s",
                   number ? "," : "", choice);
}

bool within_limit(dbmend_builder *builder, const char *key, uint64_t size)
{
    builder->error.is_past_limit = size > builder->limit;
    return !builder->error.is_past_limit
           || REFUSE_KEY(builder, NULL, key,
                         "the database would take %" PRIu64 " bytes, past the limit of %zu", size,
                         builder->limit);
}

bool put_zeros(dbmend_builder *builder, uint64_t count)
{
    return within_limit(builder, NULL, builder->out.size + count)
           && allocated(builder, buffer_extend(&builder->out, (size_t)count));
}

bool put_bytes(dbmend_builder *builder, struct bytes run)
{
    if (!put_zeros(builder, run.size))
        return false;
    memcpy(builder->out.data + builder->out.size - run.size, run.data, run.size);
    return true;
}

bool put_number(dbmend_builder *builder, size_t width, uint64_t number)
{
    if (!put_zeros(builder, width))
        return false;
    set_number(builder, builder->out.size - width, width, number);
    return true;
}

static bool take_header_record(dbmend_builder *builder, const struct node *header)
{
#define ADDRESS_OF_ENCODER(name) &name##_encoder,
#define NAME_OF_ENCODER(name) #name,
    static const struct encoder *const encoders[] = {FOR_EACH_FORMAT(ADDRESS_OF_ENCODER)};
    static const char *const names[] = {FOR_EACH_FORMAT(NAME_OF_ENCODER) NULL};
#undef ADDRESS_OF_ENCODER
#undef NAME_OF_ENCODER
    const struct node *format = member(header, "format");
    size_t which;

    if (!format)
        return REFUSE_KEY(builder, header, "format",
                          "is missing: a header such as {\"format\":\"nabladb\"} must come first");
    if (!get_choice(builder, format, names, &which))
        return false;
    builder->encoder = encoders[which];
    /* calloc may give NULL for no bytes. */
    builder->state = calloc(1, (size_t)max_u64(builder->encoder->state_size, 1));
    return allocated(builder, builder->state)
           && builder->encoder->header(builder, builder->state, header);
}

static bool take_record(dbmend_builder *builder, const struct node *record)
{
    if (!builder->encoder)
        return take_header_record(builder, record);
    if (member(record, "format"))
        return REFUSE_KEY(builder, record, "format", "starts a second header; a database has one");
    return builder->encoder->record(builder, builder->state, record);
}

static bool may_follow(dbmend_builder *builder, const dbmend_value *value)
{
    if (builder->is_finished)
        return REFUSE(builder, NULL, "the database is already finished");
    if ((unsigned)value->kind > DBMEND_END)
        return REFUSE(builder, NULL, "a value is of no known kind");
    if (builder->tree.depth == 0 && value->kind != DBMEND_OBJECT)
        return REFUSE(builder, NULL, "a record must be an object");
    return builder->tree.depth < DEEPEST_NESTING || !is_nest(value->kind)
           || REFUSE(builder, NULL, "lists and objects nest more than %d deep", DEEPEST_NESTING);
}

dbmend_status dbmend_builder_put(dbmend_builder *builder, const dbmend_value *value)
{
    struct tree *tree = &builder->tree;

    if (builder->status != DBMEND_OK || !may_follow(builder, value))
        return builder->status;
    if (!tree_add(tree, value)) {
        builder->status = DBMEND_NO_MEMORY;
    } else if (tree->depth == 0 && take_record(builder, tree_root(tree))) {
        builder->error.record++;
        tree_clear(tree);
    }
    return builder->status;
}

static bool refuse_error(void *context, const dbmend_finding *finding)
{
    dbmend_builder *builder = context;

    if (finding->code->severity != DBMEND_ERROR)
        return true;
    builder->error.record = 0;
    return REFUSE(builder, NULL, "the database would not pass a check: in %s, %s [%s]",
                  finding->where, finding->message, finding->code->name);
}

/* The encoders refuse all that they know to be wrong; the decoder has the last word. */
static void verify(dbmend_builder *builder)
{
    dbmend_source *source = dbmend_source_from_buffer(builder->out.data, builder->out.size);
    dbmend_options options = options_or_defaults(NULL);
    dbmend_report *report = NULL;

    options.max_record = DEFAULT_BUILD_LIMIT;
    dbmend_options_on_finding(&options, refuse_error, builder);
    if (allocated(builder, source)) {
        dbmend_status status = dbmend_check(source, &options, &report);

        if (builder->status == DBMEND_OK)
            builder->status = status;
    }
    dbmend_report_free(report);
    dbmend_source_free(source);
}

static bool may_finish(dbmend_builder *builder)
{
    if (builder->is_finished)
        return REFUSE(builder, NULL, "the database is already finished");
    if (builder->tree.depth)
        return REFUSE(builder, NULL, "the last record is not closed");
    return builder->encoder
           || REFUSE(builder, NULL, "there is no header, such as {\"format\":\"nabladb\"}");
}

dbmend_status dbmend_builder_finish(dbmend_builder *builder, const void **data, size_t *size)
{
    if (builder->status == DBMEND_OK && may_finish(builder)) {
        builder->is_finished = true;
        builder->error.record--;
        if (builder->encoder->finish(builder, builder->state))
            verify(builder);
    }
    *data = builder->status == DBMEND_OK ? builder->out.data : NULL;
    *size = builder->status == DBMEND_OK ? builder->out.size : 0;
    return builder->status;
}
