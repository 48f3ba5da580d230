/* The result grants what the original granted, and no more. */
#include <errno.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "cli/linux/access_list.h"
#include "tests/cli/stage.h"

#define ACCESS "system.posix_acl_access"

/* Linux's form of "u::rw, u:0:r, g::-, m::r, o::-". */
static const char list[] = "\x02\0\0\0"
                           "\x01\0\x06\0\xff\xff\xff\xff"
                           "\x02\0\x04\0\0\0\0\0"
                           "\x04\0\0\0\xff\xff\xff\xff"
                           "\x10\0\x04\0\xff\xff\xff\xff"
                           "\x20\0\0\0\xff\xff\xff\xff";

static void repair_with_list_on(const char *path, const char *attribute)
{
    lay_out_disk();
    if (setxattr(path, attribute, list, sizeof list - 1, 0) != 0) {
        assert_int_equal(errno, ENOTSUP);
        wipe("disk");
        skip();
    }
    assert_int_equal(run(&scenes[0], &(struct injection){0}), EXIT_CLEAN);
    assert_true(holds(INPUT, &mended));
}

static void the_originals_list_is_kept(void **state)
{
    char found[sizeof list];

    (void)state;
    repair_with_list_on(INPUT, ACCESS);
    assert_int_equal(getxattr(INPUT, ACCESS, found, sizeof found), sizeof list - 1);
    assert_memory_equal(found, list, sizeof list - 1);
    wipe("disk");
}

static void the_folders_list_is_not_inherited(void **state)
{
    (void)state;
    repair_with_list_on("disk/in", "system.posix_acl_default");
    assert_int_equal(getxattr(INPUT, ACCESS, NULL, 0), -1);
    assert_int_equal(errno, ENODATA);
    wipe("disk");
}

static void a_list_that_cannot_be_kept_still_keeps_out(void **state)
{
    static struct access_list parsed = {.count = 5};

    (void)state;
    memcpy(&parsed.value, list, sizeof list - 1);
    assert_int_equal(access_list_mode(&parsed), 0640);
    access_list_flatten(&parsed);
    assert_int_equal(access_list_mode(&parsed), 0600);

    /* u::rw, u:0:-, g::r, m::r, o::r */
    memcpy(&parsed.value, list, sizeof list - 1);
    parsed.count = 5;
    parsed.value.entries[2].e_perm = parsed.value.entries[4].e_perm =
        parsed.value.entries[1].e_perm;
    parsed.value.entries[1].e_perm = 0;
    assert_int_equal(access_list_mode(&parsed), 0644);
    access_list_flatten(&parsed);
    assert_int_equal(access_list_mode(&parsed), 0600);
}

/* What is open, named or not, and the folders on the way to it. */
static void assert_all_private(void)
{
    struct stat status;

    for (int fd = STDERR_FILENO + 1; fd < 32; fd++)
        if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && status.st_nlink == 0)
            assert_int_equal(status.st_mode & 077, 0);
    if (stat("disk/out/a", &status) == 0)
        assert_int_equal(status.st_mode & 077, 0);
    if (stat("disk/out", &status) == 0)
        assert_int_equal(status.st_mode & 077, 0);
}

static void a_private_file_is_private_at_every_step(void **state)
{
    struct injection watch = {
        .calls = CALL_ON_FILES, .turn = 1, .act = assert_all_private, .is_lasting = true};
    mode_t mask = umask(0);

    (void)state;
    lay_out_disk();
    assert_int_equal(chmod(INPUT, 0600), 0);
    assert_int_equal(run(&(struct scene){.command = "repair disk/in -j1 -o disk/out"}, &watch),
                     EXIT_CLEAN);
    assert_true(watch.seen > 10 && holds(OUTPUT, &mended));
    umask(mask);
    wipe("disk");
}

static unsigned syncs_of(const char *command)
{
    struct injection count = {.calls = CALL_SYNC};

    assert_int_equal(run(&(struct scene){.command = command}, &count), EXIT_CLEAN);
    return count.seen;
}

static void each_new_folder_is_synced(void **state)
{
    (void)state;
    lay_out_disk();
    assert_int_equal(syncs_of("repair " INPUT " -o disk/"), 2);
    assert_int_equal(syncs_of("repair " INPUT " -o disk/x/y/z/"), 2 + 3);
    wipe("disk");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_originals_list_is_kept),
        cmocka_unit_test(the_folders_list_is_not_inherited),
        cmocka_unit_test(a_list_that_cannot_be_kept_still_keeps_out),
        cmocka_unit_test(a_private_file_is_private_at_every_step),
        cmocka_unit_test(each_new_folder_is_synced),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
