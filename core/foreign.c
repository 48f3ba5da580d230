#include "core/foreign.h"

#include <strings.h>

#include "core/format.h"
#include "core/utf8.h"

#define LITERAL(text)                             \
    {                                             \
        (const uint8_t *)(text), sizeof(text) - 1 \
    }

struct signature {
    struct bytes start;
    enum code code;
    const char *name;
};

static struct fault fault_of(const struct signature *signature, size_t offset)
{
    struct fault fault =
        fault_at(signature->code, offset, signature->start.size, outside_records("file"));

    fault.found = words(signature->name);
    return fault;
}

/* Whether every other byte, from `first`, spells a magic. */
static bool spells_magic(struct bytes head, size_t first)
{
    uint8_t narrow[8];
    size_t size = 0;

    for (; size < sizeof narrow && first + 2 * size < head.size; size++)
        narrow[size] = head.data[first + 2 * size];
    for (size_t i = 0; format_at(i); i++)
        if (is_like(format_at(i), (struct bytes){narrow, size}, MAGIC_ONLY))
            return true;
    return false;
}

bool is_container(struct bytes head, struct fault *fault)
{
    static const struct signature containers[] = {
        {LITERAL("\x1f\x8b\x08"), FILE_COMPRESSED, "gzip"},
        {LITERAL("\x28\xb5\x2f\xfd"), FILE_COMPRESSED, "zstd"},
        {LITERAL("\3757zXZ\0"), FILE_COMPRESSED, "xz"},
        {LITERAL("BZh"), FILE_COMPRESSED, "bzip2"},
        {LITERAL("PK\3\4"), FILE_COMPRESSED, "zip"},
        {LITERAL("PK\5\6"), FILE_COMPRESSED, "zip"},
        {LITERAL("SQLite format 3\0"), FILE_SQLITE, NULL},
    };

    for (size_t i = 0; i < COUNT_OF(containers); i++) {
        *fault = fault_of(&containers[i], 0);
        if (starts_with(head, containers[i].start))
            return true;
    }
    /* Either byte order, with or without a byte-order mark. */
    for (size_t first = 0; first < 4; first++) {
        *fault = fault_at(FILE_UTF16, 0, 2, outside_records("file"));
        if (spells_magic(head, first) && head.data[first ^ 1] == 0)
            return true;
    }
    return false;
}

bool is_stand_in(struct bytes head, struct fault *fault)
{
    static const struct signature texts[] = {
        {LITERAL("version https://git-lfs"), FILE_LFS_POINTER, NULL},
        {LITERAL("<!doctype html"), FILE_WEB_PAGE, NULL},
        {LITERAL("<html"), FILE_WEB_PAGE, NULL},
        {LITERAL("<head"), FILE_WEB_PAGE, NULL},
        {LITERAL("<body"), FILE_WEB_PAGE, NULL},
        {LITERAL("\xff\xfe"), FILE_UTF16, NULL},
        {LITERAL("\xfe\xff"), FILE_UTF16, NULL},
    };
    /* A page may open with blank lines, a comment or an XML declaration. */
    struct bytes opening = slice(head, 0, 512);
    /* U+FFFF is no character, but FE FF FF FF is a number in a CYDB header. And noise may start
     * with a mark, but then has none of the zeros that Latin letters have. */
    struct bytes letters = slice(head, 2, 16);
    bool may_be_utf16 = load_uint(slice(head, 2, 2)) != UINT16_MAX
                        && 4 * nonzero_bytes(letters) <= 3 * letters.size;

    for (size_t at = 0; at < opening.size && opening.data[at]; at++)
        for (size_t i = 0; i < COUNT_OF(texts); i++) {
            struct bytes start = texts[i].start;

            if ((texts[i].code != FILE_UTF16 || (at == 0 && may_be_utf16))
                && opening.size - at >= start.size
                && !strncasecmp((const char *)opening.data + at, (const char *)start.data,
                                start.size)) {
                *fault = fault_of(&texts[i], at);
                return true;
            }
        }
    return false;
}

uint64_t find_replacement(struct bytes head)
{
    static const struct bytes replacement = LITERAL("\xef\xbf\xbd");

    for (struct bytes rest = head;; rest = after(rest, 1)) {
        const uint8_t *lead = memchr(rest.data, replacement.data[0], rest.size);

        if (!lead)
            return NOWHERE;
        rest = after(head, (size_t)(lead - head.data));
        /* The head may end inside a character. */
        if (starts_with(rest, replacement))
            return utf8_prefix(head) + 3 >= head.size ? head.size - rest.size : NOWHERE;
    }
}

bool has_spaces_for_zeros(struct bytes head, struct fault *fault)
{
    /* Every format has a number with zeros on top this near to its start. */
    struct bytes opening = slice(head, 0, 32);
    size_t controls = 0;

    if (memchr(head.data, 0, head.size))
        return false;
    for (size_t i = 0; i < head.size; i++)
        controls += head.data[i] < ' ' && !strchr("\t\r\n", head.data[i]);
    for (size_t at = 0; controls && at + 1 < opening.size; at++)
        if (opening.data[at] == ' ' && opening.data[at + 1] == ' ') {
            *fault = fault_at(FILE_ZEROS_TO_SPACES, at, 2, outside_records("file"));
            return true;
        }
    return false;
}
