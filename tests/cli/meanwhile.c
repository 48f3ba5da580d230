/* Changes files under a running command, as another program might. */
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/cli/stage.h"

#define NEIGHBOUR "disk/in/b"

static void append_to_input(void)
{
    store(INPUT, "ab", "!", 1);
}

static void shorten_input(void)
{
    assert_int_equal(truncate(INPUT, 20), 0);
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
    } changes[] = {{{.calls = CALL_READ, .turn = 1, .act = shorten_input}, "shrank"},
                   {{.calls = CALL_READ, .turn = 2, .act = append_to_input}, "changed meanwhile"},
                   {{.calls = CALL_SYNC, .turn = 1, .act = append_to_input}, "changed meanwhile"},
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
    } changes[] = {{shorten_input, INPUT ": the file shrank"},
                   {append_to_input, INPUT ": the file was changed meanwhile"},
                   {remove_neighbour, NEIGHBOUR ": No such file or directory"},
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
        cmocka_unit_test(an_output_that_appears_meanwhile_is_left_alone),
        cmocka_unit_test(a_walk_goes_on_past_a_file_that_changes),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
