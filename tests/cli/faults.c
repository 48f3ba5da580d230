/* Strikes each call that a command makes, in turn, and looks at what is left on the disk. */
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/files/interrupt.h"
#include "tests/cli/stage.h"

/* Asserts that the run did all or nothing, wipes the disk, and returns which. */
static bool all_or_nothing(const struct scene *scene)
{
    bool is_done = holds(scene->result, &mended);
    bool is_moved = is_done && strcmp(scene->result, INPUT) == 0;

    assert_true(holds(is_moved ? BACKUP : INPUT, &damaged));
    assert_int_equal(wipe("disk"), is_done ? 2 : 1);
    return is_done;
}

static void fail_each(const struct scene *scene, enum call call, bool is_lasting,
                      const char *reason)
{
    unsigned failures = 0;

    for (unsigned turn = 1;; turn++) {
        struct injection injection = {.calls = call, .turn = turn, .is_lasting = is_lasting};

        lay_out_disk();

        enum exit_code code = run(scene, &injection);
        bool is_done = all_or_nothing(scene);

        if (injection.seen < turn) {
            assert_int_equal(code, EXIT_CLEAN);
            assert_true(is_done);
            break;
        }
        if (code == EXIT_CLEAN) {
            assert_true(is_done);
            continue;
        }
        failures++;
        assert_int_equal(code, EXIT_TROUBLE);
        assert_non_null(strstr(printed.bytes, reason));
        /* Only the report, which comes last, can fail once the result is in place. */
        assert_true(!is_done || call == CALL_ALLOCATE || call == CALL_READ);
    }
    assert_true(failures > 0);
}

static void each_failed_call_leaves_all_or_nothing(void **state)
{
    static const struct {
        enum call call;
        const char *reason;
    } faults[] = {{CALL_ALLOCATE, "memory"},         {CALL_OPEN, "dbmend: "},
                  {CALL_READ, "Input/output error"}, {CALL_WRITE, "cannot write"},
                  {CALL_SYNC, "Input/output error"}, {CALL_RENAME, "Input/output error"}};

    (void)state;
    for (size_t i = 0; i < SCENES; i++) {
        for (size_t j = 0; j < sizeof faults / sizeof *faults; j++) {
            fail_each(&scenes[i], faults[j].call, false, faults[j].reason);
            fail_each(&scenes[i], faults[j].call, true, faults[j].reason);
        }
    }
}

static void an_overwritten_output_is_the_old_or_the_new(void **state)
{
    const struct scene scene = {"repair " INPUT " --force -o disk/old", "disk/old", false};
    const struct content old = {"old", 3};
    struct injection injection = {.calls = CALL_ON_FILES};
    unsigned kept = 0;

    (void)state;
    do {
        injection.turn++;
        injection.seen = 0;
        lay_out_disk();
        store(scene.result, "wb", old.bytes, old.size);

        bool is_kept = run(&scene, &injection) == EXIT_TROUBLE && holds(scene.result, &old);

        assert_true(is_kept || holds(scene.result, &mended));
        assert_int_equal(wipe("disk"), 2);
        kept += is_kept;
    } while (injection.seen >= injection.turn);
    assert_true(kept >= 6);
}

/* A failure may go unreported only where it changes nothing in the report. */
static void fail_each_under_report(const struct scene *scene, enum call call, const char *reason)
{
    struct injection count = {.calls = call};
    enum exit_code wanted_code = run(scene, &count);
    struct content wanted = printed;

    assert_int_not_equal(wanted_code, EXIT_TROUBLE);
    assert_true(count.seen > 0);
    for (unsigned turn = 1; turn <= count.seen; turn++) {
        enum exit_code code = run(scene, &(struct injection){.calls = call, .turn = turn});

        if (code == EXIT_TROUBLE) {
            assert_non_null(strstr(printed.bytes, reason));
        } else {
            assert_int_equal(code, wanted_code);
            assert_string_equal(printed.bytes, wanted.bytes);
        }
    }
}

