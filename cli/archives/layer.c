#include "cli/archives/layer.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "cli/files/interrupt.h"
#include "cli/files/io.h"

#define TOO_LARGE                                                                                 \
    "the archive expands past the limit; raise it with --max-expand (1G, or 100 times its size, " \
    "unless given)"

enum {
    LEAST_EXPANSION_LIMIT = 1 << 30,
    MOST_RATIO = 100,
    LARGEST_HEADER = 4 << 20,
    LARGEST_EMPTY_TAR = 20 * 512,
    ZIP_END_SIZE = 22,
    ZIP_COUNT_AT = 10,
    ZIP_COMMENT_SIZE_AT = 20
};

bool layer_fail(struct layer *layer, const char *format, ...)
{
    struct unpacking *unpacking = layer->unpacking;
    va_list values;

    layer->has_ended = layer->is_member_lost = true;
    if (unpacking->failed)
        return false;
    unpacking->failed = layer;
    va_start(values, format);
    (void)vsnprintf(unpacking->failure, sizeof unpacking->failure, format, values);
    va_end(values);
    return false;
}

bool layer_break(struct layer *layer, const char *damage)
{
    layer->is_broken = true;
    return layer_fail(layer, "the %s data is cut or damaged: %s", archive_kind_name(layer->kind),
                      damage);
}

bool layer_refuse(struct layer *layer, const char *limit)
{
    while (layer->outer)
        layer = layer->outer;
    layer->is_broken = true;
    return layer_fail(layer, "%s", limit);
}

/* Each depth counts on its own, so that a compressed archive does not count twice. */
static bool may_expand(struct layer *layer, uint64_t more)
{
    const struct unpacking *unpacking = layer->unpacking;
    const struct stat *file = &unpacking->input->status;
    uint64_t packed = S_ISREG(file->st_mode) ? (uint64_t)file->st_size : unpacking->expanded[0];
    uint64_t most = unpacking->most_expanded;

    if (!most)
        most = packed > LEAST_EXPANSION_LIMIT / MOST_RATIO ? packed * MOST_RATIO
                                                           : LEAST_EXPANSION_LIMIT;
    return !layer->outer || (more <= most && unpacking->expanded[layer->depth] <= most - more)
           || layer_refuse(layer, TOO_LARGE);
}

/* A layer reads from the one around it, so these call each other, MOST_NESTING deep at most. */
/* NOLINTBEGIN(misc-no-recursion) */
bool layer_take(struct layer *layer, const unsigned char **data, size_t *size)
{
    size_t kept = layer->buffered < LAYER_TAIL_SIZE ? layer->buffered : LAYER_TAIL_SIZE;

    if (layer->taken > layer->most_taken)
        return layer_refuse(layer, "a member's header is larger than the limit of 4 MiB");
    if (layer->kind != ARCHIVE_ZIP)
        kept = 0;
    memmove(layer->buffer, layer->buffer + layer->buffered - kept, kept);
    layer->buffered = kept;
    *data = layer->buffer + kept;
    if (!layer_read(layer->outer, layer->buffer + kept, LAYER_BLOCK_SIZE, size))
        return false;

    size_t nonzero = *size;

    while (nonzero && !(*data)[nonzero - 1])
        nonzero--;
    if (nonzero)
        layer->nonzero_end = layer->taken + nonzero;
    layer->taken += *size;
    layer->buffered += *size;
    return true;
}

static unsigned u16_at(const unsigned char *bytes)
{
    return bytes[0] + 256U * bytes[1];
}

/* Read from the front, a zip seems whole without its directory, or with a member's header lost. */
static bool verify_zip_end(struct layer *layer)
{
    for (size_t back = ZIP_END_SIZE; back <= layer->buffered; back++) {
        const unsigned char *record = layer->buffer + layer->buffered - back;
        uint64_t end = layer->taken - back + ZIP_END_SIZE + u16_at(record + ZIP_COMMENT_SIZE_AT);
        unsigned count = u16_at(record + ZIP_COUNT_AT);

        if (memcmp(record, "PK\5\6", 4) == 0 && end >= layer->nonzero_end && end <= layer->taken)
            return count <= layer->entries || (count == UINT16_MAX && layer->entries > 0)
                   || layer_break(layer, "its directory lists more members than were found");
    }
    return layer_break(layer, "the directory at its end is missing");
}

/* A reader stops at what looks like an end, and would pass over all that follows. */
static bool verify_end(struct layer *layer)
{
    uint64_t used = layer->method->used(layer);
    const unsigned char *data;

    for (size_t size = 1; size;)
        if (!layer_take(layer, &data, &size))
            return false;
    if (layer->kind == ARCHIVE_TAR && !layer->nonzero_end && layer->taken > LARGEST_EMPTY_TAR)
        return layer_break(layer, "it is all zeros");
    if (layer->kind == ARCHIVE_ZIP)
        return verify_zip_end(layer);
    return layer->nonzero_end <= used || layer_break(layer, "more follows what should be its end");
}

static bool expand(struct layer *layer, void *buffer, size_t size, size_t *got)
{
    struct input *input = layer->unpacking->input;

    *got = 0;
    if (layer->has_ended)
        return true;
    if (interrupted())
        return layer_refuse(layer, error_text(EINTR));
    if (!layer->outer && !input_read(input, buffer, size, got))
        return layer_refuse(layer, error_text(input->error));
    if (layer->outer && !(layer->method->read(layer, buffer, size, got) && may_expand(layer, *got)))
        return false;
    layer->unpacking->expanded[layer->depth] += *got;
    layer->has_ended = !*got;
    return *got || !layer->outer || has_members(layer->kind) || verify_end(layer);
}

bool layer_peek(struct layer *layer)
{
    for (size_t got = 1; got && layer->head_size < sizeof layer->head; layer->head_size += got)
        if (!expand(layer, layer->head + layer->head_size, sizeof layer->head - layer->head_size,
                    &got))
            return false;
    return true;
}

bool layer_read(struct layer *layer, void *buffer, size_t size, size_t *got)
{
    size_t left = layer->head_size - layer->head_used;

    if (layer->unpacking->failed)
        return false;
    if (!left)
        return expand(layer, buffer, size, got);
    *got = size < left ? size : left;
    memcpy(buffer, layer->head + layer->head_used, *got);
    layer->head_used += *got;
    return true;
}
/* NOLINTEND(misc-no-recursion) */

bool layer_skip_rest(struct layer *layer)
{
    char buffer[LAYER_BLOCK_SIZE];

    for (size_t got = 1; got;)
        if (!expand(layer, buffer, sizeof buffer, &got))
            return false;
    return true;
}

bool layer_next(struct layer *layer, struct entry *entry)
{
    /* What is left of a member that failed is passed over on the way. */
    if (!layer->is_member_lost)
        layer->most_taken = layer->taken + LARGEST_HEADER;

    bool is_read = layer->method->next(layer, entry);

    layer->most_taken = UINT64_MAX;
    layer->is_member_lost = false;
    layer->head_size = layer->head_used = 0;
    if (!is_read)
        return false;
    if (!entry->name)
        return verify_end(layer);
    layer->entries++;
    layer->has_ended = false;
    return may_expand(layer, entry->size);
}
