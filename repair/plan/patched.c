#include "repair/plan/patched.h"

#include "repair/plan/layer.h"

enum {
    CACHE = 8192
};

struct request {
    const struct layer *layer;
    dbmend_status status;
    uint64_t at; /* in the result */
    uint64_t end;
    uint8_t *out;
    /* Edits may be a few bytes apart, and a read for each piece between them would be slow. */
    uint64_t last_end; /* of the last piece, in the source below */
    uint64_t cache_at;
    size_t cached;
    uint8_t cache[CACHE];
};

/* How much the request wants of the piece of the result that ends at `piece_end`. */
static size_t wanted_until(const struct request *request, uint64_t piece_end)
{
    uint64_t end = min_u64(piece_end, request->end);

    return request->status == DBMEND_OK && end > request->at ? (size_t)(end - request->at) : 0;
}

static void advance(struct request *request, size_t count)
{
    request->at += count;
    request->out += count;
}

static void fill_cache(struct request *request, uint64_t from)
{
    const dbmend_source *below = request->layer->below;

    request->cache_at = from;
    request->cached = (size_t)min_u64(CACHE, below->size - from);
    request->status = dbmend_source_read(below, from, request->cache, request->cached);
}

/* The piece that ends at `piece_end` of the result ends at `below_end` of the source below. */
static void copy_from_below(struct request *request, uint64_t piece_end, uint64_t below_end)
{
    size_t count = wanted_until(request, piece_end);

    if (!count)
        return;

    uint64_t from = below_end - (piece_end - request->at);
    bool is_cached =
        from >= request->cache_at && from + count <= request->cache_at + request->cached;

    if (!is_cached && below_end - request->last_end < CACHE / 4 && from >= request->last_end
        && piece_end < request->end) {
        fill_cache(request, from);
        is_cached = true;
    }
    if (!is_cached)
        request->status = dbmend_source_read(request->layer->below, from, request->out, count);
    else if (request->status == DBMEND_OK)
        memcpy(request->out, request->cache + (from - request->cache_at), count);
    request->last_end = below_end;
    advance(request, count);
}

static void copy_edit(struct request *request, const struct edit_reader *reader)
{
    const struct edit *edit = &reader->edit;
    const dbmend_edit *span = &edit->span;
    uint64_t insert_end = span->result_offset + span->insert;
    size_t count;

    copy_from_below(request, span->result_offset, span->offset);
    if (edit->origin == FROM_INPUT) {
        copy_from_below(request, insert_end, edit->from + span->insert);
    } else if ((count = wanted_until(request, insert_end)) > 0) {
        request->status = spool_reader_peek(
            &reader->bytes, edit->from + (request->at - span->result_offset), request->out, count);
        advance(request, count);
    }
    count = wanted_until(request, insert_end + span->zeros);
    memset(request->out, 0, count);
    advance(request, count);
}

dbmend_status fetch_patched(const dbmend_source *source, uint64_t offset, void *buffer, size_t size)
{
    struct request request;
    struct edit_reader reader;

    request.layer = source->context;
    request.status = DBMEND_OK;
    request.at = offset;
    request.end = offset + size;
    request.out = buffer;
    request.last_end = request.cache_at = request.cached = 0;
    edit_reader_open(&reader, &request.layer->edits, offset);
    for (; reader.has_edit && wanted_until(&request, request.end); edit_reader_next(&reader))
        copy_edit(&request, &reader);
    if (reader.bytes.status != DBMEND_OK)
        return reader.bytes.status;
    copy_from_below(&request, source->size, request.layer->below->size);
    return request.status;
}
