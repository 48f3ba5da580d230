#include "cli/text/escape.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/files/interrupt.h"

size_t next_character(const char *text, size_t size, uint32_t *character)
{
    const unsigned char *bytes = (const unsigned char *)text;
    unsigned lead = bytes[0];

    *character = lead < 0x80 ? lead : ILL_FORMED;
    if (lead < 0xc2 || lead > 0xf4)
        return 1;

    size_t length = 2 + (size_t)(lead >= 0xe0) + (size_t)(lead >= 0xf0);
    uint32_t value = lead & (0x7fU >> length);

    for (size_t i = 1; i < length; i++) {
        if (i == size || (bytes[i] & 0xc0) != 0x80)
            return i;
        value = value << 6 | (bytes[i] & 0x3fU);

        /* Two bytes already show an overlong form, a surrogate or a value past Unicode. */
        uint32_t least = value << 6 * (length - 1 - i);

        if ((length == 3 && least < 0x800) || (length == 4 && least < 0x10000)
            || (least >= 0xd800 && least <= 0xdfff) || least >= ILL_FORMED)
            return i;
    }
    *character = value;
    return length;
}

bool is_utf8(const char *text, size_t size)
{
    uint32_t character = 0;

    for (size_t at = 0; at < size && character != ILL_FORMED;)
        at += next_character(text + at, size - at, &character);
    return character != ILL_FORMED;
}

bool is_unprintable(uint32_t character)
{
    static const struct {
        uint32_t first, last;
    } ranges[] = {{0, 0x1f},        {0x7f, 0x9f},     {0x61c, 0x61c},
                  {0x200b, 0x200b}, {0x200e, 0x200f}, {0x2028, 0x202e},
                  {0x2060, 0x206f}, {0xfeff, 0xfeff}, {ILL_FORMED, ILL_FORMED}};

    for (size_t i = 0; i < sizeof ranges / sizeof *ranges && character >= ranges[i].first; i++)
        if (character <= ranges[i].last)
            return true;
    return false;
}

static void output_byte_escapes(struct output *out, const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        output_text(out, "\\x");
        output_hex(out, text + i, 1);
    }
}

static void output_unicode_escape(struct output *out, uint32_t character)
{
    unsigned char halves[] = {(unsigned char)(character >> 8), (unsigned char)character};

    output_text(out, "\\u");
    output_hex(out, halves, sizeof halves);
}

void output_terminal(struct output *out, const char *text, size_t size)
{
    for (size_t at = 0, length; at < size; at += length) {
        uint32_t character;

        length = next_character(text + at, size - at, &character);
        if (!is_unprintable(character))
            output_bytes(out, text + at, length);
        else if (character < 0x80 || character == ILL_FORMED)
            output_byte_escapes(out, text + at, length);
        else
            output_unicode_escape(out, character);
    }
}

void output_terminal_text(struct output *out, const char *text)
{
    output_terminal(out, text, strlen(text));
}

static size_t output_json_character(struct output *out, const char *text, size_t size)
{
    uint32_t character;
    size_t length = next_character(text, size, &character);

    if (character == '"' || character == '\\') {
        output_char(out, '\\');
        output_char(out, *text);
    } else if (character == '\n' || character == '\t') {
        output_text(out, character == '\n' ? "\\n" : "\\t");
    } else if (character == ILL_FORMED) {
        output_text(out, "\xef\xbf\xbd");
    } else if (is_unprintable(character)) {
        output_unicode_escape(out, character);
    } else {
        output_bytes(out, text, length);
    }
    return length;
}

static bool continues(unsigned char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* Most characters show by their first two bytes that they are well-formed and printable. */
static size_t plain_wide_length(const unsigned char *bytes, size_t size)
{
    unsigned start = size >= 2 && continues(bytes[1]) ? (unsigned)bytes[0] << 8 | bytes[1] : 0;

    if (start < 0xe000)
        return start >= 0xc2a0 && start != 0xd89c ? 2 : 0;
    if (size < 3 || !continues(bytes[2]))
        return 0;
    if (start < 0xf000) {
        bool is_well_formed = start >= 0xe0a0 && (start < 0xeda0 || start >= 0xee00);

        return is_well_formed && start != 0xe280 && start != 0xe281 && start != 0xefbb ? 3 : 0;
    }
    return start >= 0xf090 && start < 0xf490 && size >= 4 && continues(bytes[3]) ? 4 : 0;
}

/* The length of a first character that surely needs no escape, or 0. */
static size_t plain_json_length(const char *text, size_t size)
{
    unsigned char lead = (unsigned char)*text;

    if (lead > '~')
        return plain_wide_length((const unsigned char *)text, size);
    if (lead < ' ' || lead == '"' || lead == '\\')
        return 0;
    return 1;
}

void output_json(struct output *out, const char *text, size_t size)
{
    output_char(out, '"');
    for (size_t at = 0; at < size;) {
        size_t start = at;

        for (size_t length; at < size && (length = plain_json_length(text + at, size - at)) != 0;)
            at += length;
        output_bytes(out, text + start, at - start);
        if (at < size)
            at += output_json_character(out, text + at, size - at);
    }
    output_char(out, '"');
}

void output_json_text(struct output *out, const char *text)
{
    if (text)
        output_json(out, text, strlen(text));
    else
        output_text(out, "null");
}

void output_shell_word(struct output *out, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@";
    size_t size = strlen(word);

    if (size && strspn(word, plain) == size) {
        output_text(out, word);
        return;
    }
    output_char(out, '\'');
    for (size_t at = 0, length; at < size; at += length) {
        uint32_t character;

        length = next_character(word + at, size - at, &character);
        if (character == '\'') {
            output_text(out, "'\\''");
        } else if (is_unprintable(character)) {
            output_text(out, "'$'");
            output_byte_escapes(out, word + at, length);
            output_text(out, "''");
        } else {
            output_bytes(out, word + at, length);
        }
    }
    output_char(out, '\'');
}

void output_shell_path(struct output *out, const char *path)
{
    if (path[0] == '-' && path[1])
        output_text(out, "./");
    output_shell_word(out, path);
}

void complain(const char *subject, const char *format, ...)
{
    char message[2048];
    struct output out;
    va_list values;

    /* What fails after a signal fails because of it. */
    if (interrupted())
        return;
    va_start(values, format);
    (void)vsnprintf(message, sizeof message, format, values);
    va_end(values);
    output_open(&out, STDERR_FILENO);
    output_text(&out, "dbmend: ");
    if (subject) {
        output_terminal_text(&out, subject);
        output_text(&out, ": ");
    }
    output_terminal_text(&out, message);
    output_char(&out, '\n');
    if (output_close(&out))
        (void)fputs("dbmend: out of memory\n", stderr);
}
