#include "tests/support/scrap.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static void **blocks;
static size_t block_count;
static size_t block_room;

static void *or_abort(void *memory)
{
    if (!memory) {
        fputs("the test itself ran out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *scrap(size_t size)
{
    if (block_count == block_room) {
        block_room = 2 * block_room + 64;
        blocks = or_abort(realloc(blocks, block_room * sizeof *blocks));
    }
    return blocks[block_count++] = or_abort(calloc(size ? size : 1, 1));
}

size_t scrap_mark(void)
{
    return block_count;
}

void scrap_release(size_t mark)
{
    while (block_count > mark)
        free(blocks[--block_count]);
}

struct bytes joined(const struct bytes *parts, size_t count)
{
    size_t size = 0;

    for (size_t i = 0; i < count; i++)
        size += parts[i].size;

    uint8_t *data = scrap(size);

    for (size_t i = 0, at = 0; i < count; at += parts[i++].size)
        if (parts[i].size)
            memcpy(data + at, parts[i].data, parts[i].size);
    return (struct bytes){data, size};
}

struct bytes from_text(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

struct bytes little(uint64_t value, size_t width)
{
    uint8_t *data = scrap(width);

    store_uint(data, width, value);
    return (struct bytes){data, width};
}

struct bytes zeros(size_t count)
{
    return (struct bytes){scrap(count), count};
}

struct bytes repeated(struct bytes part, size_t times)
{
    uint8_t *data = scrap(part.size * times);

    for (size_t i = 0; i < times; i++)
        memcpy(data + i * part.size, part.data, part.size);
    return (struct bytes){data, part.size * times};
}

struct bytes spliced(struct bytes whole, size_t at, size_t remove, struct bytes insert)
{
    return JOIN(slice(whole, 0, at), insert, after(whole, (uint64_t)at + remove));
}

struct bytes overwritten(struct bytes whole, size_t at, struct bytes part)
{
    return spliced(whole, at, part.size, slice(part, 0, whole.size - at));
}

struct bytes with_byte(struct bytes whole, size_t at, unsigned byte)
{
    return overwritten(whole, at, little(byte, 1));
}

struct bytes with_u32(struct bytes whole, size_t at, uint64_t value)
{
    return overwritten(whole, at, little(value, 4));
}

struct bytes flipped(struct bytes whole, size_t at, unsigned bits)
{
    return with_byte(whole, at, whole.data[at] ^ bits);
}

struct bytes cut_to(struct bytes whole, size_t size)
{
    return JOIN(slice(whole, 0, size));
}

struct bytes cut_by(struct bytes whole, size_t count)
{
    return cut_to(whole, whole.size - count);
}

struct bytes with_crlf(struct bytes whole)
{
    struct pile converted = {0};

    for (size_t i = 0; i < whole.size; i++)
        pile_put(&converted, whole.data[i] == '\n' ? BYTES("\r\n") : slice(whole, i, 1));
    return pile_bytes(&converted);
}

const char *as_hex(struct bytes run)
{
    char *text = scrap(2 * run.size + 1);

    for (size_t i = 0; i < run.size; i++) {
        text[2 * i] = "0123456789abcdef"[run.data[i] >> 4];
        text[2 * i + 1] = "0123456789abcdef"[run.data[i] & 15];
    }
    return text;
}

const char *formatted(const char *format, ...)
{
    va_list arguments;
    char line[256];

    va_start(arguments, format);

    size_t size = (size_t)vsnprintf(line, sizeof line, format, arguments) + 1;
    char *text = scrap(size);

    va_end(arguments);
    if (size <= sizeof line)
        return memcpy(text, line, size);
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void pile_add(struct pile *pile, const void *data, size_t size)
{
    if (!size)
        return;
    /* One zero byte always follows, so that a pile is a string too. */
    if (!pile->data || pile->size + size >= pile->room) {
        pile->room = 2 * (pile->size + size) + 64;

        void *larger = scrap(pile->room);

        pile->data = pile->data ? memcpy(larger, pile->data, pile->size) : larger;
    }
    memcpy((uint8_t *)pile->data + pile->size, data, size);
    pile->size += size;
}

void pile_put(struct pile *pile, struct bytes run)
{
    pile_add(pile, run.data, run.size);
}

void pile_say(struct pile *pile, const char *separator, const char *text)
{
    if (pile->size)
        pile_put(pile, from_text(separator));
    pile_put(pile, from_text(text));
}

struct bytes pile_bytes(const struct pile *pile)
{
    return JOIN({pile->data, pile->size});
}

const char *pile_text(const struct pile *pile)
{
    return pile->data ? pile->data : "";
}
