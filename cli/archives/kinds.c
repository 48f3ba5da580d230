#include "cli/archives/kinds.h"

#include <ctype.h>
#include <dbmend/core.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/files/paths.h"

#define TAR ".tar"
#define MAGIC(text) (text), sizeof(text) - 1

enum {
    TAR_CHECKSUM_AT = 148,
    TAR_CHECKSUM_SIZE = 8,
    CPIO_NAME_SIZE_AT = 20,
    CPIO_NAME_AT = 26,
    NAME_SIZE = NAME_MAX + 16
};

static const struct extension {
    const char *text;
    bool is_readable;
} extensions[] = {{".gz", true},   {".xz", true},   {".zst", true},   {".zstd", true},
                  {".bz2", true},  {".zip", true},  {".tar", true},   {".cpio", true},
                  {".tgz", true},  {".txz", true},  {".tzst", true},  {".tbz", true},
                  {".tbz2", true}, {".gzip", true}, {".7z", false},   {".rar", false},
                  {".lz4", false}, {".lz", false},  {".lzma", false}, {".lzo", false},
                  {".br", false},  {".z", false}};

/* The oldest kind has no magic. */
static bool has_tar_checksum(const unsigned char *head, size_t size)
{
    char digits[TAR_CHECKSUM_SIZE + 1] = "";
    unsigned long sum = 0;

    if (size < ARCHIVE_HEAD_SIZE)
        return false;
    memcpy(digits, head + TAR_CHECKSUM_AT, TAR_CHECKSUM_SIZE);
    for (size_t i = 0; i < ARCHIVE_HEAD_SIZE; i++)
        sum += i - TAR_CHECKSUM_AT < TAR_CHECKSUM_SIZE ? ' ' : head[i];
    return strtoul(digits, NULL, 8) == sum;
}

/* Two bytes of magic are too few, so the first name must have its stated size too. */
static bool is_binary_cpio(const unsigned char *head, size_t size)
{
    for (size_t low = 0; low < 2 && size > CPIO_NAME_AT; low++) {
        const unsigned char *stated = head + CPIO_NAME_SIZE_AT;

        if (head[low] == 0xc7 && head[!low] == 0x71)
            return strnlen((const char *)head + CPIO_NAME_AT, size - CPIO_NAME_AT) + 1
                   == stated[low] + 256U * stated[!low];
    }
    return false;
}

/* Some compressors start with a frame that holds no data, whose magic has four free bits. */
static bool is_skippable_zstd_frame(const unsigned char *head, size_t size)
{
    return size >= 4 && head[0] >> 4 == 5 && memcmp(head + 1, "\x2a\x4d\x18", 3) == 0;
}

/* Text can start as cpio's magic does, but then its header is not all digits. */
static bool is_text_cpio(const unsigned char *head, size_t size)
{
    enum {
        SHORTEST_HEADER = 76
    };
    size_t digits = 0;

    while (digits < size && isxdigit(head[digits]))
        digits++;
    return digits >= SHORTEST_HEADER && memcmp(head, "07070", 5) == 0 && strchr("127", head[5]);
}

enum archive_kind archive_kind_of(const unsigned char *head, size_t size)
{
    static const struct {
        enum archive_kind kind;
        size_t offset;
        const char *magic;
        size_t size;
    } magics[] = {{ARCHIVE_GZIP, 0, MAGIC("\x1f\x8b\x08")},
                  {ARCHIVE_XZ, 0, MAGIC("\3757zXZ\0")},
                  {ARCHIVE_ZSTD, 0, MAGIC("\x28\xb5\x2f\xfd")},
                  {ARCHIVE_BZIP2, 4, MAGIC("1AY&SY")},
                  {ARCHIVE_BZIP2, 4, MAGIC("\x17\x72\x45\x38\x50\x90")},
                  {ARCHIVE_ZIP, 0, MAGIC("PK\3\4")},
                  {ARCHIVE_ZIP, 0, MAGIC("PK\5\6")},
                  {ARCHIVE_TAR, 257, MAGIC("ustar\00000")},
                  {ARCHIVE_TAR, 257, MAGIC("ustar  \0")}};

