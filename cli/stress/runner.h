/* A runner is a process that runs the command on each input that it is sent. It is forked before
 * the sandbox closes, so the command is not confined, while the process that reads databases is.
 * It has a session of its own, and ends when its socket does, so it outlasts even a SIGKILL of that
 * process for long enough to end what the command started. */
#ifndef CLI_STRESS_RUNNER_H
#define CLI_STRESS_RUNNER_H

#include <sys/types.h>

#include "cli/args/flags.h"
#include "cli/stress/process.h"

struct runner {
    pid_t id;
    int socket;
};

struct runners {
    struct runner items[MOST_JOBS];
    size_t count;
};

/* Starts as many as -j and --count call for. Call it before any thread starts. Returns 0 or an
 * error number; stop them either way. */
int runners_start(struct runners *runners, const struct arguments *arguments);

/* Returns when they, and all that they started, are gone. */
void runners_stop(struct runners *runners);

/* Has the command run on a file with these bytes. False if the runner is gone, or on a signal. */
bool runner_run(const struct runner *runner, const void *data, size_t size, const char *extension,
                struct run_result *result);

#endif
