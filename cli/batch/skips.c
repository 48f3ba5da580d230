#include "cli/batch/skips.h"

#include <ctype.h>
#include <fnmatch.h>

#include "cli/archives/kinds.h"
#include "cli/batch/job.h"

/* FILE.orig, FILE.orig.1 and so on, or the temporary file of a repair that was killed. */
static bool is_left_by_repair(const char *name)
{
    const char *dot = strrchr(name, '.');
    size_t length = strlen(name);

    if (dot && isdigit((unsigned char)dot[1]) && !dot[1 + strspn(dot + 1, "0123456789")])
        length = (size_t)(dot - name);
    return (length > 5 && strncmp(name + length - 5, ".orig", 5) == 0)
           || (name[0] == '.' && fnmatch(".dbmend-*.tmp", name, 0) == 0);
}

const char *reason_to_skip(const struct arguments *arguments, const char *name)
{
    /* An original must stay as it is, whatever --all says. */
    bool reads_all = has_flag(arguments, FLAG_ALL) && !has_flag(arguments, FLAG_IN_PLACE);

    return !reads_all && is_left_by_repair(name) ? "left by a repair" : NULL;
}

void job_skip(struct job *job, const char *reason)
{
    job->file.skip_reason = reason;
    job_conclude(job, FILE_SKIPPED);
}

bool job_met_archive(const struct job *job)
{
    const dbmend_report *report = job->file.report;

    return report && (report->skipped || report->errors)
           && !has_flag(job->run->arguments, FLAG_ARCHIVES)
           && (archive_kind_of(job->input.opening, job->input.opening_size) != NOT_ARCHIVE
               || (report->skipped && is_named_as_archive(job->input.path)));
}

void job_skip_unknown(struct job *job)
{
    const struct arguments *arguments = job->run->arguments;
    bool is_database = is_named_as_packed_database(job->input.path);

    if (has_flag(arguments, FLAG_ARCHIVES)
        && (is_database || is_named_as_archive(job->input.path))) {
        job_trouble(job, "it is named as an archive, but its start is damaged, or it is not gzip, "
                         "xz, zstd, bzip2, tar, zip or cpio");
        return;
    }
    job_skip(job, job->file.is_archive ? "an archive, which check --archives reads"
                                       : "neither a known magic nor a known name");
    if (is_database && has_flag(arguments, FLAG_STRICT)) {
        job->file.caveat = "a compressed database was passed over, which --strict does not allow; "
                           "check --archives reads it";
        job->exit_code = EXIT_DAMAGED;
    }
}
