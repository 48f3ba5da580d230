/* A map is comments, a status line, and a line for each block: position, size and status. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "cli/linux/extensions.h"
#include "cli/mapfile/ranges.h"
#include "cli/text/lines.h"

#define BLANKS " \t\v\f"
#define BLOCK_STATUSES "?*/-+"
#define RUN_STATUSES BLOCK_STATUSES "FG"

enum {
    LONGEST_LINE = 1 << 20,
    MOST_WORDS = 3
};

struct parser {
    struct mapfile *map;
    uint64_t line;
    bool has_status_line;
    bool is_logfile; /* as ddrescue called it at first, when it had no status line */
    char *words[MOST_WORDS + 1];
    size_t count;
};

/* A # starts a comment only where a word could start. */
static void split(struct parser *parser, char *text)
{
    for (parser->count = 0; parser->count <= MOST_WORDS;) {
        text += strspn(text, BLANKS);
        if (*text == '#')
            parser->is_logfile |= contains_in_any_case(text, "Rescue Logfile");
        if (!*text || *text == '#')
            return;
        parser->words[parser->count++] = text;
        text += strcspn(text, BLANKS);
        if (*text)
            *text++ = '\0';
    }
}

/* With base 0: decimal, hexadecimal or octal, as in C. */
static bool read_number(struct parser *parser, size_t which, int base, const char *name,
                        uint64_t *number)
{
    const char *word = parser->words[which];
    char *end;

    errno = 0;
    *number = strtoull(word, &end, base);
    if (!isdigit((unsigned char)*word) || *end)
        return refuse_line(parser->map, parser->line,
                           "the %s must be a number such as %s, not '%.40s'", name,
                           base ? "1" : "0x200 or 512", word);
    return (!errno && *number <= INT64_MAX)
           || refuse_line(parser->map, parser->line, "the %s is larger than any file", name);
}

static bool read_status(struct parser *parser, size_t which, const char *statuses)
{
    const char *word = parser->words[which];

    return (!word[1] && strchr(statuses, *word))
           || refuse_line(parser->map, parser->line, "the status must be one of %s, not '%.40s'",
                          statuses, word);
}

/* Older versions write no pass. */
static bool read_status_line(struct parser *parser)
{
    uint64_t number;

    if (parser->count < 2 || parser->count > MOST_WORDS
        || isdigit((unsigned char)*parser->words[1]))
        return refuse_line(parser->map, parser->line,
                           "expected the status line of a ddrescue map, such as '0x0 + 1'");
    return read_number(parser, 0, 0, "position", &number) && read_status(parser, 1, RUN_STATUSES)
           && (parser->count == 2 || read_number(parser, 2, 10, "pass", &number));
}

static bool add_block(struct parser *parser, uint64_t start, uint64_t end, bool is_finished)
{
    struct mapfile *map = parser->map;

    if (map->end_line && start != map->end)
        return refuse_line(map, parser->line,
                           "the block starts at 0x%" PRIX64
                           ", but the one before ends at 0x%" PRIX64,
                           start, map->end);
    if (!add_unread(map, map->end, is_finished ? start : end))
        return refuse_line(map, parser->line, "out of memory");
    if (map->count > MOST_UNREAD_RANGES)
        return refuse_line(map, parser->line, "more than the limit of %d unread stretches",
                           MOST_UNREAD_RANGES);
    map->end = end;
    map->end_line = parser->line;
    if (is_finished && end > start) {
        map->finished = end;
        map->finished_line = parser->line;
    }
    return true;
}

static bool read_block(struct parser *parser)
{
    uint64_t start;
    uint64_t size;

    if (parser->count != MOST_WORDS)
        return refuse_line(parser->map, parser->line,
                           "expected a position, a size and a status, such as '0x0 0x200 +'");
    if (!read_number(parser, 0, 0, "position", &start) || !read_number(parser, 1, 0, "size", &size)
        || !read_status(parser, 2, BLOCK_STATUSES))
        return false;
    if (start + size > INT64_MAX)
        return refuse_line(parser->map, parser->line, "the block ends past the end of any file");
    return add_block(parser, start, start + size, *parser->words[2] == '+');
}

static bool read_line(struct parser *parser, struct text_buffer *line)
{
    if (!line->size)
        return true;
    if (memchr(line->data, '\0', line->size))
        return refuse_line(parser->map, parser->line, "it is no text, so this is no ddrescue map");
    split(parser, line->data);
    if (!parser->count)
        return true;

    bool is_block =
        parser->has_status_line
        || (parser->is_logfile && parser->count > 1 && isdigit((unsigned char)*parser->words[1]));

    parser->has_status_line = true;
    return is_block ? read_block(parser) : read_status_line(parser);
}

static bool finish(struct parser *parser, dbmend_status status)
{
    if (status == DBMEND_RECORD_LIMIT || status == DBMEND_BAD_ARGUMENT)
        return refuse_line(parser->map, parser->line + 1,
                           "it is no text, so this is no ddrescue map");
    if (status != DBMEND_OK)
        return refuse_line(parser->map, parser->line + 1, "%s", dbmend_status_text(status));
    return parser->map->end_line
           || refuse_line(parser->map, parser->line ? parser->line : 1,
                          "the map ends before its first block");
}

bool mapfile_parse(struct mapfile *map, dbmend_read_fn *read, void *context)
{
    struct line_reader reader = {
        .read = read, .source = context, .form = LINES_ASCII_FIRST, .longest = LONGEST_LINE};
    struct parser parser = {.map = map};
    bool is_sound = true;

    while (is_sound && next_line(&reader)) {
        parser.line = reader.number;
        is_sound = read_line(&parser, &reader.line);
    }
    is_sound = is_sound && finish(&parser, reader.status);
    line_reader_free(&reader);
    return is_sound;
}
