#include "cli/io.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/interrupt.h"

const char *error_text(int error)
{
    switch (error) {
    case ERROR_SHRANK:
        return "the file shrank while it was being read";
    case ERROR_CHANGED:
        return "the file was changed meanwhile by another program";
    case ERROR_NOT_REGULAR:
        return "not a regular file";
    case ERROR_TERMINAL:
        return "standard input is a terminal; name a file, or pipe one in";
    case ERROR_NO_WRITER:
        return "a pipe that no program writes to";
    case ERROR_TOO_DEEP:
        return "folders are nested deeper than the limit of 256 levels";
    case ERROR_NUL_IN_LIST:
        return "the list holds a NUL byte; give -0 if that ends its paths, or save it as UTF-8 if "
               "it is UTF-16";
    case ERROR_LONG_LINE:
        return "the list holds a line longer than any path; with -0, each path must end with a NUL "
               "byte";
    case ERROR_NO_TMPDIR:
        return "TMPDIR (/tmp unless set) is not a folder that can be written";
    default:
        return strerror(error);
    }
}

static bool worth_retrying(void)
{
    return errno == EINTR && !interrupted();
}

int read_some(int fd, void *buffer, size_t size, size_t *got)
{
    ssize_t count;

    do
        count = read(fd, buffer, size);
    while (count < 0 && worth_retrying());
    *got = count < 0 ? 0 : (size_t)count;
    return count < 0 ? errno : 0;
}

int read_all_at(int fd, uint64_t offset, void *buffer, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = pread(fd, (char *)buffer + done, size - done, (off_t)(offset + done));

        if (count == 0)
            return ERROR_SHRANK;
        if (count > 0)
            done += (size_t)count;
        else if (!worth_retrying())
            return errno;
    }
    return 0;
}

int write_all(int fd, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(fd, (const char *)data + done, size - done);

        if (count >= 0)
            done += (size_t)count;
        else if (!worth_retrying())
            return errno;
        /* A signal cuts short a write to a full pipe, and the next one would block again. */
        if (done < size && interrupted())
            return EINTR;
    }
    return 0;
}

int write_all_at(int fd, uint64_t offset, const void *data, size_t size)
{
    return lseek(fd, (off_t)offset, SEEK_SET) < 0 ? errno : write_all(fd, data, size);
}

int open_temporary(int *fd)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    int length =
        snprintf(path, sizeof path, "%s/dbmend-XXXXXX", folder && *folder ? folder : "/tmp");

    if (length < 0 || (size_t)length >= sizeof path)
        return ENAMETOOLONG;
    *fd = mkstemp(path);
    if (*fd < 0 && (errno == ENOENT || errno == ENOTDIR || errno == EACCES || errno == EROFS))
        return ERROR_NO_TMPDIR;
    if (*fd < 0)
        return errno;
    (void)unlink(path);
    return 0;
}

void close_if_open(int *fd)
{
    if (*fd >= 0)
        (void)close(*fd);
    *fd = -1;
}
