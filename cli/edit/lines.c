#include "cli/edit/lines.h"

#include <stdlib.h>
#include <string.h>

enum {
    CHUNK = 16 << 10,
    WIDEST_UNIT = 4,
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    PAST_SURROGATES = 0xE000,
    LAST_CHARACTER = 0x10FFFF,
    DOS_END_OF_FILE = 0x1A
};

struct splitter {
    line_fn *on_line;
    void *context;
    uint64_t number;
    struct text line;
    size_t unit; /* 0 until the encoding is known */
    bool is_big_endian;
    bool after_return;
    uint32_t high_surrogate;
};

dbmend_status text_append(struct text *text, const void *data, size_t size)
{
    if (size > ((size_t)LONGEST_LINE_MIB << 20) - text->size)
        return DBMEND_RECORD_LIMIT;
    if (text->size + size >= text->capacity) {
        size_t capacity = 2 * text->size + size + 64;
        char *grown = realloc(text->data, capacity);

        if (!grown)
            return DBMEND_NO_MEMORY;
        text->data = grown;
        text->capacity = capacity;
    }
    memcpy(text->data + text->size, data, size);
    text->size += size;
    return DBMEND_OK;
}

/* A dump starts with an ASCII character, so its zero bytes show an encoding that has no mark. */
static void detect_encoding(struct splitter *splitter, const uint8_t *head, size_t size)
{
    splitter->unit = 1;
    if (size < 2)
        return;
    splitter->is_big_endian = head[0] == 0 || (head[0] == 0xFE && head[1] == 0xFF);
    if (splitter->is_big_endian || head[1] == 0 || (head[0] == 0xFF && head[1] == 0xFE))
        splitter->unit = 2;
    if (splitter->unit == 2 && size >= WIDEST_UNIT
        && memcmp(head + (splitter->is_big_endian ? 0 : 2), "\0", 2) == 0)
        splitter->unit = WIDEST_UNIT;
}

static bool is_blank(char character)
{
    return character == ' ' || character == '\t' || character == DOS_END_OF_FILE;
}

static dbmend_status end_line(struct splitter *splitter)
{
    const char *line = splitter->line.data ? splitter->line.data : "";
    size_t size = splitter->line.size;

    /* Joining two files leaves a mark in the middle too. */
    for (; size >= 3 && memcmp(line, "\xEF\xBB\xBF", 3) == 0; size -= 3)
        line += 3;
    while (size && is_blank(line[size - 1]))
        size--;

    dbmend_status status = splitter->on_line(splitter->context, splitter->number, line, size);

    splitter->line.size = 0;
    splitter->number += status == DBMEND_OK;
    return status;
}

static dbmend_status take_utf8(struct splitter *splitter, const uint8_t *bytes, size_t size)
{
    dbmend_status status = DBMEND_OK;

    for (size_t at = 0, end = 0; at < size && status == DBMEND_OK; at = ++end) {
        while (end < size && bytes[end] != '\n' && bytes[end] != '\r')
            end++;

        bool completes_crlf = splitter->after_return && bytes[at] == '\n';

        splitter->after_return = end < size && bytes[end] == '\r';
        status = text_append(&splitter->line, bytes + at, end - at);
        if (status == DBMEND_OK && end < size && !completes_crlf)
            status = end_line(splitter);
    }
    return status;
}

static dbmend_status take_character(struct splitter *splitter, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    size_t more = 0U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    uint8_t bytes[4];

    for (size_t i = more; i > 0; i--, character >>= 6)
        bytes[i] = (uint8_t)(0x80 | (character & 0x3F));
    bytes[0] = (uint8_t)(leads[more] | character);
    return take_utf8(splitter, bytes, more + 1);
}

static dbmend_status take_unit(struct splitter *splitter, const uint8_t *bytes)
{
    uint32_t high = splitter->high_surrogate;
    uint32_t unit = 0;

    for (size_t i = 0; i < splitter->unit; i++)
        unit = unit << 8 | bytes[splitter->is_big_endian ? i : splitter->unit - 1 - i];
    if (unit > LAST_CHARACTER || (high != 0) != (unit >= LOW_SURROGATES && unit < PAST_SURROGATES))
        return DBMEND_BAD_ARGUMENT;
    splitter->high_surrogate = unit >= HIGH_SURROGATES && unit < LOW_SURROGATES ? unit : 0;
    if (high)
        unit = 0x10000 + ((high - HIGH_SURROGATES) << 10) + (unit - LOW_SURROGATES);
    return splitter->high_surrogate ? DBMEND_OK : take_character(splitter, unit);
}

/* Leaves the bytes of an incomplete unit at the start of `chunk`. */
static dbmend_status take_chunk(struct splitter *splitter, uint8_t *chunk, size_t *size)
{
    dbmend_status status = DBMEND_OK;
    size_t at = 0;

    if (!splitter->unit)
        detect_encoding(splitter, chunk, *size);
    if (splitter->unit == 1) {
        status = take_utf8(splitter, chunk, *size);
        at = *size;
    }
    for (; *size - at >= splitter->unit && status == DBMEND_OK; at += splitter->unit)
        status = take_unit(splitter, chunk + at);
    *size -= at;
    memmove(chunk, chunk + at, *size);
    return status;
}

dbmend_status read_lines(dbmend_read_fn *read, void *source, line_fn *on_line, void *context,
                         uint64_t *number)
{
    struct splitter splitter = {.on_line = on_line, .context = context, .number = 1};
    dbmend_status status = DBMEND_OK;
    uint8_t chunk[CHUNK];
    size_t size = 0;

    for (size_t got = 1; got && status == DBMEND_OK;) {
        if (!read(source, chunk + size, sizeof chunk - size, &got)) {
            status = DBMEND_READ_FAILED;
            break;
        }
        size += got;
        if (size >= WIDEST_UNIT || !got)
            status = take_chunk(&splitter, chunk, &size);
    }
    if (status == DBMEND_OK)
        status = size || splitter.high_surrogate ? DBMEND_BAD_ARGUMENT : end_line(&splitter);
    free(splitter.line.data);
    *number = splitter.number;
    return status;
}
