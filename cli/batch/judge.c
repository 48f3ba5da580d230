#include "cli/batch/judge.h"

#include "cli/batch/budget.h"

enum {
    /* A preview costs several checks, which nobody notices on a small file. */
    LARGEST_PREVIEW = 64 << 20,
    /* Every other sector of such a file. Each takes time and memory. */
    MOST_PREVIEWED_RANGES = LARGEST_PREVIEW / 1024
};

/* The findings stand without it, so a preview that fails is only left out. */
static void preview_repair(struct job *job)
{
    const struct reporter *reporter = chosen_reporter(job->run->arguments);

    if (!reporter || !reporter->previews_repair || !job->file.source || job->report->skipped
        || job->report->size > LARGEST_PREVIEW || job->map.count > MOST_PREVIEWED_RANGES)
        return;
    job_reserve(job, share_for_repair);
    dbmend_options_on_finding(job->options, NULL, NULL);
    (void)dbmend_repair(job->file.source, job->options, &job->plan);
    /* That a file of no known format cannot be repaired is no news. */
    if (job->report->format || (job->plan && dbmend_plan_outcome(job->plan)->result))
        job->file.plan = job->plan;
}

void judge_file(struct job *job)
{
    if (!job_read(job, NULL))
        return;
    if (job_names_dump(job)) {
        job_conclude(job, FILE_UNKNOWN);
    } else if (!job->report->format) {
        job_conclude(job, FILE_UNKNOWN);
        preview_repair(job);
    } else if (job_found_fault(job)) {
        job_conclude(job, FILE_DAMAGED);
        preview_repair(job);
    } else {
        job_conclude(job, FILE_VALID);
    }
}
