#include "cli/batch/batch.h"
#include "cli/batch/budget.h"
#include "cli/io.h"

enum {
    /* A preview costs several checks, which nobody notices on a small file. */
    LARGEST_PREVIEW = 64 << 20
};

/* The findings stand without it, so a preview that fails is only left out. */
static void preview_repair(struct job *job)
{
    const struct reporter *reporter = chosen_reporter(job->run->arguments);

    if (!reporter || !reporter->previews_repair || !job->file.source
        || job->report->size > LARGEST_PREVIEW)
        return;
    job_reserve(job, share_for_repair);
    dbmend_options_on_finding(job->options, NULL, NULL);
    (void)dbmend_repair(job->file.source, job->options, &job->plan);
    job->file.plan = job->plan;
}

static void check_file(const void *context, struct job *job)
{
    (void)context;
    job_reserve(job, share_for_check);
    if (!job_survives(job, dbmend_check(job->input.source, job->options, &job->report)))
        return;
    job->file.report = job->report;
    /* A sound file that is read while its writer works can look damaged. */
    if (job->report->errors && input_verify_unchanged(&job->input) == ERROR_CHANGED) {
        job_trouble(job, "%s; check it again", error_text(ERROR_CHANGED));
    } else if (!job->report->format) {
        job_conclude(job, FILE_UNKNOWN);
    } else if (job->report->errors
               || (job->report->warnings && has_flag(job->run->arguments, FLAG_STRICT))) {
        job_conclude(job, FILE_DAMAGED);
        preview_repair(job);
    } else {
        job_conclude(job, FILE_VALID);
    }
}

static enum exit_code run_check(const struct arguments *arguments, struct output *out)
{
    struct run run = run_of(arguments, false);

    return run_batch(&run, check_file, NULL, out);
}

const struct command check_command = {
    .name = "check",
    .summary = "find the damage in files, folders or standard input",
    .usage = "PATH...",
    .about = "Reads each file to its end, and reports each damaged place. A PATH is a file,\n"
             "a folder, or - for standard input. In a folder, files with neither a known\n"
             "magic nor a known name are skipped, and links are not followed.\n\n"
             "Exit codes: 0 no errors; 1 errors (with --strict, warnings too) or no known\n"
             "format; 2 usage, I/O or a limit.\n",
    .examples = "  dbmend check config.ndb\n"
                "  dbmend check backups/ --report html > audit.html\n"
                "  gunzip < table.cydb.gz | dbmend check -\n"
                "  find . -name '*.dr4' -print0 | dbmend check --files-from - -0 --report json\n",
    .flags = BATCH_FLAGS,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run_check,
};
