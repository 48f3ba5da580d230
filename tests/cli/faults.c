/* Strikes each call that repair makes, in turn, and looks at what is left on the disk. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/interrupt.h"
#include "tests/cli/inject.h"

#define INPUT "disk/in/a"
#define BACKUP INPUT ".orig"
#define OUTPUT "disk/out/a"

struct content {
    char bytes[4096];
    size_t size; /* 0 if there is no such file */
};

struct scene {
    const char *command;
    const char *result; /* where it goes */
    bool is_plain_disk;
};

static const struct scene scenes[] = {
    {"repair " INPUT " --in-place", INPUT, false},
    {"repair " INPUT " --in-place --report json", INPUT, true},
    {"repair " INPUT " -o disk/out/ --report json", OUTPUT, false},
    {"repair disk/in/ -j1 -o disk/out", OUTPUT, true},
};

static struct content damaged;
static struct content mended;
static struct content printed;
static char folder[] = "dbmend-faults-XXXXXX";
static unsigned files_seen;

static struct content content_of(const char *path)
{
    struct content content = {.size = 0};
    FILE *file = fopen(path, "rb");

    if (file) {
        content.size = fread(content.bytes, 1, sizeof content.bytes - 1, file);
        assert_int_equal(fclose(file), 0);
    }
    return content;
}

static bool holds(const char *path, const struct content *wanted)
{
    struct content content = content_of(path);

    return content.size == wanted->size && memcmp(content.bytes, wanted->bytes, content.size) == 0;
}

static void store(const char *path, const char *mode, const char *bytes, size_t size)
{
    FILE *file = fopen(path, mode);

    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)place;
    files_seen += kind == FTW_F;
    return remove(path);
}

/* Returns how many files there were. */
static unsigned wipe(const char *path)
{
    files_seen = 0;
    assert_int_equal(nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
    return files_seen;
}

static void lay_out_disk(void)
{
    assert_int_equal(mkdir("disk", 0700), 0);
    assert_int_equal(mkdir("disk/in", 0700), 0);
    store(INPUT, "wb", damaged.bytes, damaged.size);
}

static enum exit_code run(const struct scene *scene, struct injection *injection)
{
    char line[128];
    char *words[16] = {NULL};
    int count = 0;
    int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    int log = open("printed", O_WRONLY | O_CREAT | O_TRUNC, 0600);

    (void)snprintf(line, sizeof line, "dbmend %s", scene->command);
    for (char *word = strtok(line, " "); word; word = strtok(NULL, " "))
        words[count++] = word;
    injection->is_plain_disk = scene->is_plain_disk;
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    inject(injection);

    enum exit_code code = run_command_line(count, words);

    inject(NULL);
    dup2(saved[0], STDOUT_FILENO);
    dup2(saved[1], STDERR_FILENO);
    /* The next descriptor is free again only if the run closed its own. */
    assert_int_equal(close(log + 1), -1);
    close(log);
    close(saved[0]);
    close(saved[1]);
    printed = content_of("printed");
    return code;
}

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
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
        for (size_t j = 0; j < sizeof faults / sizeof *faults; j++) {
            fail_each(&scenes[i], faults[j].call, false, faults[j].reason);
            fail_each(&scenes[i], faults[j].call, true, faults[j].reason);
        }
    }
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
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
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
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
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
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
        struct injection injection = {.calls = CALL_SYNC, .turn = 1, .act = take_output};

        if (strcmp(scenes[i].result, OUTPUT) != 0)
            continue;
        lay_out_disk();
        assert_int_equal(run(&scenes[i], &injection), EXIT_TROUBLE);
        assert_true(holds(OUTPUT, &damaged));
        assert_int_equal(wipe("disk"), 2);
    }
}

static int enter_folder(void **state)
{
    (void)state;
    damaged = content_of(DBMEND_SOURCE_DIR "/tests/cli/cases/nabladb-changed-byte/damaged.ndb");
    mended = content_of(DBMEND_SOURCE_DIR "/tests/cli/valid/host.ndb");
    /* A descriptor that the test runner left open would look like a leak. */
    for (int fd = STDERR_FILENO + 1; fd < 64; fd++)
        close(fd);
    return damaged.size && mended.size && mkdtemp(folder) ? chdir(folder) : -1;
}

static int leave_folder(void **state)
{
    (void)state;
    assert_int_equal(chdir(".."), 0);
    wipe(folder);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_failed_call_leaves_all_or_nothing),
        cmocka_unit_test(a_signal_at_each_step_leaves_all_or_nothing),
        cmocka_unit_test(a_kill_at_each_step_in_place_keeps_the_original),
        cmocka_unit_test(an_input_that_changes_is_left_alone),
        cmocka_unit_test(an_output_that_appears_meanwhile_is_left_alone),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
