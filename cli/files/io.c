#include "cli/files/io.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/files/interrupt.h"
#include "cli/linux/file_calls.h"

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
        return "the list holds a NUL byte; give -0 if that ends its paths. UTF-16 needs a "
               "byte-order mark";
    case ERROR_LONG_LINE:
        return "the list holds a line longer than any path; give -0 if, and only if, a NUL byte "
               "ends each path";
    case ERROR_NO_TMPDIR:
        return "TMPDIR (/tmp unless set) is not a folder that can be written";
    case ERROR_STICKY:
        return "its folder is sticky, so only its owner may replace it";
    case ERROR_IMMUTABLE:
        return "it, or its folder, is marked immutable or append-only";
    case ERROR_MOUNTED:
        return "it is a mount point, which cannot be replaced";
    case ERROR_LOCKED:
        return "another program has locked it";
    case ERROR_HAS_WRITER:
        return "another program has it open for writing";
    case ERROR_KEEPS_CHANGING:
        return "the file keeps changing, so it cannot be judged; stop its writer, or use a "
               "snapshot";
    /* musl words these otherwise than glibc, and the reports of many machines get joined. */
    case EIO:
        return "Input/output error";
    case ELOOP:
        return "Too many levels of symbolic links";
    case ENAMETOOLONG:
        return "File name too long";
    default:
        return strerror(error);
    }
}

/* A descriptor that we were handed may be set not to block. */
static bool worth_retrying(int fd, short event)
{
    if (errno == EAGAIN && poll(&(struct pollfd){.fd = fd, .events = event}, 1, -1) > 0)
        return true;
    return errno == EINTR && !interrupted();
}

int read_some(int fd, void *buffer, size_t size, size_t *got)
{
    ssize_t count;

    do
        count = read(fd, buffer, size);
    while (count < 0 && worth_retrying(fd, POLLIN));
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
        else if (!worth_retrying(fd, POLLIN))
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
        else if (!worth_retrying(fd, POLLOUT))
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

const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");

    return folder && *folder ? folder : "/tmp";
}

int open_temporary(int *fd)
{
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/dbmend-XXXXXX", temporary_folder());

    if (length < 0 || (size_t)length >= sizeof path)
        return ENAMETOOLONG;
    *fd = open_nameless(temporary_folder());
    if (*fd >= 0)
        return 0;
    /* Not every file system has such files. */
    if (errno == ENOTSUP)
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
