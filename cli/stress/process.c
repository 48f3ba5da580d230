#include "cli/stress/process.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cli/files/io.h"
#include "cli/linux/descendants.h"
#include "cli/linux/extensions.h"
#include "cli/stress/program.h"

enum {
    READ_SIZE = 64 << 10,
    /* Enough to empty a pipe. There is a limit since it may have been handed to a stranger. */
    LAST_READS = 64
};

enum pipe_use {
    FOR_OUTPUT,
    FOR_ERRORS,
    FOR_START, /* carries an error number, or is closed by the start */
    PIPES
};

struct process {
    pid_t id;
    int pipes[PIPES][2];
    struct run_result *result;
};

static void end_the_wait(int number)
{
    (void)number;
}

void process_prepare(void)
{
    sigset_t all;

    (void)sigfillset(&all);
    (void)sigprocmask(SIG_SETMASK, &all, NULL);
    (void)sigaction(SIGCHLD, &(struct sigaction){.sa_handler = end_the_wait}, NULL);
    adopt_descendants();
}

/* Returns only with an error number. */
static int become_command(const struct process *process, char *const *program, const char *path)
{
    int input = open(takes_a_path(program) ? "/dev/null" : path, O_RDONLY | O_CLOEXEC);
    sigset_t none;

    if (input < 0 || setpgid(0, 0) != 0 || dup2(input, STDIN_FILENO) < 0
        || dup2(process->pipes[FOR_OUTPUT][1], STDOUT_FILENO) < 0
        || dup2(process->pipes[FOR_ERRORS][1], STDERR_FILENO) < 0)
        return errno;
    /* Hundreds of crashes would fill the disk with core files. */
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    (void)signal(SIGXFSZ, SIG_DFL);
    (void)sigemptyset(&none);
    (void)sigprocmask(SIG_SETMASK, &none, NULL);
    return execute_program(program, path);
}

static int start(struct process *process, char *const *program, const char *path)
{
    pid_t parent = getpid();
    int error = 0;
    size_t got;

    for (int i = 0; i < PIPES; i++)
        if (open_private_pipe(process->pipes[i]) != 0)
            return errno;
    process->id = fork();
    if (process->id < 0)
        return errno;
    if (process->id == 0) {
        die_with_parent(parent);
        error = become_command(process, program, path);
        (void)write_all(process->pipes[FOR_START][1], &error, sizeof error);
        _exit(EXIT_FAILURE);
    }
    for (int i = 0; i < PIPES; i++)
        close_if_open(&process->pipes[i][1]);
    (void)read_some(process->pipes[FOR_START][0], &error, sizeof error, &got);
    for (int i = FOR_OUTPUT; i <= FOR_ERRORS; i++)
        (void)fcntl(process->pipes[i][0], F_SETFL, O_NONBLOCK);
    return error;
}

/* False if neither pipe held anything. */
static bool read_pipes(struct process *process)
{
    struct capture *captures[] = {&process->result->output, &process->result->errors};
    char bytes[READ_SIZE];
    bool has_read = false;

    for (int i = FOR_OUTPUT; i <= FOR_ERRORS; i++) {
        int *fd = &process->pipes[i][0];
        ssize_t count = *fd < 0 ? 0 : read(*fd, bytes, sizeof bytes);

        if (count == 0)
            close_if_open(fd);
        if (count > 0) {
            capture_add(captures[i], bytes, (size_t)count);
            has_read = true;
        }
    }
    return has_read;
}

/* It is not reaped yet, so that its number still names its group. */
static bool has_ended(const struct process *process)
{
    siginfo_t end = {0};

    if (waitid(P_PID, (id_t)process->id, &end, WEXITED | WNOHANG | WNOWAIT) != 0 || !end.si_pid)
        return false;
    process->result->ending = end.si_code == CLD_EXITED ? ENDED_BY_EXIT : ENDED_BY_SIGNAL;
    process->result->number = end.si_status;
    return true;
}

static int64_t milliseconds_now(void)
{
    struct timespec now;

    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* The end of the pipes says nothing: the command may close them, and its children may keep them. */
static void watch(struct process *process, uint64_t timeout, int lifeline)
{
    int64_t deadline = milliseconds_now() + (int64_t)timeout;
    sigset_t all_but_child;

    (void)sigfillset(&all_but_child);
    (void)sigdelset(&all_but_child, SIGCHLD);
    process->result->ending = ENDED_BY_TIMEOUT;
    for (int64_t left; !has_ended(process) && (left = deadline - milliseconds_now()) > 0;) {
        struct pollfd waits[] = {{lifeline, POLLIN, 0},
                                 {process->pipes[FOR_OUTPUT][0], POLLIN, 0},
                                 {process->pipes[FOR_ERRORS][0], POLLIN, 0}};
        struct timespec time = {(time_t)(left / 1000), (long)(left % 1000) * 1000000};

        if (poll_with_mask(waits, sizeof waits / sizeof *waits, &time, &all_but_child) > 0
            && waits[0].revents)
            return;
        (void)read_pipes(process);
    }
}

void process_run(const struct arguments *arguments, const char *input_path, int lifeline,
                 struct run_result *result)
{
    struct process process = {.pipes = {{-1, -1}, {-1, -1}, {-1, -1}}, .result = result};

    result->ending = ENDED_WITHOUT_START;
    result->number = start(&process, arguments->program, input_path);
    if (!result->number) {
        watch(&process, arguments->timeout, lifeline);
        (void)kill(-process.id, SIGKILL);
        (void)kill(process.id, SIGKILL);
    }
    end_descendants();
    for (int i = 0; i < LAST_READS && result->ending != ENDED_WITHOUT_START; i++)
        if (!read_pipes(&process))
            break;
    for (int i = 0; i < PIPES; i++) {
        close_if_open(&process.pipes[i][0]);
        close_if_open(&process.pipes[i][1]);
    }
    capture_hide_path(&result->output, input_path);
    capture_hide_path(&result->errors, input_path);
}
