#include "cli/files/obstacles.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "cli/files/io.h"
#include "cli/files/paths.h"
#include "cli/linux/rename_rules.h"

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
