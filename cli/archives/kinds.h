/* Tells compressed files and archives by their first bytes, and by their names. */
#ifndef CLI_ARCHIVES_KINDS_H
#define CLI_ARCHIVES_KINDS_H

#include <stdbool.h>
#include <stddef.h>

enum archive_kind {
    NOT_ARCHIVE,
    ARCHIVE_GZIP,
    ARCHIVE_XZ,
    ARCHIVE_ZSTD,
    ARCHIVE_BZIP2,
    ARCHIVE_TAR, /* from here on they have members */
    ARCHIVE_ZIP,
    ARCHIVE_CPIO
};

enum {
    ARCHIVE_HEAD_SIZE = 512
};

/* `head` is the first ARCHIVE_HEAD_SIZE bytes, or all of a shorter file. */
enum archive_kind archive_kind_of(const unsigned char *head, size_t size);

/* The same with a name to go by, which is all that tells a tar without members. */
enum archive_kind named_archive_kind_of(const unsigned char *head, size_t size, const char *name);

const char *archive_kind_name(enum archive_kind kind);

static inline bool has_members(enum archive_kind kind)
{
    return kind >= ARCHIVE_TAR;
}

/* Turns "a.dr4.gz.1" into "a.dr4.1", and "a.tgz" into "a.tar". False if there is no such part.
 */
bool drop_archive_extension(char *name);

/* Of a kind that can be read. */
bool is_named_as_archive(const char *path);

/* With any compression. */
bool is_named_as_packed_database(const char *path);

#endif
