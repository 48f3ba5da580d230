/* One libarchive reader for each layer, with only that layer's filter or format turned on. So the
 * limits see every layer, and none of its other parsers meets a byte. */
#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "cli/archives/methods.h"
#include "cli/files/io.h"
#include "cli/linux/resources.h"

#define FOR_EACH_FUNCTION(DO)              \
    DO(read_new)                           \
    DO(read_free)                          \
    DO(read_open)                          \
    DO(read_append_filter)                 \
    DO(read_support_filter_by_code)        \
    DO(read_support_format_raw)            \
    DO(read_support_format_tar)            \
    DO(read_support_format_cpio)           \
    DO(read_support_format_zip_streamable) \
    DO(read_next_header)                   \
    DO(read_header_position)               \
    DO(read_data_block)                    \
    DO(filter_bytes)                       \
    DO(error_string)                       \
    DO(entry_pathname)                     \
    DO(entry_filetype)                     \
    DO(entry_hardlink)                     \
    DO(entry_nlink)                        \
    DO(entry_size)                         \
    DO(entry_is_encrypted)

enum {
    /* A dictionary of 128 MiB, which is the most that zstd takes unasked, and its tables. */
    MOST_MEMORY = 144 << 20,
    OUTERMOST_FILTER = -1
};

struct reader {
    struct archive *archive;
    bool is_encrypted;
    uint64_t size; /* of the member, as stated */
    uint64_t position;
    bool is_at_end;

    /* The next bytes that are no hole. */
    const void *block;
    size_t block_size;
    uint64_t block_at;
};

#define DECLARE(name) __typeof__(archive_##name) *name; /* NOLINT(bugprone-macro-parentheses) */
static struct {
    FOR_EACH_FUNCTION(DECLARE)
} lib;

/* In the C locale, libarchive drops a name that is not ASCII. */
static locale_t utf8;

bool bind_libarchive(void *library)
{
    bool is_whole = true;

#define BIND(name) is_whole = is_whole && find_function(library, "archive_" #name, &lib.name);
    FOR_EACH_FUNCTION(BIND)
    if (!utf8)
        utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    return is_whole;
}

/* libarchive sets no limit on a dictionary, but a new one fills only as it is used. */
static bool stays_small(struct layer *layer, size_t before)
{
    return heap_large_blocks() <= before + MOST_MEMORY
           || layer_refuse(layer,
                           "the archive needs a dictionary larger than the limit of 128 MiB");
}

static bool fail(struct layer *layer, int status)
{
    const struct reader *reader = layer->state;
    const char *text = lib.error_string(reader->archive);

    text = text && *text ? text : "it cannot be read to its end";
    if (status == ARCHIVE_FATAL || !has_members(layer->kind))
        return layer_break(layer, text);
    return layer_fail(layer, "the member cannot be unpacked: %s", text);
}

static la_ssize_t supply(struct archive *archive, void *layer, const void **block)
{
    const unsigned char *data = NULL;
    size_t size;
    bool is_taken = layer_take(layer, &data, &size);

    (void)archive;
    *block = data;
    return is_taken ? (la_ssize_t)size : ARCHIVE_FATAL;
}

/* Anything less than ARCHIVE_OK means that an outside program would be run. */
static bool turn_on(struct archive *archive, enum archive_kind kind)
{
    static const int filters[] = {[ARCHIVE_XZ] = ARCHIVE_FILTER_XZ,
                                  [ARCHIVE_ZSTD] = ARCHIVE_FILTER_ZSTD,
                                  [ARCHIVE_BZIP2] = ARCHIVE_FILTER_BZIP2};

    switch (kind) {
    case ARCHIVE_TAR:
        return lib.read_support_format_tar(archive) == ARCHIVE_OK;
    case ARCHIVE_ZIP:
        return lib.read_support_format_zip_streamable(archive) == ARCHIVE_OK;
    case ARCHIVE_CPIO:
        return lib.read_support_format_cpio(archive) == ARCHIVE_OK;
    default:
        return lib.read_support_filter_by_code(archive, filters[kind]) == ARCHIVE_OK
               && lib.read_append_filter(archive, filters[kind]) == ARCHIVE_OK
               && lib.read_support_format_raw(archive) == ARCHIVE_OK;
    }
}

