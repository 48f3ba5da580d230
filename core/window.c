#include "core/window.h"

#include <stdlib.h>

#include "core/crc.h"

void window_open(struct window *window, const dbmend_source *source, size_t chunk)
{
    *window = (struct window){
        .source = source, .size = source->size, .chunk = chunk, .held = {(const uint8_t *)"", 0}};
    if (source->data)
        window->held = (struct bytes){source->data, (size_t)source->size};
}

void window_close(struct window *window)
{
    free(window->buffer);
}

static uint64_t held_end(const struct window *window)
{
    return window->start + window->held.size;
}

static void digest_held(struct window *window, uint64_t offset)
{
    if (window->digesting && offset > window->crc_end) {
        struct bytes run =
            slice(window->held, window->crc_end - window->start, offset - window->crc_end);

        window->crc = crc_update(window->crc, run);
        window->crc_end += run.size;
    }
}

static void drop_released(struct window *window)
{
    struct bytes kept = after(window->held, window->released - window->start);
    size_t dropped = window->held.size - kept.size;

    /* Moving much to gain little would make a search through a large window quadratic. */
    if (dropped < kept.size / 8)
        return;
    digest_held(window, window->released);
    if (kept.size)
        memmove(window->buffer, kept.data, kept.size);
    window->start += dropped;
    window->held.size = kept.size;
    if (!window->digesting && !source_is_stream(window->source))
        window->start = max_u64(window->start, min_u64(window->released, window->size));
}

static bool reserve(struct window *window, size_t room)
{
    if (window->capacity - window->held.size >= room)
        return true;

    size_t capacity = window->held.size + window->held.size / 8 + room;
    uint8_t *buffer = realloc(window->buffer, capacity);

    if (!buffer) {
        window->status = DBMEND_NO_MEMORY;
        return false;
    }
    window->held.data = window->buffer = buffer;
    window->capacity = capacity;
    return true;
}

/* The buffer grows with the bytes that arrive, never with what a length field claims. */
static void read_more(struct window *window)
{
    const dbmend_source *source = window->source;

    drop_released(window);

    size_t count = (size_t)min_u64(window->chunk, window->size - held_end(window));

    if (!count || !reserve(window, count))
        return;

    uint8_t *free_space = window->buffer + window->held.size;

    if (!source_is_stream(source))
        window->status = source->fetch(source, held_end(window), free_space, count);
    else if (!source->read(source->context, free_space, count, &count))
        window->status = DBMEND_READ_FAILED;
    else if (count == 0)
        window->size = held_end(window);
    if (window->status == DBMEND_OK)
        window->held.size += count;
}

void window_fill(struct window *window, uint64_t end)
{
    while (held_end(window) < min_u64(end, window->size) && window->status == DBMEND_OK)
        read_more(window);
}

void window_seek(struct window *window, uint64_t offset)
{
    window->released = offset;
    if (offset < window->start) {
        window->start = offset;
        window->held.size = 0;
    }
}

void window_skip_read(struct window *window, uint64_t from, uint64_t to, uint32_t crc)
{
    if (window->digesting)
        window_set_digest(window, to, crc_join(window_digest(window, from), crc, to - from));
    window_release(window, to);
    if (to > held_end(window)) {
        window->start = to;
        window->held.size = 0;
    }
}

uint64_t window_skip_zeros(struct window *window, uint64_t offset, size_t keep)
{
    for (uint64_t at = offset;;) {
        struct bytes view = window_view(window, at, 1);
        size_t zeros = leading_zeros(view);

        at += zeros;
        if (at - offset > keep)
            window_release(window, at - keep);
        if (zeros < view.size || view.size == 0)
            return at;
    }
}

uint64_t window_drain(struct window *window)
{
    while (window->size == UNKNOWN_SIZE && window->status == DBMEND_OK) {
        window_release(window, held_end(window));
        read_more(window);
    }
    return window->status == DBMEND_OK ? window->size : held_end(window);
}

void window_digest_from(struct window *window, uint64_t offset)
{
    window->digesting = true;
    window->crc = 0;
    window->crc_end = offset;
}

uint32_t window_digest(struct window *window, uint64_t offset)
{
    (void)window_view(window, offset, 0);
    digest_held(window, offset);
    return window->crc;
}
