#include "cli/files/obstacles.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/capability.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "cli/files/io.h"
#include "cli/files/paths.h"

static bool may_act_as_any_owner(void)
{
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {{0}};

    return syscall(SYS_capget, &header, sets) != 0 || sets[0].effective & 1U << CAP_FOWNER;
}

static bool has_long_name(const char *path, const char *folder)
{
    long most = pathconf(folder, _PC_NAME_MAX);

    for (size_t length; most > 0 && *path; path += length + strspn(path + length, "/")) {
        length = strcspn(path, "/");
        if (length > (size_t)most)
            return true;
    }
    return false;
}

static int obstacle_to_rename(const char *path, const char *folder)
{
    struct statx parent;
    struct statx present;

    if (statx(AT_FDCWD, folder, 0, STATX_MODE | STATX_UID, &parent) != 0)
        return 0;
    if (parent.stx_attributes & STATX_ATTR_APPEND)
        return ERROR_IMMUTABLE;
    if (statx(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW, STATX_UID, &present) != 0)
        return 0;
    if (present.stx_attributes & (STATX_ATTR_IMMUTABLE | STATX_ATTR_APPEND))
        return ERROR_IMMUTABLE;
    if (present.stx_attributes & STATX_ATTR_MOUNT_ROOT)
        return ERROR_MOUNTED;
    return parent.stx_mode & S_ISVTX && parent.stx_uid != geteuid() && present.stx_uid != geteuid()
                   && !may_act_as_any_owner()
               ? ERROR_STICKY
               : 0;
}

int obstacle_to_name(const char *path, bool makes_folders)
{
    char folder[PATH_MAX];
    int error = nearest_folder(path, folder);

    if (error)
        return error;

    char parent[PATH_MAX];

    memcpy(parent, path, strlen(path) + 1);
    (void)go_up(parent);

    bool has_parent = strcmp(parent, folder) == 0;

    if (!has_parent && !makes_folders)
        return ENOENT;
    if (has_long_name(last_name(path), folder) || (!has_parent && has_long_name(path, folder)))
        return ENAMETOOLONG;
    if (faccessat(AT_FDCWD, folder, W_OK | X_OK, AT_EACCESS) != 0)
        return errno;
    return has_parent ? obstacle_to_rename(path, folder) : 0;
}

int obstacle_to_size(const char *path, uint64_t size, uint64_t stored)
{
    char folder[PATH_MAX];
    struct rlimit limit;
    struct statvfs disk;

    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur)
        return EFBIG;
    if (nearest_folder(path, folder) != 0 || statvfs(folder, &disk) != 0)
        return 0;

    /* A total of 0 means that the file system does not count. */
    uint64_t room = (geteuid() == 0 ? disk.f_bfree : disk.f_bavail) * disk.f_frsize;

    return (disk.f_blocks && stored > room) || (disk.f_files && !disk.f_ffree) ? ENOSPC : 0;
}
