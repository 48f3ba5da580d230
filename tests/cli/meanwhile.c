/* Changes files under a running command, as another program might. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/cli/stage.h"

#define NEIGHBOUR "disk/in/b"

static void append_to_input(void)
{
    store(INPUT, "ab", "!", 1);
}

static void replace_input(void)
{
    store("disk/new", "wb", damaged.bytes, damaged.size);
    assert_int_equal(rename("disk/new", INPUT), 0);
}

static void an_input_that_changes_is_left_alone(void **state)
{
    static const struct {
        struct injection injection;
        const char *reason;
    } changes[] = {{{.calls = CALL_SYNC, .turn = 1, .act = append_to_input}, "changed meanwhile"},
                   {{.calls = CALL_SYNC, .turn = 1, .act = replace_input}, "changed meanwhile"}};

    (void)state;
    for (size_t i = 0; i < SCENES; i++) {
        for (size_t j = 0; j < sizeof changes / sizeof *changes; j++) {
            struct injection injection = changes[j].injection;

            lay_out_disk();
            assert_int_equal(run(&scenes[i], &injection), EXIT_TROUBLE);
            assert_non_null(strstr(printed.bytes, changes[j].reason));
            assert_false(holds(INPUT, &mended));
            assert_int_equal(wipe("disk"), 1);
        }
    }
}

static void finish_writing(void)
{
    store(INPUT, "wb", mended.bytes, mended.size);
}

/* As a write through a mapping may, it leaves the size and the time alone. */
static void finish_writing_unseen(void)
{
    struct stat before;

    assert_int_equal(stat(INPUT, &before), 0);
    finish_writing();
    assert_int_equal(
        utimensat(AT_FDCWD, INPUT, (struct timespec[]){before.st_atim, before.st_mtim}, 0), 0);
}

static const char *const readers[] = {"check " INPUT, "check disk -j1 --report json",
                                      "repair " INPUT " --dry-run", "dump " INPUT,
                                      "inspect " INPUT};

static void a_file_that_changes_is_read_again(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof readers / sizeof *readers; i++) {
        const struct scene scene = {.command = readers[i]};
        struct injection injection = {.calls = CALL_READ, .turn = 2, .act = finish_writing_unseen};

        lay_out_disk();
        assert_int_equal(run(&scene, &injection), EXIT_CLEAN);
        assert_null(strstr(printed.bytes, "crc-mismatch"));

        store(INPUT, "ab", damaged.bytes, damaged.size);
        injection = (struct injection){.calls = CALL_READ, .turn = 1, .act = finish_writing};
        assert_int_equal(run(&scene, &injection), EXIT_CLEAN);
        assert_null(strstr(printed.bytes, "leftover"));
        wipe("disk");
    }
}

static void a_file_that_keeps_changing_gets_no_verdict(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof readers / sizeof *readers; i++) {
        struct injection injection = {
            .calls = CALL_READ, .turn = 1, .act = append_to_input, .is_lasting = true};

        lay_out_disk();
        assert_int_equal(run(&(struct scene){.command = readers[i]}, &injection), EXIT_TROUBLE);
        assert_non_null(strstr(printed.bytes, INPUT ": the file keeps changing"));
        assert_null(strstr(printed.bytes, "crc-mismatch"));
        wipe("disk");
    }
}

/* The whole reading falls between two writes, and only the open descriptor gives the writer away.
 */
static void a_writer_that_pauses_is_waited_for(void **state)
{
    struct injection injection = {.calls = CALL_READ, .turn = 4, .act = finish_writing};

    (void)state;
    lay_out_disk();

    int writer = open(INPUT, O_WRONLY);

    assert_int_equal(run(&(struct scene){.command = "check -q " INPUT}, &injection), EXIT_CLEAN);
    close(writer);
    wipe("disk");
}

static void assert_not_replaced(const char *reason)
{
    assert_int_equal(run(&scenes[0], &(struct injection){0}), EXIT_TROUBLE);
    assert_non_null(strstr(printed.bytes, reason));
    assert_true(holds(INPUT, &damaged));
    assert_int_equal(access(BACKUP, F_OK), -1);
}

