/* The part of a source that is in memory. It moves forward, so a pipe serves as well as a file. */
#ifndef CORE_WINDOW_H
#define CORE_WINDOW_H

#include "core/source.h"

struct window {
    const dbmend_source *source;
    /* The first failure. From then on, the source seems to end where the window does. */
    dbmend_status status;
    uint64_t size; /* the source's, or UNKNOWN_SIZE until a stream has ended */
    size_t chunk;
    uint8_t *buffer;
    size_t capacity;
    struct bytes held;
    uint64_t start;    /* the offset of `held` */
    uint64_t released; /* no byte before this is asked for again */
    bool digesting;
    uint32_t crc;
    uint64_t crc_end;
};

void window_open(struct window *window, const dbmend_source *source, size_t chunk);
void window_close(struct window *window);

/* Reads until the bytes before `end` are held, or there are no more. */
void window_fill(struct window *window, uint64_t end);

/* All that is held from `offset` on: at least `count` bytes, unless the source ends sooner.
 * Earlier views are void after this call. */
static inline struct bytes window_view(struct window *window, uint64_t offset, size_t count)
{
    if (window->start + window->held.size < offset + count)
        window_fill(window, offset + count);
    return after(window->held, offset - window->start);
}

/* No more than `count` bytes, so that the result does not depend on the window's size. */
static inline struct bytes window_peek(struct window *window, uint64_t offset, size_t count)
{
    return slice(window_view(window, offset, count), 0, count);
}

static inline void window_release(struct window *window, uint64_t offset)
{
    window->released = max_u64(window->released, offset);
}

/* Goes to any offset. Not for a stream, nor while digesting. */
void window_seek(struct window *window, uint64_t offset);

/* Passes over the bytes between two offsets, which another thread has read, and whose CRC is `crc`.
 * `from` is not released yet. Not for a stream. */
void window_skip_read(struct window *window, uint64_t from, uint64_t to, uint32_t crc);

/* Where the zeros from `offset` end. All but the last `keep` of them are released. */
uint64_t window_skip_zeros(struct window *window, uint64_t offset, size_t keep);

/* The source's size. A stream is read to its end, and released. */
uint64_t window_drain(struct window *window);

/* Starts a CRC at `offset`, which takes in bytes before the window drops them. */
void window_digest_from(struct window *window, uint64_t offset);

/* The CRC up to `offset`, which is not before an earlier call's, nor before what is released. */
uint32_t window_digest(struct window *window, uint64_t offset);

/* For a caller that has taken that CRC on to `offset` by itself. */
static inline void window_set_digest(struct window *window, uint64_t offset, uint32_t crc)
{
    window->crc = crc;
    window->crc_end = offset;
}

#endif
