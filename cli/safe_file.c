#include "cli/safe_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "cli/interrupt.h"
#include "cli/io.h"

#define DESCRIPTORS "/proc/self/fd"

static int errno_if(bool failed)
{
    return failed ? errno : 0;
}

static int find_folder(struct safe_file *file)
{
    const char *slash = strrchr(file->path, '/');

    if (strlen(file->path) >= sizeof file->folder)
        return ENAMETOOLONG;
    (void)snprintf(file->folder, sizeof file->folder, "%.*s",
                   slash ? (int)(slash - file->path) + 1 : 2, slash ? file->path : "./");
    return 0;
}

/* Creates the file under a free temporary name, or links it there if it is open already. */
static int take_temporary_name(struct safe_file *file, mode_t mode)
{
    static atomic_uint serial;
    char descriptor[sizeof DESCRIPTORS + 16];
    int error = EEXIST;

    (void)snprintf(descriptor, sizeof descriptor, DESCRIPTORS "/%d", file->out.fd);
    while (error == EEXIST) {
        int length = snprintf(file->temporary, sizeof file->temporary, "%s.dbmend-%ld-%u.tmp",
                              file->folder, (long)getpid(), serial++);

        if (length < 0 || (size_t)length >= sizeof file->temporary)
            return ENAMETOOLONG;
        if (file->out.fd >= 0) {
            error = errno_if(
                linkat(AT_FDCWD, descriptor, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) != 0);
        } else {
            file->out.fd = open(file->temporary, O_WRONLY | O_CREAT | O_EXCL, mode);
            error = errno_if(file->out.fd < 0);
        }
    }
    file->is_named = !error;
    return error;
}

/* A file without a name leaves nothing behind even after kill -9, but not every system has them. */
static int create(struct safe_file *file, mode_t mode)
{
#ifdef O_TMPFILE
    if (access(DESCRIPTORS, X_OK) == 0)
        file->out.fd = open(file->folder, O_WRONLY | O_TMPFILE, mode);
#endif
    return file->out.fd >= 0 ? 0 : take_temporary_name(file, mode);
}

static int take_after(int fd, const struct stat *like)
{
    mode_t mode = like->st_mode & 07777;

    /* Only root may give a file away. Rights that the old owner or group had do not pass on. */
    if (fchown(fd, like->st_uid, like->st_gid) != 0) {
        mode &= ~(mode_t)(S_ISUID | S_ISGID);
        if (fchown(fd, (uid_t)-1, like->st_gid) != 0)
            mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3;
    }
    /* FAT and its kin have no permissions to keep. */
    return errno_if(fchmod(fd, mode) != 0 && errno != EPERM && errno != ENOTSUP);
}

int safe_file_open(struct safe_file *file, const char *path, bool replace, const struct stat *like)
{
    struct stat present;

    output_open(&file->out, -1);
    file->path = path;
    file->is_named = file->is_committed = false;
    file->replaces = lstat(path, &present) == 0;
    if (file->replaces && S_ISLNK(present.st_mode) && replace) {
        if (!realpath(path, file->target) || stat(file->target, &present) != 0)
            return errno;
        file->path = file->target;
    }
    if (file->replaces) {
        if (!S_ISREG(present.st_mode) && !S_ISLNK(present.st_mode))
            return S_ISDIR(present.st_mode) ? EISDIR : ERROR_NOT_REGULAR;
        if (!replace)
            return EEXIST;
        like = like ? like : &present;
    }

    int error = find_folder(file);

    if (!error)
        error = create(file, like ? 0600 : 0666);
    return error || !like ? error : take_after(file->out.fd, like);
}

int safe_file_copy_access_list(struct safe_file *file, int fd)
{
    static const char name[] = "system.posix_acl_access";
    char list[8 << 10];
    ssize_t size = fgetxattr(fd, name, list, sizeof list);

    /* One that the folder handed down would grant more than the original did. */
    if (size < 0) {
        (void)fremovexattr(file->out.fd, name);
        return 0;
    }
    return errno_if(fsetxattr(file->out.fd, name, list, (size_t)size, 0) != 0 && errno != ENOTSUP);
}

int safe_file_sync(struct safe_file *file)
{
    if (!output_flush(&file->out))
        output_fail(&file->out, errno_if(fsync(file->out.fd) != 0));
    return interrupted() ? EINTR : file->out.error;
}

static int rename_unless_present(const char *from, const char *to)
{
    struct stat present;

#ifdef RENAME_NOREPLACE
    int error = errno_if(renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) != 0);

    if (error != EINVAL && error != ENOSYS)
        return error;
#endif
    return lstat(to, &present) == 0 ? EEXIST : errno_if(rename(from, to) != 0);
}

int safe_file_commit(struct safe_file *file)
{
    int error = safe_file_sync(file);

    if (!error && !file->is_named)
        error = take_temporary_name(file, 0);
    if (!error)
        error = file->replaces ? errno_if(rename(file->temporary, file->path) != 0)
                               : rename_unless_present(file->temporary, file->path);
    if (error)
        return error;
    file->is_named = false;
    file->is_committed = true;
    error = sync_folder(file->folder);
    if (error && !file->replaces)
        (void)unlink(file->path);
    return error;
}

void safe_file_close(struct safe_file *file)
{
    output_fail(&file->out, ECANCELED);
    close_if_open(&file->out.fd);
    if (file->is_named)
        (void)unlink(file->temporary);
    file->is_named = false;
}

int sync_folder(const char *folder)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY);

    /* Some folders may be written but not read, and some file systems cannot sync one. */
    int error = errno_if(fd < 0 ? errno != EACCES : fsync(fd) != 0 && errno != EINVAL);

    close_if_open(&fd);
    return error;
}

int make_parents(const char *path)
{
    char folder[PATH_MAX];
    size_t length = strlen(path);

    if (length >= sizeof folder)
        return ENAMETOOLONG;
    for (size_t i = 0; i < length; i++) {
        folder[i] = '\0';
        if (i && path[i] == '/' && mkdir(folder, 0777) != 0 && errno != EEXIST)
            return errno;
        folder[i] = path[i];
    }
    return 0;
}
