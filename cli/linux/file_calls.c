#include "cli/linux/file_calls.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define DESCRIPTORS "/proc/self/fd"

#ifndef RENAME_NOREPLACE
#define RENAME_NOREPLACE 1
#endif

static int open_in(const char *folder, int flags, mode_t mode)
{
    int fd = open(folder, O_TMPFILE | flags, mode);

    /* A kernel that does not know the flag sees an attempt to write to the folder. */
    if (fd < 0 && errno == EISDIR)
        errno = ENOTSUP;
    return fd;
}

int open_nameless(const char *folder)
{
    return open_in(folder, O_RDWR | O_EXCL, S_IRUSR | S_IWUSR);
}

int open_nameless_for_linking(const char *folder, mode_t mode)
{
    if (access(DESCRIPTORS, X_OK) == 0)
        return open_in(folder, O_WRONLY, mode);
    errno = ENOTSUP;
    return -1;
}

int open_for_linking(const char *path)
{
    return open(path, O_PATH);
}

int link_open_file(int fd, const char *path)
{
    char descriptor[sizeof DESCRIPTORS + 16];

    (void)snprintf(descriptor, sizeof descriptor, DESCRIPTORS "/%d", fd);
    return linkat(AT_FDCWD, descriptor, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
}

/* musl has no function for this call. */
int rename_exclusively(const char *from, const char *to)
{
    if (syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return 0;
    if (errno == EINVAL || errno == ENOSYS)
        errno = ENOTSUP;
    return -1;
}

off_t seek_hole(int fd, off_t offset)
{
    return lseek(fd, offset, SEEK_HOLE);
}

off_t seek_data(int fd, off_t offset)
{
    return lseek(fd, offset, SEEK_DATA);
}

mode_t listed_type(const struct dirent *entry)
{
    return (mode_t)DTTOIF(entry->d_type);
}
