#include "cli/batch/job.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "cli/batch/budget.h"
#include "cli/batch/skips.h"
#include "cli/dump/recognise.h"
#include "cli/files/io.h"
#include "cli/mapfile/load.h"

enum {
    LARGE_FILE = 8 << 20
};

/* One large file at a time gets every thread, or N workers would start N times N of them. */
static atomic_flag threads_are_lent = ATOMIC_FLAG_INIT;

static int open_input(struct job *job)
{
    const struct task *task = &job->task;
    bool needs_size = job->run->is_repair || job->run->arguments->mapfile;
    unsigned needs = needs_of_task(task) | (needs_size ? INPUT_SEEK : INPUT_HOLD)
                     | (has_flag(job->run->arguments, FLAG_IN_PLACE) ? INPUT_REGULAR : 0);

    return task->unpacker
               ? input_open_supplied(&job->input, task->member.name, unpacker_read, task->unpacker)
               : input_open(&job->input, task->path, needs);
}

static void set_options(struct job *job)
{
    bool may_skip = job->task.origin == ORIGIN_FOUND && !has_flag(job->run->arguments, FLAG_ALL);

    input_lend(&job->input, job->options);
    dbmend_options_on_finding(job->options, findings_add, &job->findings);
    (void)dbmend_options_set(job->options, DBMEND_OPTION_KNOWN_ONLY, may_skip);
    (void)dbmend_options_set_unread(job->options, job->map.unread, job->map.count);
}

static bool load_map(struct job *job)
{
    const char *path = job->run->arguments->mapfile;
    uint64_t size = dbmend_source_size(job->input.source);

    if (!mapfile_load(&job->map, path, size))
        return job_trouble(job, "%s: %s", path, job->map.error);
    mapfile_warn_if_short(&job->map, path, size);
    job->file.mapfile = path;
    return true;
}

/* As a linker names a member of a library. */
static void label_member(struct job *job)
{
    (void)snprintf(job->label, sizeof job->label, "%s(%s)", job->task.path, job->task.member.path);
    job->file.path = job->label;
    job->file.archive = job->task.path;
    job->file.member = job->task.member.path;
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

static void begin_job(struct job *job, uint64_t number)
{
    job->input.source = NULL;
    job->map = (struct mapfile){0};
    job->copies.open_count = 0;
    job->report = NULL;
    job->plan = NULL;
    job->has_all_threads = false;
    job->share = 0;
    job->exit_code = EXIT_CLEAN;
    job->file =
        (struct file_report){.path = job->task.path, .number = number, .findings = &job->findings};
    findings_open(&job->findings, job->run->arguments->max_findings);
    job->options = options_from_arguments(job->run->arguments);
}

bool job_open(struct job *job, uint64_t number)
{
    int error = job->task.error;

    begin_job(job, number);
    if (job->task.unpacker && *job->task.member.path)
        label_member(job);
    if (job->task.unpacker && *job->task.member.failure)
        return job_trouble(job, "%s", job->task.member.failure);
    if (!error && job->task.skip_reason) {
        job_skip(job, job->task.skip_reason);
        return false;
    }
    if (!error)
        error = job->options ? open_input(job) : ENOMEM;
    if (error)
        return job_trouble(job, "%s", input_error_text(&job->input, error));
    job->file.is_piped = is_standard_stream(job->task.path) || !S_ISREG(job->input.status.st_mode);
    if (job->run->arguments->mapfile && !load_map(job))
        return false;
    set_options(job);
    return true;
}

bool job_open_find(struct job *job, uint64_t number, const struct input *image,
                   const struct mapfile *map, const dbmend_find *find, const char *name)
{
    job->task.origin = ORIGIN_NAMED;
    (void)snprintf(job->task.path, sizeof job->task.path, "%s", image->path);
    (void)snprintf(job->task.member.path, sizeof job->task.member.path, "%s", name);
    begin_job(job, number);
    label_member(job);
    job->file.image = image->path;
    job->file.offset = find->offset;

    dbmend_range bytes = {find->offset, find->length};
    int error = job->options && mapfile_cut(&job->map, map, bytes)
                    ? input_open_part(&job->input, image, bytes)
                    : ENOMEM;

    if (error)
        return job_trouble(job, "%s", error_text(error));
    set_options(job);
    /* As a later check would take it from the name of the saved file. */
    dbmend_options_set_file_name(job->options, name);
    return true;
}

static void forget_reading(struct job *job)
{
    dbmend_plan_free(job->plan);
    dbmend_report_free(job->report);
    findings_close(&job->findings);
    job->plan = NULL;
    job->report = NULL;
    job->file.report = NULL;
    job->file.source = NULL;
    findings_open(&job->findings, job->run->arguments->max_findings);
}

void job_close(struct job *job)
{
    forget_reading(job);
    dbmend_options_free(job->options);
    if (job->input.source)
        input_close(&job->input);
    copies_close(&job->copies);
    mapfile_free(&job->map);
    give_back(job);
}

static dbmend_status read_once(struct job *job)
{
    const dbmend_source *source = job->input.source;

    job_reserve(job, job->run->is_repair ? share_for_repair : share_for_check);

    dbmend_status status = job->run->is_repair ? dbmend_repair(source, job->options, &job->plan)
                                               : dbmend_check(source, job->options, &job->report);

    job->file.source = job->input.is_stream ? NULL : source;
    job->file.report = job->plan ? dbmend_plan_outcome(job->plan)->input : job->report;
    return status;
}

bool job_found_fault(const struct job *job)
{
    const dbmend_report *report = job->file.report;

    return report
           && (report->errors || (report->warnings && has_flag(job->run->arguments, FLAG_STRICT)));
}

bool job_read(struct job *job, const struct input *reference)
{
    dbmend_status status = read_once(job);

    while (input_was_changing(&job->input, status, job_found_fault(job))) {
        forget_reading(job);

        int error = input_reopen(&job->input);

        if (error)
            return job_trouble(job, "%s", error_text(error));
        status = read_once(job);
    }

    const struct input *other =
        reference && reference->error ? reference : copies_failure(&job->copies);

    if (status == DBMEND_READ_FAILED && !job->input.error && other)
        return job_trouble(job, "%s: %s", other->path, error_text(other->error));
    if (!job_survives(job, status))
        return false;
    job->file.is_archive = job_met_archive(job);
    if (job->file.report->skipped)
        job_skip_unknown(job);
    return !job->file.report->skipped;
}

bool job_survives(struct job *job, dbmend_status status)
{
    if (job->findings.held.error)
        return job_trouble(job, "cannot keep its findings, in memory or in a temporary file: %s",
                           error_text(job->findings.held.error));
    return status == DBMEND_OK || job_trouble(job, "%s", input_failure(&job->input, status));
}

bool job_names_dump(struct job *job)
{
    const dbmend_report *report = job->file.report;
    const struct dump_kind *kind = report->errors && !report->records && job->file.source
                                       ? recognise_dump(job->file.source)
                                       : NULL;
    size_t code = 0;

    if (!kind)
        return false;
    while (strcmp(dbmend_code_at(code)->name, "file.unknown-format") != 0)
        code++;
    findings_close(&job->findings);
    findings_open(&job->findings, 1);
    (void)findings_add(
        &job->findings,
        &(dbmend_finding){.code = dbmend_code_at(code), .where = "file", .message = kind->what});
    job->report_of_dump = (dbmend_report){.dialect = "", .size = report->size, .errors = 1};
    job->file.report = &job->report_of_dump;
    job->file.help = kind->help;
    return true;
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
