/* A list for --files-from gives the paths on its lines, in any pieces and in any encoding. */
#include "cli/batch/path_list.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "cli/text/escape.h"
#include "fuzz/oracles/feed.h"

#define UTF8_MARK ((struct bytes){(const uint8_t *)"\xEF\xBB\xBF", 3})

enum {
    DOS_END_OF_FILE = 0x1A
};

static struct bytes bytes_of_path(const char *path)
{
    return (struct bytes){(const uint8_t *)path, strlen(path)};
}

static bool exists(struct bytes path)
{
    return mix_bytes(0, path) % 2;
}

/* Stands in for the system's, so that no real file decides how a line is read. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int lstat(const char *restrict path, struct stat *restrict status)
{
    *status = (struct stat){0};
    errno = ENOENT;
    return exists(bytes_of_path(path)) ? 0 : -1;
}

static bool is_wide(struct bytes text)
{
    uint64_t first = load_uint(slice(text, 0, 2));

    return first == 0xFEFF || first == 0xFFFE || load_uint(slice(text, 0, 4)) == 0xFFFE0000;
}

static struct bytes pop_line(struct bytes *rest)
{
    size_t size = 0;

    while (size < rest->size && rest->data[size] != '\n' && rest->data[size] != '\r')
        size++;

    struct bytes line = pop_bytes(rest, size);

    (void)pop_bytes(rest, load_uint(slice(*rest, 0, 2)) == ('\r' | '\n' << 8) ? 2 : 1);
    return line;
}

/* A path differs from its line only where the line names no file, and the path does. */
static void require_path_of(struct bytes line, bool is_text, const char *path, int error)
{
    struct bytes given = bytes_of_path(path);

    REQUIRE((error != 0) == (line.size >= PATH_MAX || memchr(line.data, 0, line.size)));
    while (is_text && starts_with(line, UTF8_MARK))
        line = after(line, UTF8_MARK.size);
    while (is_text && line.size && line.data[line.size - 1] == DOS_END_OF_FILE)
        line.size--;
    if (same_bytes(line, bytes_of_path("-")))
        line = bytes_of_path("./-");
    if (!error && !same_bytes(line, given)) {
        REQUIRE(is_text && !exists(line) && !strchr(path, '\\'));
        REQUIRE(!given.size || exists(given) || strcmp(path, "./-") == 0);
    }
}

/* Returns a hash of the paths and of the error. */
static uint64_t read_paths(struct bytes text, bool is_text, struct dice *dice)
{
    struct path_list list;
    struct feed feed;
    struct bytes rest = text;
    uint64_t hash = 0;

    feed_open(&feed, FEED_STREAM, text, roll(dice));
    feed.largest_piece = one_in(dice, 2) ? SIZE_MAX : small_window(dice);
    REQUIRE(path_list_open(&list, NULL, !is_text) == 0);
    list.name = "list";
    list.lines.read = feed.source->read;
    list.lines.source = &feed;
    do {
        char path[PATH_MAX];
        int error;
        bool has_path = path_list_next(&list, path, &error);

        REQUIRE(has_path == (path[0] != '\0') && strcmp(path, "-") != 0);
        if (is_text && is_wide(text))
            REQUIRE(is_utf8(path, strlen(path)) && !strpbrk(path, "\r\n"));
        else
            require_path_of(is_text ? pop_line(&rest) : pop_until(&rest, 0), is_text, path, error);
        rest.size = error ? 0 : rest.size;
        hash = mix_bytes(hash + (unsigned)error, bytes_of_path(path));
    } while (list.has_more);
    REQUIRE(!rest.size || (is_text && is_wide(text)));
    path_list_close(&list);
    feed_close(&feed);
    return hash;
}

struct wide_text {
    uint8_t *data;
    size_t size;
    size_t unit;
    bool is_big_endian;
};

static void put_unit(struct wide_text *text, uint32_t unit)
{
    for (size_t i = 0; i < text->unit; i++)
        text->data[text->size++] =
            (uint8_t)(unit >> 8 * (text->is_big_endian ? text->unit - 1 - i : i));
}

/* `text` is UTF-8 that starts with a byte-order mark. */
static uint64_t read_widened(struct bytes text, struct dice *dice)
{
    struct wide_text wide = {.data = malloc(4 * text.size), .unit = one_in(dice, 2) ? 2 : 4};

    REQUIRE(wide.data);
    wide.is_big_endian = one_in(dice, 2);
    while (text.size) {
        uint32_t character;

        text = after(text, next_character((const char *)text.data, text.size, &character));
        if (wide.unit == 2 && character > 0xFFFF) {
            put_unit(&wide, 0xD800 + ((character - 0x10000) >> 10));
            character = 0xDC00 + character % 0x400;
        }
        put_unit(&wide, character);
    }

    uint64_t hash = read_paths((struct bytes){wide.data, wide.size}, true, dice);

    free(wide.data);
    return hash;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, NULL);
    struct bytes text = setup.input;
    uint64_t paths = read_paths(text, true, &setup.dice);

    REQUIRE(read_paths(text, true, &setup.dice) == paths);
    (void)read_paths(text, false, &setup.dice);
    /* In UTF-16, a NUL behind the mark would make it that of UTF-32. */
    if (starts_with(text, UTF8_MARK) && is_utf8((const char *)text.data, size)
        && !memchr(text.data, 0, size))
        REQUIRE(read_widened(text, &setup.dice) == paths);
    return 0;
}