static void no_failure_falsifies_a_report_in_any_format(void **state)
{
    static const char *const inputs[] = {"cdb-crlf/damaged.cdb",
                                         "cdb-out-of-order/damaged.cdb",
                                         "cdb-zeroed-entry/damaged.cdb",
                                         "nabladb-cut-entry/damaged.ndb",
                                         "nabladb-overwritten-crc/damaged.ndb",
                                         "cydb-cut-record/damaged.cydb",
                                         "cydb-index-disagrees/damaged.cydb",
                                         "dr4-zeroed-size/damaged.dr4",
                                         "dr4-cut-row/damaged.dr4"};
    static const struct scene reports[] = {{.command = "check " INPUT " --strict --report json"},
                                           {.command = "repair disk -j1 --dry-run --report json"}};

    (void)state;
    lay_out_disk();
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        char path[sizeof CASES + 64];

        (void)snprintf(path, sizeof path, CASES "%s", inputs[i]);

        struct content input = content_of(path);

        store(INPUT, "wb", input.bytes, input.size);
        for (size_t j = 0; j < sizeof reports / sizeof *reports; j++) {
            fail_each_under_report(&reports[j], CALL_ALLOCATE, "memory");
            fail_each_under_report(&reports[j], CALL_READ, "Input/output error");
        }
    }
    assert_int_equal(wipe("disk"), 1);
}

/* The preview of a repair, and the bytes under a finding, are extras. */
static void a_text_check_keeps_its_finding_or_names_the_failure(void **state)
{
    const struct scene scene = {.command = "check disk -j1"};
    struct injection count = {.calls = CALL_ALLOCATE | CALL_OPEN | CALL_READ};

    (void)state;
    lay_out_disk();
    assert_int_equal(run(&scene, &count), EXIT_DAMAGED);
    for (unsigned turn = 1; turn <= count.seen; turn++) {
        enum exit_code code = run(&scene, &(struct injection){.calls = count.calls, .turn = turn});

        assert_in_range(code, EXIT_DAMAGED, EXIT_TROUBLE);
        assert_non_null(
            strstr(printed.bytes, code == EXIT_TROUBLE ? "dbmend: " : INPUT ":0xc: error"));
    }
    assert_int_equal(wipe("disk"), 1);
}

static void send_kill(void)
{
    (void)raise(SIGKILL);
}

static void send_term(void)
{
    (void)raise(SIGTERM);
}

/* Returns the signal that ended the run, or 0. */
static int run_in_child(const struct scene *scene, struct injection injection)
{
    int status;

    lay_out_disk();

    pid_t child = fork();

    if (child == 0) {
        interrupt_catch();

        enum exit_code code = run(scene, &injection);

        interrupt_deliver();
        _exit((int)code);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) || WEXITSTATUS(status) == EXIT_CLEAN);
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

static void a_signal_at_each_step_leaves_all_or_nothing(void **state)
{
    (void)state;
    for (size_t i = 0; i < SCENES; i++) {
        struct injection injection = {.calls = CALL_ON_FILES, .turn = 1, .act = send_term};
        unsigned undone = 0;

        for (int end; (end = run_in_child(&scenes[i], injection)) != 0; injection.turn++) {
            assert_int_equal(end, SIGTERM);
            undone += !all_or_nothing(&scenes[i]);
        }
        assert_true(all_or_nothing(&scenes[i]));
        assert_true(undone >= 4);
    }
}

static void a_kill_at_each_step_in_place_keeps_the_original(void **state)
{
    (void)state;
    for (size_t i = 0; strcmp(scenes[i].result, INPUT) == 0; i++) {
        struct injection injection = {.calls = CALL_ON_FILES, .turn = 1, .act = send_kill};
        unsigned between = 0;

        for (int end; (end = run_in_child(&scenes[i], injection)) != 0; injection.turn++) {
            bool has_backup = access(BACKUP, F_OK) == 0;

            assert_int_equal(end, SIGKILL);
            assert_true(!has_backup || holds(BACKUP, &damaged));
            assert_true(holds(INPUT, &damaged) || (holds(INPUT, &mended) && has_backup));
            between += has_backup && holds(INPUT, &damaged);
            assert_int_equal(run(&scenes[i], &(struct injection){0}), EXIT_CLEAN);
            assert_true(holds(INPUT, &mended) && holds(BACKUP, &damaged));
            wipe("disk");
        }
        assert_true(all_or_nothing(&scenes[i]));
        assert_true(between > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_failed_call_leaves_all_or_nothing),
        cmocka_unit_test(an_overwritten_output_is_the_old_or_the_new),
        cmocka_unit_test(no_failure_falsifies_a_report_in_any_format),
        cmocka_unit_test(a_text_check_keeps_its_finding_or_names_the_failure),
        cmocka_unit_test(a_signal_at_each_step_leaves_all_or_nothing),
        cmocka_unit_test(a_kill_at_each_step_in_place_keeps_the_original),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
