#include "cli/linux/rename_rules.h"

#include <fcntl.h>
#include <linux/capability.h>
#include <linux/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "cli/files/io.h"

/* Older versions of musl have no function for this call. */
static bool look_at(const char *path, int flags, struct statx *status)
{
    return syscall(SYS_statx, AT_FDCWD, path, flags, STATX_MODE | STATX_UID, status) == 0;
}

static bool may_act_as_any_owner(void)
{
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {{0}};

    return syscall(SYS_capget, &header, sets) != 0 || sets[0].effective & 1U << CAP_FOWNER;
}

int obstacle_to_rename(const char *path, const char *folder)
{
    struct statx parent = {0};
    struct statx present = {0};

    if (!look_at(folder, 0, &parent))
        return 0;
    if (parent.stx_attributes & STATX_ATTR_APPEND)
        return ERROR_IMMUTABLE;
    if (!look_at(path, AT_SYMLINK_NOFOLLOW, &present))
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