    if (has_tar_checksum(head, size))
        return ARCHIVE_TAR;
    for (size_t i = 0; i < sizeof magics / sizeof *magics; i++)
        if (size >= magics[i].offset + magics[i].size
            && memcmp(head + magics[i].offset, magics[i].magic, magics[i].size) == 0)
            return magics[i].kind;
    if (is_skippable_zstd_frame(head, size))
        return ARCHIVE_ZSTD;
    return is_text_cpio(head, size) || is_binary_cpio(head, size) ? ARCHIVE_CPIO : NOT_ARCHIVE;
}

const char *archive_kind_name(enum archive_kind kind)
{
    static const char *const names[] = {"", "gzip", "xz", "zstd", "bzip2", "tar", "zip", "cpio"};

    return names[kind];
}

/* The last one in the name, and where it stands. */
static const struct extension *find_extension(const char *name, size_t *at)
{
    for (*at = strlen(name); (*at)--;)
        for (size_t i = 0; name[*at] == '.' && i < sizeof extensions / sizeof *extensions; i++) {
            size_t length = strlen(extensions[i].text);

            if (strncasecmp(name + *at, extensions[i].text, length) == 0
                && !isalnum((unsigned char)name[*at + length]))
                return &extensions[i];
        }
    return NULL;
}

enum archive_kind named_archive_kind_of(const unsigned char *head, size_t size, const char *name)
{
    static const unsigned char end_mark[ARCHIVE_HEAD_SIZE];
    size_t at;

    if (size == sizeof end_mark && memcmp(head, end_mark, size) == 0 && find_extension(name, &at)
        && strncasecmp(name + at, TAR, strlen(TAR)) == 0 && is_named_as_archive(name))
        return ARCHIVE_TAR;
    return archive_kind_of(head, size);
}

static bool is_compressed_tar(const struct extension *extension)
{
    return extension->text[1] == 't' && strcmp(extension->text, TAR) != 0;
}

bool drop_archive_extension(char *name)
{
    size_t at;
    const struct extension *extension = find_extension(name, &at);

    if (extension) {
        const char *rest = name + at + strlen(extension->text);
        size_t kept = is_compressed_tar(extension) ? strlen(TAR) : 0;

        memmove(name + at + kept, rest, strlen(rest) + 1);
        for (size_t i = 0; i < kept; i++)
            name[at + i] = TAR[i];
    }
    return extension != NULL;
}

/* The library skips an empty file unless it knows the name. In doubt, the name counts as known. */
static bool is_known_name(const char *name)
{
    dbmend_options *options = dbmend_options_new();
    dbmend_source *empty = dbmend_source_from_buffer("", 0);
    dbmend_report *report = NULL;

    if (options && empty) {
        dbmend_options_set_file_name(options, name);
        (void)dbmend_options_set(options, DBMEND_OPTION_KNOWN_ONLY, 1);
        (void)dbmend_check(empty, options, &report);
    }

    bool is_known = !report || !report->skipped;

    dbmend_report_free(report);
    dbmend_source_free(empty);
    dbmend_options_free(options);
    return is_known;
}

bool is_named_as_archive(const char *path)
{
    const char *name = last_name(path);
    char as_database[NAME_SIZE];
    size_t at;
    const struct extension *extension = find_extension(name, &at);

    if (!extension || !extension->is_readable)
        return false;
    /* The same endings make a copy of an archive as of a database. */
    (void)snprintf(as_database, sizeof as_database, "%.*s%s%s", (int)at, name,
                   dbmend_format_at(0)->extension, name + at + strlen(extension->text));
    return is_known_name(as_database);
}

bool is_named_as_packed_database(const char *path)
{
    char name[NAME_SIZE];

    (void)snprintf(name, sizeof name, "%s", last_name(path));
    while (drop_archive_extension(name))
        if (is_known_name(name))
            return true;
    return false;
}
