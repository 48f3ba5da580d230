/* One run of the command, to its end or to the timeout. Only a runner calls this. */
#ifndef CLI_STRESS_PROCESS_H
#define CLI_STRESS_PROCESS_H

#include "cli/args/arguments.h"
#include "cli/stress/capture.h"

enum ending {
    ENDED_BY_EXIT,
    ENDED_BY_SIGNAL,
    ENDED_BY_TIMEOUT,
    ENDED_WITHOUT_INPUT, /* its file could not be written */
    ENDED_WITHOUT_START
};

struct run_result {
    enum ending ending;
    int number; /* the exit code, the signal or the error number */
    struct capture output;
    struct capture errors;
};

/* Blocks every signal for good, so that only SIGKILL can cut short the tidying after a run. */
void process_prepare(void);

/* Fills a zeroed result. The run is given up when `lifeline` can be read or is closed. Nothing that
 * it started is left afterwards. */
void process_run(const struct arguments *arguments, const char *input_path, int lifeline,
                 struct run_result *result);

#endif
