/* An entry: u8 length, command, u32 size, package names that each end in a newline, ETX. */
#include "core/cdb/entry.h"

#include "core/cdb/describe.h"
#include "core/cdb/skim.h"
#include "core/utf8.h"

size_t cdb_text_length(struct bytes run)
{
    size_t length = 0;

    while (length < run.size && !cdb_is_control(run.data[length]))
        length++;
    return length;
}

static bool take_text(struct cursor *cursor, const char *field, size_t size, struct bytes *text)
{
    size_t start = cursor->at;

    if (!take_bytes(cursor, size, text))
        return false;

    size_t valid = utf8_prefix(*text);

    if (valid < size)
        return reject_byte(cursor, CDB_BAD_UTF8, start + valid, field, words(NULL));
    return true;
}

static bool read_command(struct cursor *cursor)
{
    uint32_t length;
    struct bytes command;

    if (!take_number(cursor, "command_length", 1, &length))
        return false;
    if (length == 0)
        return reject_byte(cursor, CDB_EMPTY_NAME, 0, "command_length", words(NULL));

    struct bytes there = slice(cursor_rest(cursor), 0, length);
    size_t text = cdb_text_length(there);

    if (text < there.size) {
        size_t valid = utf8_prefix(slice(there, 0, text));

        return reject_byte(cursor, valid < text ? CDB_BAD_UTF8 : CDB_CONTROL_BYTE,
                           cursor->at + valid, "command", words(NULL));
    }
    if (!take_text(cursor, "command", length, &command))
        return false;
    cursor->name_at = 1;
    cursor->name_size = length;
    cursor_show(cursor, 1, length, "command", value_run(DBMEND_TEXT, command), NULL);
    return true;
}

static bool reject_size(struct cursor *cursor, size_t list_at, uint64_t size, struct amount right)
{
    return reject(cursor, (struct rejection){CDB_SIZE_MISMATCH, list_at - 4, 4, "package_length",
                                             right, number(size)});
}

/* Says why the byte at `at`, in a list of `size` bytes, is not the newline after a name. */
static bool reject_separator(struct cursor *cursor, size_t list_at, uint64_t size, size_t at)
{
    uint8_t byte = cursor->view.data[at];
    bool is_last = at + 1 == list_at + size;

    if (byte == CDB_ETX && at == cursor->at && at > list_at)
        return reject_size(cursor, list_at, size, number(at - list_at));
    if (byte == '\n')
        return reject_byte(cursor, CDB_EMPTY_NAME, at, "package", words(NULL));
    if (byte == '\r')
        return reject_byte(cursor, FILE_LINE_ENDS, at, "package", hex('\n', 2));
    if (is_last || byte == CDB_ETX)
        return reject_byte(cursor, CDB_MISSING_NEWLINE, at, "package", hex('\n', 2));
    return reject_byte(cursor, CDB_CONTROL_BYTE, at, "package", words(NULL));
}

static bool read_package(struct cursor *cursor, size_t list_at, uint64_t size)
{
    struct bytes there = slice(cursor_rest(cursor), 0, list_at + size - cursor->at);
    size_t length = cdb_text_length(there);
    size_t end = cursor->at + length;
    struct bytes name;

    cursor->examined = length;
    if (end == list_at + size)
        return reject_separator(cursor, list_at, size, end - 1);
    if (length == there.size)
        return take_bytes(cursor, length + 1, &name);
    if (length == 0 || there.data[length] != '\n')
        return reject_separator(cursor, list_at, size, end);
    if (!take_text(cursor, "package", length + 1, &name))
        return false;
    name.size = length;
    cursor_show(cursor, end - length, length + 1, "package", value_run(DBMEND_TEXT, name), NULL);
    return true;
}

static bool read_packages(struct cursor *cursor)
{
    uint32_t size;

    if (!take_number(cursor, "package_length", 4, &size))
        return false;

    size_t list_at = cursor->at;

    if (size == 0)
        return reject(cursor, (struct rejection){.code = CDB_EMPTY_LIST,
                                                 .at = list_at - 4,
                                                 .length = 4,
                                                 .field = "package_length"});
    cursor->plausible = size <= UINT16_MAX;
    cursor->claimed = (uint64_t)list_at + size + 1;
    while (cursor->at - list_at < size)
        if (!read_package(cursor, list_at, size))
            return false;
    return true;
}

static bool parse_entry(struct cursor *cursor, const struct dialect *dialect)
{
    (void)dialect;
    return read_command(cursor) && read_packages(cursor)
           && expect_byte(cursor, "end_command", CDB_ETX, CDB_MISSING_ETX);
}

static bool may_start_entry(struct bytes glance)
{
    /* The top byte of the size is no letter, so plain text does not pass. */
    return glance.size > CDB_FRAMING && glance.data[0] && !cdb_is_control(glance.data[1])
           && glance.size > glance.data[0] + 4U && glance.data[glance.data[0] + 4] < '\n';
}

size_t cdb_header_size(struct bytes run)
{
    struct bytes magic = starts_with(run, CDB_LONG_MAGIC) ? CDB_LONG_MAGIC : CDB_SHORT_MAGIC;
    struct bytes version = slice(run, magic.size, 4);

    return starts_with(run, magic) && version.size == 4 && load_uint(version) <= CDB_NEWEST_VERSION
               ? magic.size + version.size
               : 0;
}

bool cdb_is_text_padding(struct bytes rest, size_t last_length)
{
    for (size_t i = 0; i < rest.size; i++)
        if (rest.data[i] != '\n' && rest.data[i] != '\r' && rest.data[i] != 0x1A)
            return false;
    /* One byte could as well be the length of the entry that was due. */
    return rest.size < START_GLANCE
           && (rest.size > 1 || rest.data[0] < last_length || rest.data[0] > last_length + 1);
}

const struct syntax cdb_syntax = {
    .record_name = "entry",
    .cut_code = CDB_TRUNCATED,
    .overrun_code = CDB_SIZE_MISMATCH,
    .duplicate_code = CDB_DUPLICATE,
    .dialects = &(const struct dialect){.version = CDB_NEWEST_VERSION},
    .dialect_count = 1,
    .parse = parse_entry,
    .size_of = cdb_entry_size,
    .describe = cdb_describe_entry,
    .prepare_skim = cdb_prepare_skim,
    .may_start = may_start_entry,
};
