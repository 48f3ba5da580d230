/* The result grants what the original granted, and no more. */
#include <errno.h>
#include <sys/xattr.h>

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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_originals_list_is_kept),
        cmocka_unit_test(the_folders_list_is_not_inherited),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
