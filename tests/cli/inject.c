#include "tests/cli/inject.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stddef.h>
#include <sys/types.h>
#include <unistd.h>

static struct injection *current;

void inject(struct injection *injection)
{
    current = injection;
}

static bool fails(enum call call, int error)
{
    struct injection *injection = current;

    if (!injection || !(injection->calls & (unsigned)call))
        return false;
    injection->seen++;
    if (injection->is_lasting ? injection->seen < injection->turn
                              : injection->seen != injection->turn)
        return false;
    if (injection->act) {
        current = NULL;
        injection->act();
        current = injection;
        return false;
    }
    errno = error;
    return true;
}

static bool is_unsupported(int error)
{
    if (!current || !current->is_plain_disk)
        return false;
    errno = error;
    return true;
}

/* The linker chooses these names. */
/* NOLINTBEGIN(bugprone-reserved-identifier, bugprone-macro-parentheses) */
#define WRAP(type, name, parameters, arguments, failing, failure) \
    type __real_##name parameters;                                \
    type __wrap_##name parameters;                                \
    type __wrap_##name parameters                                 \
    {                                                             \
        return (failing) ? (failure) : __real_##name arguments;   \
    }

#ifndef __GLIBC__
#define __real_pread64 __real_pread
#define __wrap_pread64 __wrap_pread
#define __real_mkstemp64 __real_mkstemp
#define __wrap_mkstemp64 __wrap_mkstemp
#define __real_open64 __real_open
#define __wrap_open64 __wrap_open
#endif

/* clang-format off */
WRAP(void *, malloc, (size_t size), (size), fails(CALL_ALLOCATE, ENOMEM), NULL)
WRAP(void *, calloc, (size_t count, size_t size), (count, size), fails(CALL_ALLOCATE, ENOMEM), NULL)
WRAP(void *, realloc, (void *old, size_t size), (old, size), fails(CALL_ALLOCATE, ENOMEM), NULL)
WRAP(char *, strdup, (const char *text), (text), fails(CALL_ALLOCATE, ENOMEM), NULL)
WRAP(ssize_t, read, (int fd, void *buffer, size_t size), (fd, buffer, size),
     fails(CALL_READ, EIO), -1)
WRAP(ssize_t, pread64, (int fd, void *buffer, size_t size, off_t at), (fd, buffer, size, at),
     fails(CALL_READ, EIO), -1)
WRAP(ssize_t, write, (int fd, const void *data, size_t size), (fd, data, size),
     fd > STDERR_FILENO && fails(CALL_WRITE, ENOSPC), -1)
WRAP(int, mkstemp64, (char *path), (path), fails(CALL_OPEN, EMFILE), -1)
WRAP(int, mkdir, (const char *path, mode_t mode), (path, mode), fails(CALL_OPEN, ENOSPC), -1)
WRAP(DIR *, opendir, (const char *path), (path), fails(CALL_OPEN, EMFILE), NULL)
WRAP(int, fchmod, (int fd, mode_t mode), (fd, mode), fails(CALL_WRITE, EIO), -1)
WRAP(int, fsync, (int fd), (fd), fails(CALL_SYNC, EIO), -1)
WRAP(int, link, (const char *from, const char *to), (from, to),
     is_unsupported(EPERM) || fails(CALL_RENAME, EIO), -1)
WRAP(int, linkat, (int here, const char *from, int there, const char *to, int flags),
     (here, from, there, to, flags), fails(CALL_RENAME, EIO), -1)
WRAP(int, rename, (const char *from, const char *to), (from, to), fails(CALL_RENAME, EIO), -1)
WRAP(int, rename_exclusively, (const char *from, const char *to), (from, to),
     is_unsupported(ENOTSUP) || fails(CALL_RENAME, EIO), -1)
/* clang-format on */

int __real_open64(const char *path, int flags, ...);
int __wrap_open64(const char *path, int flags, ...);

int __wrap_open64(const char *path, int flags, ...)
{
    bool is_nameless = (flags & O_TMPFILE) == O_TMPFILE;
    va_list rest;

    va_start(rest, flags);
    mode_t mode = is_nameless || flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    if ((is_nameless && is_unsupported(ENOTSUP)) || fails(CALL_OPEN, EMFILE))
        return -1;
    return __real_open64(path, flags, mode);
}
/* NOLINTEND(bugprone-reserved-identifier, bugprone-macro-parentheses) */
