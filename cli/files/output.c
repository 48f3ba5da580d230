#include "cli/files/output.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/files/io.h"

enum {
    FIRST_CAPACITY = 4 << 10,
    MOST_BUFFERED = 128 << 10,
    MOST_HELD = 1 << 20
};

void output_open(struct output *out, int fd)
{
    out->data = NULL;
    out->used = out->capacity = 0;
    out->flushed = 0;
    out->fd = fd;
    out->error = 0;
    out->is_held = false;
}

void output_hold(struct output *out)
{
    output_open(out, -1);
    out->is_held = true;
}

static void drop_buffer(struct output *out)
{
    free(out->data);
    out->data = NULL;
    out->used = out->capacity = 0;
}

void output_fail(struct output *out, int error)
{
    if (error && !out->error) {
        out->error = error;
        drop_buffer(out);
    }
}

int output_flush(struct output *out)
{
    if (out->used && out->is_held && out->fd < 0)
        output_fail(out, open_temporary(&out->fd));
    output_fail(out, write_all(out->fd, out->data, out->used));
    out->flushed += out->used;
    out->used = 0;
    return out->error;
}

int output_close(struct output *out)
{
    if (out->is_held)
        close_if_open(&out->fd);
    else
        (void)output_flush(out);
    drop_buffer(out);
    return out->error;
}

bool output_make_room(struct output *out)
{
    if (out->error)
        return false;
    if (out->capacity >= (out->is_held ? MOST_HELD : MOST_BUFFERED))
        return output_flush(out) == 0;

    size_t capacity = out->capacity ? 2 * out->capacity : FIRST_CAPACITY;
    char *data = realloc(out->data, capacity);

    if (!data) {
        output_fail(out, ENOMEM);
        return false;
    }
    out->data = data;
    out->capacity = capacity;
    return true;
}

static size_t room_for(struct output *out, uint64_t size)
{
    if (!size || (out->used == out->capacity && !output_make_room(out)))
        return 0;
    return size < out->capacity - out->used ? (size_t)size : out->capacity - out->used;
}

void output_overflow(struct output *out, const void *data, size_t size)
{
    for (size_t done = 0, count; (count = room_for(out, size - done)) != 0; done += count) {
        memcpy(out->data + out->used, (const char *)data + done, count);
        out->used += count;
    }
}

int output_read_back(const struct output *held, uint64_t offset, void *buffer, size_t size)
{
    size_t from_file = 0;

    if (held->error)
        return held->error;
    if (offset < held->flushed)
        from_file = held->flushed - offset < size ? (size_t)(held->flushed - offset) : size;
    if (size > from_file)
        memcpy((char *)buffer + from_file, held->data + (offset + from_file - held->flushed),
               size - from_file);
    return read_all_at(held->fd, offset, buffer, from_file);
}

void output_append(struct output *out, const struct output *held)
{
    uint64_t done = 0;

    output_fail(out, held->error);
    for (size_t count; (count = room_for(out, output_size(held) - done)) != 0; done += count) {
        output_fail(out, output_read_back(held, done, out->data + out->used, count));
        output_commit(out, count);
    }
}

void output_repeat(struct output *out, char character, size_t count)
{
    while (count--)
        output_char(out, character);
}

void output_u64(struct output *out, uint64_t number)
{
    char digits[20];
    size_t first = sizeof digits;

    do
        digits[--first] = (char)('0' + number % 10);
    while (number /= 10);
    output_bytes(out, digits + first, sizeof digits - first);
}

void output_hex(struct output *out, const void *data, size_t size)
{
    static const char digits[] = "0123456789abcdef";
    const unsigned char *bytes = data;

    for (size_t i = 0; i < size; i++) {
        char pair[] = {digits[bytes[i] >> 4], digits[bytes[i] & 15]};

        output_bytes(out, pair, sizeof pair);
    }
}

void output_count(struct output *out, uint64_t count, const char *noun)
{
    output_u64(out, count);
    output_char(out, ' ');
    output_text(out, noun);
    if (count != 1)
        output_char(out, 's');
}

void output_format(struct output *out, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    size_t length = (size_t)vsnprintf(output_claim(out), OUTPUT_MOST_CLAIM, format, values);
    va_end(values);
    if (length < OUTPUT_MOST_CLAIM) {
        output_commit(out, length);
        return;
    }

    char *text = length < SIZE_MAX ? malloc(length + 1) : NULL;

    if (!text) {
        output_fail(out, ENOMEM);
        return;
    }
    va_start(values, format);
    (void)vsnprintf(text, length + 1, format, values);
    va_end(values);
    output_bytes(out, text, length);
    free(text);
}
