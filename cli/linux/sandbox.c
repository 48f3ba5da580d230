#include "cli/linux/sandbox.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "cli/files/io.h"
#include "cli/files/paths.h"

#if __has_include(<valgrind/valgrind.h>)
#include <valgrind/valgrind.h>
#else
#define RUNNING_ON_VALGRIND 0
#endif

/* The kernel's interface is spelled out, since the headers at hand may be older than the kernel. */
#ifndef SYS_landlock_create_ruleset
#define SYS_landlock_create_ruleset 444
#define SYS_landlock_add_rule 445
#define SYS_landlock_restrict_self 446
#endif

enum {
    ASK_VERSION = 1,
    RULE_PATH_BENEATH = 1
};

enum file_right {
    EXECUTE = 1 << 0,
    WRITE_FILE = 1 << 1,
    READ = 1 << 2 | 1 << 3,
    REMOVE_FILE = 1 << 5,
    MAKE_FOLDER = 1 << 7,
    MAKE_FILE = 1 << 8,
    REPARENT = 1 << 13,
    TRUNCATE = 1 << 14,
    CONTROL_DEVICE = 1 << 15,
    USE_NAMED_SOCKET = 1 << 16,
    NAME_FILES = MAKE_FILE | REMOVE_FILE,
    OUTPUT_RIGHTS = WRITE_FILE | NAME_FILES | MAKE_FOLDER | REPARENT | TRUNCATE
};

struct rights {
    uint64_t files;
    uint64_t network;
    uint64_t scopes;
};

struct __attribute__((packed)) path_rule {
    uint64_t rights;
    int32_t fd;
};

static bool is_enabled;
static int ruleset = -1;
static struct rights denied;

static struct rights deniable_rights(long version)
{
    static const struct rights added_in[] = {
        [1] = {.files = (REPARENT - 1) & ~READ},
        [2] = {.files = REPARENT},
        [3] = {.files = TRUNCATE},
        [4] = {.network = 1 << 0 | 1 << 1}, /* to bind and connect by TCP */
        [5] = {.files = CONTROL_DEVICE},
        [6] = {.scopes = 1 << 0 | 1 << 1}, /* others' abstract sockets, and signals to others */
        [9] = {.files = USE_NAMED_SOCKET},
        [10] = {.network = 1 << 2 | 1 << 3}, /* to bind and send by UDP */
    };
    struct rights all = {0};

    for (long i = 1; i <= version && i < (long)(sizeof added_in / sizeof *added_in); i++) {
        all.files |= added_in[i].files;
        all.network |= added_in[i].network;
        all.scopes |= added_in[i].scopes;
    }
    return all;
}

static bool has_ruleset(void)
{
    if (is_enabled && ruleset < 0) {
        denied = deniable_rights(syscall(SYS_landlock_create_ruleset, NULL, 0, ASK_VERSION));
        ruleset = (int)syscall(SYS_landlock_create_ruleset, &denied, sizeof denied, 0);
        is_enabled = ruleset >= 0;
    }
    return is_enabled;
}

/* False if there is no such folder. */
static bool allow(const char *folder, uint64_t rights)
{
    int fd = open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC);

    if (fd < 0)
        return false;
    (void)syscall(SYS_landlock_add_rule, ruleset, RULE_PATH_BENEATH,
                  &(struct path_rule){rights & denied.files, fd}, 0);
    (void)close(fd);
    return true;
}

static void allow_above(const char *path)
{
    char folder[PATH_MAX];

    if (nearest_folder(path, folder) == 0)
        (void)allow(folder, OUTPUT_RIGHTS);
}

/* Files without a name take no right to make or remove any. */
static bool has_nameless_files(const char *folder)
{
    struct statfs disk;
    uint32_t type = statfs(folder, &disk) == 0 ? (uint32_t)disk.f_type : 0;

    return type == TMPFS_MAGIC || type == EXT4_SUPER_MAGIC || type == XFS_SUPER_MAGIC
           || type == BTRFS_SUPER_MAGIC;
}

/* Valgrind does not pass these calls on, and warns of each. */
void sandbox_enable(void)
{
    is_enabled = !RUNNING_ON_VALGRIND;
}

void sandbox_allow_folder(const char *path)
{
    if (has_ruleset() && !allow(path, OUTPUT_RIGHTS))
        allow_above(path);
}

void sandbox_allow_file(const char *path)
{
    char real[PATH_MAX];

    if (has_ruleset())
        allow_above(realpath(path, real) ? real : path);
}

void sandbox_enter(void)
{
    const char *scratch = temporary_folder();

    if (!has_ruleset())
        return;
    (void)allow(scratch, has_nameless_files(scratch) ? WRITE_FILE : WRITE_FILE | NAME_FILES);
#ifdef INSTRUMENTED_BUILD_FOLDER
    /* Coverage writes its counts at the exit, and a sanitizer runs a program to name addresses. */
    (void)allow(INSTRUMENTED_BUILD_FOLDER, OUTPUT_RIGHTS);
    (void)allow("/", EXECUTE);
#endif
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0)
        (void)syscall(SYS_landlock_restrict_self, ruleset, 0);
    close_if_open(&ruleset);
    is_enabled = false;
}
