#include "repair/plan/layer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "repair/plan/patched.h"

struct layer *layer_new(struct store *store, const dbmend_source *below, size_t depth)
{
    struct layer *layer = malloc(sizeof *layer);

    if (!layer) {
        store_fail(store, DBMEND_NO_MEMORY);
        return NULL;
    }
    *layer = (struct layer){
        .result = {.fetch = fetch_patched, .size = below->size, .context = layer},
        .below = below,
        .depth = depth,
        .fixes = {.store = store},
    };
    edit_log_open(&layer->edits, store);
    return layer;
}

void layer_free(struct layer *layer)
{
    if (layer) {
        edit_log_free(&layer->edits);
        spool_free(&layer->fixes);
    }
    free(layer);
}

static void count_fix(struct tally *tally, const struct fix *fix)
{
    tally->fixes++;
    tally->mended += fix->mended;
    tally->lost += fix->lost;
    tally->set_aside += fix->set_aside;
    tally->loses_data |= fix->loses_data;
    tally->has_guess |= fix->confidence == DBMEND_GUESSED;
    tally->ends_early |= fix->ends_early;
}

void layer_fix(struct layer *layer, struct fix fix, const char *format, ...)
{
    char message[2 * FIX_MESSAGE];
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(message, FIX_MESSAGE, format, arguments);
    va_end(arguments);

    size_t certain = strlen(message);

    if (fix.caveat)
        (void)snprintf(message + certain, FIX_MESSAGE, "; %s", fix.caveat);

    uint64_t numbers[] = {fix.code,   fix.confidence, fix.loses_data,
                          fix.offset, certain,        strlen(message)};

    spool_append_numbers(&layer->fixes, numbers, COUNT_OF(numbers));
    spool_append(&layer->fixes, message, strlen(message));
    count_fix(&layer->tally, &fix);
}

dbmend_fix layer_read_fix(const struct layer *layer, struct spool_reader *reader,
                          char message[2 * FIX_MESSAGE])
{
    dbmend_fix fix = {.message = message};

    fix.code = dbmend_code_at((size_t)spool_reader_number(reader));
    fix.confidence = (dbmend_confidence)spool_reader_number(reader);
    fix.loses_data = spool_reader_number(reader) && !layer->is_proven;
    fix.offset = spool_reader_number(reader);

    uint64_t certain = spool_reader_number(reader);
    size_t length = (size_t)min_u64(spool_reader_number(reader), 2 * FIX_MESSAGE - 1);

    spool_reader_take(reader, message, length);
    message[layer->is_proven ? min_u64(certain, length) : length] = '\0';
    if (layer->is_proven)
        fix.confidence = DBMEND_PROVEN;
    return fix;
}

static void add_edit(struct layer *layer, struct edit edit, const uint8_t *literal)
{
    if (!edit.span.remove && !edit_result_size(&edit))
        return;
    /* A step that went wrong must fail the repair, not garble its result. */
    if (edit.span.offset < layer_frontier(layer) || edit.span.offset > layer->below->size
        || edit.span.remove > layer->below->size - edit.span.offset) {
        store_fail(layer->fixes.store, DBMEND_BAD_ARGUMENT);
        return;
    }
    edit.fix = (layer->tally.fixes - 1) * MOST_LAYERS + layer->depth;
    edit_log_append(&layer->edits, &edit, literal);
    layer->result.size = layer->result.size + edit_result_size(&edit) - edit.span.remove;
}

void layer_replace(struct layer *layer, uint64_t offset, uint64_t remove, struct bytes insert)
{
    add_edit(layer, (struct edit){.span = {offset, remove, 0, insert.size, 0}}, insert.data);
}

void layer_zero(struct layer *layer, uint64_t offset, uint64_t remove, uint64_t zeros)
{
    add_edit(layer, (struct edit){.span = {offset, remove, 0, 0, zeros}}, NULL);
}

void layer_copy(struct layer *layer, uint64_t offset, uint64_t from, uint64_t size, uint64_t zeros)
{
    add_edit(layer, (struct edit){{offset, 0, 0, size, zeros}, FROM_INPUT, from, 0}, NULL);
}

void layer_rewrite(struct layer *layer, uint64_t offset, struct bytes before, struct bytes now)
{
    for (size_t at = 0; at < now.size; at++) {
        size_t start = at;

        while (at < now.size && before.data[at] != now.data[at])
            at++;
        layer_replace(layer, offset + start, at - start, slice(now, start, at - start));
    }
}
