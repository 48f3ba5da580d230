/* One file on its way through check, repair or carve. */
#ifndef CLI_BATCH_JOB_H
#define CLI_BATCH_JOB_H

#include <dbmend/carve.h>

#include "cli/args/command.h"
#include "cli/batch/copies.h"
#include "cli/batch/task_queue.h"
#include "cli/files/input.h"
#include "cli/mapfile/mapfile.h"
#include "cli/reports/report.h"

struct job {
    const struct run *run;
    const struct claims *linked_copies;
    struct task task;
    struct input input;
    struct mapfile map;
    struct copies copies;
    dbmend_options *options;
    struct findings findings;
    dbmend_report *report;
    dbmend_report report_of_dump;
    dbmend_plan *plan;
    bool has_all_threads;
    size_t share; /* of the budget */
    struct file_report file;
    enum exit_code exit_code;
    char output[PATH_MAX];
    char backup[PATH_MAX];
    char map_path[PATH_MAX];      /* beside the file */
    char label[2 * PATH_MAX + 2]; /* of a member */
    char error[PATH_MAX + 256];
};

/* Fills in a job whose `run` and `task` are set. Call job_close either way. */
bool job_open(struct job *job, uint64_t number);
void job_close(struct job *job);

/* The same for a part of an image with this map, which goes by `name` until it is saved. Only the
 * job's `run` is set. */
bool job_open_find(struct job *job, uint64_t number, const struct input *image,
                   const struct mapfile *map, const dbmend_find *find, const char *name);

/* Waits for the memory that the next library call may take, in place of any reserved before. */
void job_reserve(struct job *job, size_t (*share_for)(uint64_t size));

/* Checks the file, or plans its repair, again if a writer got in the way; and sets `file.report`.
 * False if that concludes the job: it is in trouble, or the file is skipped. */
bool job_read(struct job *job, const struct input *reference);

/* Errors, or under --strict warnings. */
bool job_found_fault(const struct job *job);

/* Whether a library call went well. If not, the job is in trouble. */
bool job_survives(struct job *job, dbmend_status status);

/* Whether a file with errors is the text that dump prints. If so, that becomes its one finding,
 * whatever its name or --format made of it. */
bool job_names_dump(struct job *job);

void job_conclude(struct job *job, enum file_status status);

/* An operational error: exit code 2, and a message on standard error. Returns false. */
__attribute__((format(printf, 2, 3))) bool job_trouble(struct job *job, const char *format, ...);

#endif