/* Of a cpio's hard links, only one has the data. */
static void describe(struct archive_entry *header, struct entry *entry)
{
    const char *name = lib.entry_pathname(header);
    mode_t type = lib.entry_filetype(header);
    la_int64_t size = lib.entry_size(header);
    bool is_link = !size && (lib.entry_hardlink(header) || lib.entry_nlink(header) > 1);

    *entry =
        (struct entry){name && *name ? name : "?", ENTRY_IS_OTHER, size > 0 ? (uint64_t)size : 0};
    if (type == AE_IFDIR)
        entry->type = ENTRY_IS_FOLDER;
    else if (type == AE_IFREG && !is_link)
        entry->type = ENTRY_IS_FILE;
}

static bool next_entry(struct layer *layer, struct entry *entry)
{
    struct reader *reader = layer->state;
    struct archive *archive = reader->archive;
    struct archive_entry *header;
    locale_t before = uselocale(utf8);
    int status = lib.read_next_header(archive, &header);

    *reader = (struct reader){.archive = archive};
    *entry = (struct entry){0};
    if (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
        describe(header, entry);
        reader->size = entry->size;
        reader->is_encrypted = lib.entry_is_encrypted(header);
    }
    (void)uselocale(before);
    if (status != ARCHIVE_EOF)
        return entry->name || fail(layer, ARCHIVE_FATAL);
    /* It takes a tar that is cut between two members for a whole one. */
    return layer->kind != ARCHIVE_TAR
           || lib.filter_bytes(archive, 0) > lib.read_header_position(archive)
           || layer_break(layer, "its end mark is missing");
}

static bool open_reader(struct layer *layer)
{
    struct reader *reader = calloc(1, sizeof *reader);
    size_t before = heap_large_blocks();
    struct entry whole;

    layer->state = reader;
    if (reader)
        reader->archive = lib.read_new();
    if (!reader || !reader->archive)
        return layer_refuse(layer, error_text(ENOMEM));
    if (!turn_on(reader->archive, layer->kind)) {
        layer->is_broken = true;
        return layer_fail(layer, "this system's libarchive was built without %s",
                          archive_kind_name(layer->kind));
    }
    if (lib.read_open(reader->archive, layer, NULL, supply, NULL) != ARCHIVE_OK)
        return fail(layer, ARCHIVE_FATAL);
    return (has_members(layer->kind) || next_entry(layer, &whole)) && stays_small(layer, before);
}

/* A hole at a member's end shows only in its size. */
static bool next_block(struct layer *layer)
{
    struct reader *reader = layer->state;
    bool may_allocate = layer->kind == ARCHIVE_XZ || layer->kind == ARCHIVE_ZIP;
    size_t before = may_allocate ? heap_large_blocks() : 0;
    la_int64_t offset = 0;
    int status = lib.read_data_block(reader->archive, &reader->block, &reader->block_size, &offset);

    reader->is_at_end = status == ARCHIVE_EOF;
    reader->block_at = reader->is_at_end ? reader->size : (uint64_t)offset;
    if (reader->is_at_end)
        reader->block_size = 0;
    else if (status != ARCHIVE_OK)
        return fail(layer, status);
    return !may_allocate || stays_small(layer, before);
}

static bool read_content(struct layer *layer, void *buffer, size_t size, size_t *got)
{
    struct reader *reader = layer->state;

    if (reader->is_encrypted)
        return layer_fail(layer, "the member is encrypted, so it cannot be checked");
    while (!reader->block_size && reader->block_at <= reader->position && !reader->is_at_end)
        if (!next_block(layer))
            return false;

    uint64_t hole = reader->block_at > reader->position ? reader->block_at - reader->position : 0;
    uint64_t ready = hole ? hole : reader->block_size;

    *got = ready < size ? (size_t)ready : size;
    reader->position += *got;
    if (hole) {
        memset(buffer, 0, *got);
    } else if (*got) {
        memcpy(buffer, reader->block, *got);
        reader->block = (const char *)reader->block + *got;
        reader->block_size -= *got;
    }
    return true;
}

static uint64_t used_by_reader(const struct layer *layer)
{
    const struct reader *reader = layer->state;

    return (uint64_t)lib.filter_bytes(reader->archive, OUTERMOST_FILTER);
}

static void close_reader(struct layer *layer)
{
    struct reader *reader = layer->state;

    if (reader)
        (void)lib.read_free(reader->archive);
    free(reader);
}

const struct method libarchive_method = {.open = open_reader,
                                         .next = next_entry,
                                         .read = read_content,
                                         .used = used_by_reader,
                                         .close = close_reader};
