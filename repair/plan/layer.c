#include "repair/plan/layer.h"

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

static uint64_t bytes_lost(const struct fix *fix)
{
    return fix->loses_data && !fix->is_within_record ? fix->set_aside : 0;
}

static void count_fix(struct tally *tally, const struct fix *fix)
{
    tally->fixes++;
    tally->lost += fix->lost;
    tally->set_aside += fix->set_aside;
    tally->bytes_lost += bytes_lost(fix);
    tally->loses_data |= fix->loses_data;
    tally->has_guess |= fix->is_guess;
    tally->ends_early |= fix->ends_early;
}

void layer_fix(struct layer *layer, struct fix fix)
{
    struct bytes name = fix.name.size ? slice(fix.name, 0, FIX_NAME) : fix.name;
    uint64_t numbers[] = {fix.wording,  fix.cause ? fix.cause : code_of_wording(fix.wording),
                          fix.is_guess, fix.loses_data,
                          fix.offset,   fix.record,
                          fix.lost,     bytes_lost(&fix),
                          name.size};

    spool_append_numbers(&layer->fixes, numbers, COUNT_OF(numbers));
    spool_append_numbers(&layer->fixes, fix.numbers, FIX_NUMBERS);
    spool_append(&layer->fixes, name.data, name.size);
    count_fix(&layer->tally, &fix);
}

void layer_read_fix(const struct layer *layer, struct spool_reader *reader, struct told_fix *told)
{
    dbmend_fix *fix = &told->fix;
    enum wording wording = (enum wording)spool_reader_number(reader);
    uint64_t numbers[FIX_NUMBERS];

    *fix = (dbmend_fix){.code = dbmend_code_at((size_t)spool_reader_number(reader)),
                        .message = told->message,
                        .copy = layer->copy};
    fix->confidence =
        layer_guesses(layer, spool_reader_number(reader)) ? DBMEND_GUESSED : DBMEND_INFERRED;
    fix->loses_data = spool_reader_number(reader);
    fix->offset = spool_reader_number(reader);
    fix->record = spool_reader_number(reader);
    fix->records_lost = spool_reader_number(reader);
    fix->bytes_lost = spool_reader_number(reader);

    size_t name_size = (size_t)min_u64(spool_reader_number(reader), FIX_NAME);

    for (size_t i = 0; i < FIX_NUMBERS; i++)
        numbers[i] = spool_reader_number(reader);
    spool_reader_take(reader, told->name_text, name_size);
    told->name = (dbmend_value){.kind = DBMEND_TEXT, .as.bytes = {told->name_text, name_size}};
    fix->name = name_size ? &told->name : NULL;
    if (layer->backing == CHECKSUMMED) {
        fix->confidence = DBMEND_PROVEN;
        fix->loses_data = false;
        fix->records_lost = fix->bytes_lost = 0;
        fix->name = NULL;
    }
    word_fix(wording, numbers, fix->confidence == DBMEND_GUESSED, told->message, FIX_MESSAGE);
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
        if (at > start)
            layer_replace(layer, offset + start, at - start, slice(now, start, at - start));
    }
}