static int late_writer;

static void open_for_writing(void)
{
    int fd = open(INPUT, O_WRONLY);

    /* Far from the descriptors that the run is watched for. */
    late_writer = fcntl(fd, F_DUPFD, 50);
    close(fd);
}

static void a_file_in_use_is_not_replaced(void **state)
{
    struct injection injection = {.calls = CALL_SYNC, .turn = 1, .act = open_for_writing};

    (void)state;
    lay_out_disk();

    int fd = open(INPUT, O_RDONLY);

    assert_int_equal(flock(fd, LOCK_SH), 0);
    assert_not_replaced("has locked it");
    assert_int_equal(flock(fd, LOCK_UN), 0);
    assert_int_equal(fcntl(fd, F_OFD_SETLK, &(struct flock){.l_type = F_RDLCK, .l_len = 1}), 0);
    assert_not_replaced("has locked it");
    close(fd);

    assert_int_equal(run(&scenes[0], &injection), EXIT_TROUBLE);
    assert_not_replaced("has it open for writing");
    close(late_writer);
    assert_int_equal(run(&scenes[0], &(struct injection){0}), EXIT_CLEAN);
    assert_int_equal(wipe("disk"), 2);
}

static void take_output(void)
{
    store(OUTPUT, "wb", damaged.bytes, damaged.size);
}

static void an_output_that_appears_meanwhile_is_left_alone(void **state)
{
    (void)state;
    for (size_t i = 0; i < SCENES; i++) {
        struct injection injection = {.calls = CALL_SYNC, .turn = 1, .act = take_output};

        if (strcmp(scenes[i].result, OUTPUT) != 0)
            continue;
        lay_out_disk();
        assert_int_equal(run(&scenes[i], &injection), EXIT_TROUBLE);
        assert_true(holds(OUTPUT, &damaged));
        assert_int_equal(wipe("disk"), 2);
    }
}

static void remove_neighbour(void)
{
    assert_int_equal(unlink(NEIGHBOUR), 0);
}

static void turn_neighbour_into_pipe(void)
{
    remove_neighbour();
    assert_int_equal(mkfifo(NEIGHBOUR, 0600), 0);
}

static void turn_neighbour_into_link(void)
{
    remove_neighbour();
    assert_int_equal(symlink("a", NEIGHBOUR), 0);
}

static void a_walk_goes_on_past_a_file_that_changes(void **state)
{
    static const struct {
        void (*act)(void);
        const char *complaint;
    } changes[] = {{remove_neighbour, NEIGHBOUR ": No such file or directory"},
                   {turn_neighbour_into_pipe, NEIGHBOUR ": not a regular file"},
                   {turn_neighbour_into_link, NEIGHBOUR ": Too many levels of symbolic links"}};
    const struct scene scene = {.command = "check disk -j1"};

    (void)state;
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        struct injection injection = {.calls = CALL_READ, .turn = 1, .act = changes[i].act};

        lay_out_disk();
        store(NEIGHBOUR, "wb", damaged.bytes, damaged.size);
        store("disk/last", "wb", mended.bytes, mended.size);
        assert_int_equal(run(&scene, &injection), EXIT_TROUBLE);
        assert_non_null(strstr(printed.bytes, changes[i].complaint));
        assert_non_null(strstr(printed.bytes, "3 files (1 valid, 1 damaged, 1 unreadable)"));
        wipe("disk");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_input_that_changes_is_left_alone),
        cmocka_unit_test(a_file_that_changes_is_read_again),
        cmocka_unit_test(a_file_that_keeps_changing_gets_no_verdict),
        cmocka_unit_test(a_writer_that_pauses_is_waited_for),
        cmocka_unit_test(a_file_in_use_is_not_replaced),
        cmocka_unit_test(an_output_that_appears_meanwhile_is_left_alone),
        cmocka_unit_test(a_walk_goes_on_past_a_file_that_changes),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
