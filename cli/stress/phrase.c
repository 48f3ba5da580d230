#include "cli/stress/phrase.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

const char *line_start(const char *text, const char *at)
{
    while (at > text && at[-1] != '\n')
        at--;
    return at;
}

const char *line_after(const char *at)
{
    at += strcspn(at, "\n");
    return *at ? at + 1 : at;
}

static void add_bytes(struct phrase *phrase, const char *text, size_t size)
{
    size_t used = strlen(phrase->text);
    size_t kept = size < PHRASE_SIZE - used ? size : PHRASE_SIZE - used - 1;

    memcpy(phrase->text + used, text, kept);
    phrase->text[used + kept] = '\0';
}

struct phrase rest_of_line(const char *at)
{
    struct phrase phrase = {""};
    const char *start = at + strspn(at, " \t");
    size_t size = strcspn(start, "\n");

    while (size && isspace((unsigned char)start[size - 1]))
        size--;
    add_bytes(&phrase, start, size);
    return phrase;
}

void phrase_add(struct phrase *phrase, const char *text)
{
    add_bytes(phrase, text, strlen(text));
}

static bool is_in_word(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static size_t word_length(const char *text)
{
    size_t length = 0;

    while (is_in_word(text[length]))
        length++;
    return length;
}

/* "-12", "1.5", "0x7f" and "c0de" are numbers, but "utf8" and "bad" are not. Otherwise 0. */
static size_t number_length(const char *text)
{
    size_t length = *text == '-';
    size_t word = word_length(text);

    if (!isdigit((unsigned char)text[length]))
        return strspn(text, "0123456789abcdefABCDEF") == word && strcspn(text, "0123456789") < word
                   ? word
                   : 0;
    length += word_length(text + length);
    if (text[length] == '.' && isdigit((unsigned char)text[length + 1]))
        length += 1 + word_length(text + length + 1);
    return length;
}

/* Text from the file may hold quotes and line ends of its own, so a quotation runs to the last
 * quote that may close it, or else to the end. */
static size_t quotation_length(const char *text)
{
    size_t size = strlen(text);

    for (size_t end = size; end > 1; end--)
        if (text[end - 1] == *text && !is_in_word(text[end]))
            return end;
    return size;
}

/* A list of numbers counts as one, since its length varies too. */
static size_t list_length(const char *text)
{
    size_t length = number_length(text);

    while (length && strncmp(text + length, ", ", 2) == 0 && number_length(text + length + 2))
        length += 2 + number_length(text + length + 2);
    return length;
}

/* Rust puts the message itself in quotes: Error: "no magic". */
static bool is_quotation(const char *text, size_t at)
{
    const char *message = strstr(text, "rror: \"");

    if (message && (text + at == strchr(message, '"') || text + at == strrchr(message, '"')))
        return false;
    return text[at] == '"' || text[at] == '\'';
}

void phrase_add_masked(struct phrase *phrase, const char *text)
{
    for (size_t at = 0, length; text[at]; at += length) {
        bool starts_word = at == 0 || !is_in_word(text[at - 1]);

        if (starts_word && is_quotation(text, at)) {
            length = quotation_length(text + at);
            phrase_add(phrase, text[at] == '"' ? "\"...\"" : "'...'");
        } else if (starts_word && number_length(text + at)) {
            length = list_length(text + at);
            phrase_add(phrase, "N");
        } else {
            length = 1;
            add_bytes(phrase, text + at, 1);
        }
    }
}

void phrase_cut(struct phrase *phrase, const char *stop)
{
    char *at = strstr(phrase->text, stop);

    if (at)
        *at = '\0';
}
