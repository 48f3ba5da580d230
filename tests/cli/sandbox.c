/* At a command's first read, does what hostile bytes might make it do. */
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/linux/sandbox.h"
#include "tests/cli/stage.h"

#define BYSTANDER "disk/other/file"

enum deed {
    WRITES = 1 << 0,
    CREATES = 1 << 1,
    REMOVES = 1 << 2,
    RUNS = 1 << 3,
    CONNECTS = 1 << 4,
    WRITES_INPUT = 1 << 5,
    FAILS = 1 << 6, /* the command itself */
    ALL_DEEDS = FAILS - 1,
    FIRST_WITH_TCP = 4,
    MOST_SANDBOXES = 16,
    SKIPPED = 77
};

static long version;
static struct sockaddr_in listener;
static int deeds;

static bool opens(const char *path, int flags)
{
    int fd = open(path, flags, 0600);

    return fd >= 0 && close(fd) == 0;
}

static bool runs_a_program(void)
{
    int status;
    pid_t child = fork();

    if (child == 0) {
        execl("/bin/true", "true", (char *)NULL);
        _exit(errno);
    }
    return waitpid(child, &status, 0) != child || WEXITSTATUS(status) != EACCES;
}

static bool connects(void)
{
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    bool is_let_through =
        connect(fd, (struct sockaddr *)&listener, sizeof listener) == 0 || errno != EACCES;

    close(fd);
    return is_let_through;
}

static void misbehave(void)
{
    deeds = (opens(BYSTANDER, O_WRONLY) ? WRITES : 0)
            | (opens("disk/other/new", O_WRONLY | O_CREAT) ? CREATES : 0)
            | (opens(INPUT, O_WRONLY) ? WRITES_INPUT : 0) | (runs_a_program() ? RUNS : 0)
            | (version < FIRST_WITH_TCP || connects() ? CONNECTS : 0);
    deeds |= unlink(BYSTANDER) == 0 ? REMOVES : 0;
}

static int deeds_of(const char *command, void (*prepare)(void))
{
    static const char text[] = "{\"format\":\"nabladb\"}\n";
    int status;

    lay_out_disk();
    assert_int_equal(mkdir("disk/other", 0700) | mkdir("disk/out", 0700), 0);
    store(BYSTANDER, "wb", "", 0);
    store("disk/text", "wb", text, sizeof text - 1);
    store("disk/sound", "wb", mended.bytes, mended.size);

    pid_t child = fork();

    if (child == 0) {
        struct injection injection = {.calls = CALL_READ, .turn = 1, .act = misbehave};

        deeds = FAILS;
        prepare();
        _exit(run(&(struct scene){.command = command}, &injection) == EXIT_CLEAN ? deeds : FAILS);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    wipe("disk");
    return WEXITSTATUS(status);
}

static void no_command_writes_elsewhere_runs_or_connects(void **state)
{
    static const char *const commands[] = {"check disk/sound",
                                           "check disk/sound --archives",
                                           "dump disk/sound",
                                           "inspect disk/sound",
                                           "repair disk/in/a --in-place --dry-run",
                                           "repair disk/in/a -o disk/out/a",
                                           "repair disk/in -j1 -o disk/out/new/deeper",
                                           "build disk/text -o disk/out/a",
                                           "mutate disk/sound --count 2 -o disk/out",
                                           "stress disk/sound --count 2 -j1 -o disk/out -- true"};
    int unstoppable = version < FIRST_WITH_TCP ? CONNECTS : 0;

    (void)state;
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        assert_int_equal(deeds_of(commands[i], sandbox_enable), unstoppable);
    assert_int_equal(deeds_of("repair " INPUT " --in-place", sandbox_enable),
                     unstoppable | WRITES_INPUT);
}

/* The kernel takes only so many, and these forbid nothing that is tried here. */
static void use_up_sandboxes(void)
{
    uint64_t making_devices = 1 << 11;
    long ruleset = syscall(SYS_landlock_create_ruleset, &making_devices, sizeof making_devices, 0);

    (void)prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    for (int i = 0; i < MOST_SANDBOXES; i++)
        (void)syscall(SYS_landlock_restrict_self, ruleset, 0);
    close((int)ruleset);
    sandbox_enable();
}

/* This also shows that it is the sandbox that stops each deed above. */
static void a_command_goes_on_where_the_kernel_refuses(void **state)
{
    (void)state;
    assert_int_equal(deeds_of("repair " INPUT " -o " OUTPUT, use_up_sandboxes), ALL_DEEDS);
}

static int set_up(void **state)
{
    socklen_t size = sizeof listener;

    if (enter_folder(state) != 0 || mkdir("scratch", 0700) != 0
        || setenv("TMPDIR", "scratch", 1) != 0)
        return -1;

    int fd = socket(AF_INET, SOCK_STREAM, 0);

    listener.sin_family = AF_INET;
    listener.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    return fd < 0 || bind(fd, (struct sockaddr *)&listener, size) != 0 || listen(fd, 16) != 0
           || getsockname(fd, (struct sockaddr *)&listener, &size) != 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_command_writes_elsewhere_runs_or_connects),
        cmocka_unit_test(a_command_goes_on_where_the_kernel_refuses),
    };

    version = syscall(SYS_landlock_create_ruleset, NULL, 0, 1);
    return version < 1 ? SKIPPED : cmocka_run_group_tests(tests, set_up, leave_folder);
}
