/* Whole reads and writes on file descriptors. Each returns 0 or an error number. */
#ifndef CLI_IO_H
#define CLI_IO_H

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
    ERROR_NO_TMPDIR = -9
};

const char *error_text(int error);

int read_some(int fd, void *buffer, size_t size, size_t *got);
int read_all_at(int fd, uint64_t offset, void *buffer, size_t size);
int write_all(int fd, const void *data, size_t size);
int write_all_at(int fd, uint64_t offset, const void *data, size_t size);

/* Creates a file without a name in $TMPDIR or /tmp. */
int open_temporary(int *fd);

/* Closes `*fd` unless it is -1, and sets it to -1. */
void close_if_open(int *fd);

#endif
