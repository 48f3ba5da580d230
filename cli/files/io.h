/* Whole reads and writes on file descriptors. Each returns 0 or an error number. */
#ifndef CLI_FILES_IO_H
#define CLI_FILES_IO_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Error numbers of our own, beside errno's. */
enum {
    ERROR_SHRANK = -1,
    ERROR_CHANGED = -2,
    ERROR_NOT_REGULAR = -3,
    ERROR_TERMINAL = -4,
    ERROR_NO_WRITER = -5,
    ERROR_TOO_DEEP = -6,
    ERROR_NUL_IN_LIST = -7,
    ERROR_LONG_LINE = -8,
    ERROR_NO_TMPDIR = -9,
    ERROR_STICKY = -10,
    ERROR_IMMUTABLE = -11,
    ERROR_MOUNTED = -12,
    ERROR_LOCKED = -13,
    ERROR_HAS_WRITER = -14,
    ERROR_KEEPS_CHANGING = -15,
    ERROR_OF_SUPPLIER = -16 /* see input_error_text */
};

const char *error_text(int error);

static inline int errno_if(bool failed)
{
    return failed ? errno : 0;
}

int read_some(int fd, void *buffer, size_t size, size_t *got);
int read_all_at(int fd, uint64_t offset, void *buffer, size_t size);
int write_all(int fd, const void *data, size_t size);
int write_all_at(int fd, uint64_t offset, const void *data, size_t size);

/* $TMPDIR or /tmp, and a file without a name in it. */
const char *temporary_folder(void);
int open_temporary(int *fd);

/* Closes `*fd` unless it is -1, and sets it to -1. */
void close_if_open(int *fd);

#endif
