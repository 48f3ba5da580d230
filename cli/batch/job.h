/* One file on its way through check or repair. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "cli/batch/walk.h"
#include "cli/command.h"
#include "cli/input.h"
#include "cli/report.h"

struct job {
    const struct run *run;
    struct task task;
    struct input input;
    dbmend_options *options;
    struct findings findings;
    dbmend_report *report;
    dbmend_plan *plan;
    bool has_all_threads;
    size_t share; /* of the budget */
    struct file_report file;
    enum exit_code exit_code;
    char output[PATH_MAX];
    char backup[PATH_MAX];
    char error[PATH_MAX + 256];
};

/* Fills in a job whose `run` and `task` are set. Call job_close either way. */
bool job_open(struct job *job, uint64_t number);
void job_close(struct job *job);

/* Waits for the memory that the next library call may take, in place of any reserved before. */
void job_reserve(struct job *job, size_t (*share_for)(uint64_t size));

/* Whether a library call went well. If not, the job is in trouble. */
bool job_survives(struct job *job, dbmend_status status);

void job_conclude(struct job *job, enum file_status status);

/* An operational error: exit code 2, and a message on standard error. Returns false. */
__attribute__((format(printf, 2, 3))) bool job_trouble(struct job *job, const char *format, ...);

#endif
