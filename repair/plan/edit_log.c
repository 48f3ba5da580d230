#include "repair/plan/edit_log.h"

#include <stdlib.h>

enum {
    FIRST_STRIDE = 8,
    MOST_MARKS = 1 << 15,
    ORIGIN_BITS = 2
};

void edit_log_open(struct edit_log *log, struct store *store)
{
    *log = (struct edit_log){.spool = {.store = store}, .stride = FIRST_STRIDE};
}

void edit_log_free(struct edit_log *log)
{
    spool_free(&log->spool);
    free(log->marks);
    edit_log_open(log, log->spool.store);
}

static void add_mark(struct edit_log *log)
{
    /* Thinning them keeps memory flat, however many edits there are. */
    if (log->mark_count == MOST_MARKS) {
        log->mark_count /= 2;
        log->stride *= 2;
        for (size_t i = 0; i < log->mark_count; i++)
            log->marks[i] = log->marks[2 * i + 1];
    }

    struct log_mark *marks = store_grow(log->spool.store, log->marks, &log->mark_capacity,
                                        log->mark_count + 1, sizeof *marks);

    if (marks) {
        log->marks = marks;
        marks[log->mark_count++] = log->end;
    }
}

static void pass_edit(struct log_mark *mark, const struct edit *edit)
{
    mark->result_end += edit->span.offset - mark->input_end + edit_result_size(edit);
    mark->input_end = edit->span.offset + edit->span.remove;
}

void edit_log_append(struct edit_log *log, const struct edit *edit, const uint8_t *literal)
{
    const dbmend_edit *span = &edit->span;
    uint64_t numbers[] = {span->offset - log->end.input_end,
                          span->remove,
                          span->insert << ORIGIN_BITS | edit->origin,
                          span->zeros,
                          edit->fix,
                          edit->from};

    if (log->count && log->count % log->stride == 0)
        add_mark(log);
    spool_append_numbers(&log->spool, numbers, COUNT_OF(numbers) - (edit->origin != FROM_INPUT));
    if (edit->origin == FROM_LOG)
        spool_append(&log->spool, literal, (size_t)span->insert);
    pass_edit(&log->end, edit);
    log->end.at = log->spool.size;
    log->count++;
}

void edit_reader_open(struct edit_reader *reader, const struct edit_log *log,
                      uint64_t result_offset)
{
    size_t low = 0;

    for (size_t high = log->mark_count; low < high;) {
        size_t middle = low + (high - low) / 2;

        if (log->marks[middle].result_end < result_offset)
            low = middle + 1;
        else
            high = middle;
    }
    reader->mark = low ? log->marks[low - 1] : (struct log_mark){0};
    spool_reader_open(&reader->bytes, &log->spool, reader->mark.at);
    reader->has_edit = false;
    edit_reader_next(reader);
}

void edit_reader_next(struct edit_reader *reader)
{
    struct spool_reader *bytes = &reader->bytes;
    struct edit *edit = &reader->edit;

    if (reader->has_edit)
        pass_edit(&reader->mark, edit);
    reader->has_edit = spool_reader_has_more(bytes);
    if (!reader->has_edit)
        return;

    uint64_t gap = spool_reader_number(bytes);

    edit->span.offset = reader->mark.input_end + gap;
    edit->span.result_offset = reader->mark.result_end + gap;
    edit->span.remove = spool_reader_number(bytes);

    uint64_t insert = spool_reader_number(bytes);

    edit->origin = (enum origin)(insert & ((1U << ORIGIN_BITS) - 1));
    edit->span.insert = insert >> ORIGIN_BITS;
    edit->span.zeros = spool_reader_number(bytes);
    edit->fix = spool_reader_number(bytes);
    edit->from = edit->origin == FROM_INPUT ? spool_reader_number(bytes) : bytes->at;
    if (edit->origin == FROM_LOG)
        bytes->at += edit->span.insert;
    reader->has_edit = bytes->status == DBMEND_OK;
}
