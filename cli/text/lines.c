#include "cli/text/lines.h"

#include <stdlib.h>
#include <string.h>

#include "cli/text/encoding.h"

enum {
    WIDEST_UNIT = 4,
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    PAST_SURROGATES = 0xE000,
    LAST_CHARACTER = 0x10FFFF,
    DOS_END_OF_FILE = 0x1A
};

static void detect_encoding(struct line_reader *reader)
{
    const uint8_t *head = reader->raw;
    size_t size = reader->raw_size;
    bool zeros_tell = reader->form == LINES_ASCII_FIRST;

    reader->unit = 1;
    if (size < 2 || reader->form == LINES_NUL_ENDED)
        return;
    reader->is_big_endian =
        (zeros_tell && head[0] == 0) || (head[0] == 0xFE && head[1] == 0xFF)
        || (size >= WIDEST_UNIT && memcmp(head, "\0\0\xFE\xFF", WIDEST_UNIT) == 0);
    if (reader->is_big_endian || (zeros_tell && head[1] == 0)
        || (head[0] == 0xFF && head[1] == 0xFE))
        reader->unit = 2;
    if (reader->unit == 2 && size >= WIDEST_UNIT
        && memcmp(head + (reader->is_big_endian ? 0 : 2), "\0", 2) == 0)
        reader->unit = WIDEST_UNIT;
}

static bool decode_unit(struct line_reader *reader, const uint8_t *bytes)
{
    uint32_t high = reader->high_surrogate;
    uint32_t unit = 0;

    for (size_t i = 0; i < reader->unit; i++)
        unit = unit << 8 | bytes[reader->is_big_endian ? i : reader->unit - 1 - i];
    if (unit > LAST_CHARACTER || (high != 0) != (unit >= LOW_SURROGATES && unit < PAST_SURROGATES))
        return false;
    reader->high_surrogate = unit >= HIGH_SURROGATES && unit < LOW_SURROGATES ? unit : 0;
    if (high)
        unit = 0x10000 + ((high - HIGH_SURROGATES) << 10) + (unit - LOW_SURROGATES);
    if (!reader->high_surrogate)
        reader->decoded_size =
            (size_t)(write_character(reader->decoded + reader->decoded_size, unit)
                     - reader->decoded);
    return true;
}

/* Leaves the bytes of an incomplete unit at the start of `raw`. */
static void decode_chunk(struct line_reader *reader)
{
    size_t at = 0;

    if (!reader->unit)
        detect_encoding(reader);
    if (reader->unit == 1) {
        memcpy(reader->decoded, reader->raw, reader->raw_size);
        at = reader->decoded_size = reader->raw_size;
    }
    for (; reader->raw_size - at >= reader->unit && !reader->is_ill_formed; at += reader->unit)
        reader->is_ill_formed = !decode_unit(reader, reader->raw + at);
    reader->raw_size -= at;
    memmove(reader->raw, reader->raw + at, reader->raw_size);
}

/* False at the end of the source, or on a failure. */
static bool refill(struct line_reader *reader)
{
    reader->decoded_at = reader->decoded_size = 0;
    for (size_t got = 1; got && !reader->decoded_size && !reader->is_ill_formed;) {
        if (!reader->read(reader->source, reader->raw + reader->raw_size,
                          sizeof reader->raw - reader->raw_size, &got)) {
            reader->status = DBMEND_READ_FAILED;
            return false;
        }
        reader->raw_size += got;
        if (reader->unit || reader->raw_size >= WIDEST_UNIT || !got)
            decode_chunk(reader);
        reader->is_ill_formed |= !got && (reader->raw_size || reader->high_surrogate);
    }
    if (!reader->decoded_size && reader->is_ill_formed)
        reader->status = DBMEND_BAD_ARGUMENT;
    return reader->decoded_size != 0;
}

static bool ends_line(const struct line_reader *reader, char byte)
{
    return reader->form == LINES_NUL_ENDED ? byte == '\0' : byte == '\n' || byte == '\r';
}

/* Returns whether the line is complete. */
static bool take_decoded(struct line_reader *reader)
{
    const char *text = reader->decoded;
    size_t start = reader->decoded_at + (reader->after_return && text[reader->decoded_at] == '\n');
    size_t end = start;

    while (end < reader->decoded_size && !ends_line(reader, text[end]))
        end++;

    bool is_complete = end < reader->decoded_size;

    reader->after_return = is_complete && text[end] == '\r';
    reader->decoded_at = end + is_complete;
    reader->status = text_append(&reader->line, text + start, end - start, reader->longest);
    return is_complete;
}

/* Joining two files leaves marks in the middle too. */
static void drop_marks(struct text_buffer *line)
{
    size_t start = 0;

    while (line->size - start >= 3 && memcmp(line->data + start, "\xEF\xBB\xBF", 3) == 0)
        start += 3;
    while (line->size > start && line->data[line->size - 1] == DOS_END_OF_FILE)
        line->size--;
    line->size -= start;
    memmove(line->data, line->data + start, line->size);
    line->data[line->size] = '\0';
}

bool next_line(struct line_reader *reader)
{
    if (reader->has_ended || reader->status != DBMEND_OK)
        return false;
    reader->number++;
    reader->line.size = 0;
    reader->status = text_append(&reader->line, "", 0, reader->longest);
    for (bool is_complete = false; !is_complete && reader->status == DBMEND_OK;) {
        reader->has_ended = reader->decoded_at == reader->decoded_size && !refill(reader);
        is_complete = reader->has_ended || take_decoded(reader);
    }
    if (reader->status == DBMEND_OK && reader->form != LINES_NUL_ENDED)
        drop_marks(&reader->line);
    return reader->status == DBMEND_OK;
}

void line_reader_free(struct line_reader *reader)
{
    free(reader->line.data);
    reader->line = (struct text_buffer){0};
}

bool read_span(void *context, void *buffer, size_t size, size_t *got)
{
    struct text_span *rest = context;

    *got = size < rest->size ? size : rest->size;
    if (*got) {
        memcpy(buffer, rest->data, *got);
        rest->data += *got;
        rest->size -= *got;
    }
    return true;
}
