#include "cli/batch/job.h"

#include <errno.h>
#include <stdarg.h>

#include "cli/batch/budget.h"
#include "cli/io.h"

enum {
    LARGE_FILE = 8 << 20
};

/* One large file at a time gets every thread, or N workers would start N times N of them. */
static atomic_flag threads_are_lent = ATOMIC_FLAG_INIT;

static unsigned needs_of(const struct job *job)
{
    unsigned needs = job->run->is_repair ? INPUT_SEEK : INPUT_HOLD;

    if (job->task.origin != ORIGIN_NAMED || has_flag(job->run->arguments, FLAG_IN_PLACE))
        needs |= INPUT_REGULAR;
    return job->task.origin == ORIGIN_FOUND ? needs | INPUT_FOUND : needs;
}

static void set_options(struct job *job)
{
    input_lend(&job->input, job->options);
    dbmend_options_on_finding(job->options, findings_add, &job->findings);
    (void)dbmend_options_set(job->options, DBMEND_OPTION_KNOWN_ONLY,
                             job->task.origin == ORIGIN_FOUND);
}

static void give_back(struct job *job)
{
    if (job->has_all_threads)
        atomic_flag_clear(&threads_are_lent);
    if (job->share)
        budget_return(job->share);
}

void job_reserve(struct job *job, size_t (*share_for)(uint64_t size))
{
    /* A pipe must not wait: its writer may also feed the pipe that it would wait for. */
    if (job->input.is_stream)
        return;

    uint64_t size = dbmend_source_size(job->input.source);

    give_back(job);
    job->share = share_for(size);
    budget_take(job->share);
    job->has_all_threads = size >= LARGE_FILE && !atomic_flag_test_and_set(&threads_are_lent);
    (void)dbmend_options_set(job->options, DBMEND_OPTION_THREADS,
                             job->has_all_threads ? thread_count(job->run->arguments) : 1);
}

bool job_open(struct job *job, uint64_t number)
{
    int error = job->task.error;

    job->input.source = NULL;
    job->report = NULL;
    job->plan = NULL;
    job->has_all_threads = false;
    job->share = 0;
    job->exit_code = EXIT_CLEAN;
    job->file =
        (struct file_report){.path = job->task.path, .number = number, .findings = &job->findings};
    findings_open(&job->findings, job->run->arguments->max_findings);
    job->options = options_from_arguments(job->run->arguments);
    if (!error)
        error = job->options ? input_open(&job->input, job->task.path, needs_of(job)) : ENOMEM;
    if (error)
        return job_trouble(job, "%s", error_text(error));
    job->file.source = job->input.is_stream ? NULL : job->input.source;
    job->file.is_piped = is_standard_stream(job->task.path) || !S_ISREG(job->input.status.st_mode);
    set_options(job);
    return true;
}

void job_close(struct job *job)
{
    dbmend_plan_free(job->plan);
    dbmend_report_free(job->report);
    dbmend_options_free(job->options);
    findings_close(&job->findings);
    if (job->input.source)
        input_close(&job->input);
    give_back(job);
}

bool job_survives(struct job *job, dbmend_status status)
{
    if (job->findings.held.error)
        return job_trouble(job, "cannot keep its findings, in memory or in a temporary file: %s",
                           error_text(job->findings.held.error));
    return status == DBMEND_OK || job_trouble(job, "%s", input_failure(&job->input, status));
}

void job_conclude(struct job *job, enum file_status status)
{
    static const enum exit_code codes[FILE_STATUSES] = {[FILE_DAMAGED] = EXIT_DAMAGED,
                                                        [FILE_UNKNOWN] = EXIT_DAMAGED,
                                                        [FILE_SALVAGED] = EXIT_SALVAGED,
                                                        [FILE_FAILED] = EXIT_DAMAGED};

    job->file.status = status;
    job->exit_code = codes[status];
}

bool job_trouble(struct job *job, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    (void)vsnprintf(job->error, sizeof job->error, format, values);
    va_end(values);
    job->file.error = job->error;
    job->file.is_trouble = true;
    job->file.status = job->run->is_repair ? FILE_FAILED : FILE_UNREADABLE;
    job->exit_code = EXIT_TROUBLE;
    return false;
}
