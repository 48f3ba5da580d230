#include "cli/batch/hard_links.h"

#include <stdio.h>

#include "cli/batch/skips.h"
#include "cli/files/paths.h"
#include "cli/files/safe_file.h"

bool job_has_other_names(const struct job *job)
{
    return has_flag(job->run->arguments, FLAG_IN_PLACE) && job->run->is_many
           && job->input.status.st_nlink > 1;
}

static struct claim *claim_inode(struct claims *replaced, const struct stat *status)
{
    char key[64];

    (void)snprintf(key, sizeof key, "%jx/%jx", (uintmax_t)status->st_dev,
                   (uintmax_t)status->st_ino);
    return claim(replaced, key);
}

void note_replacement(struct claims *replaced, const struct job *job)
{
    struct claim *first = claim_inode(replaced, &job->input.status);

    if (first && !first->note)
        first->note = strdup(job->task.path);
}

/* It fails across mounts, and across folders in the first version of Landlock. */
static bool link_to_result(struct job *job, const char *result)
{
    struct safe_file file;
    struct stat original;

    /* An original must keep a name, and a copy its bytes. */
    if (fstat(job->input.fd, &original) != 0 || original.st_nlink < 2
        || reason_to_skip(job->run->arguments, last_name(job->task.path))
        || is_among_copies(job, job->task.path))
        return false;

    bool is_linked =
        safe_file_aim(&file, job->task.path, MAY_REPLACE) == 0
        && (has_flag(job->run->arguments, FLAG_DRY_RUN)
            || (input_verify_unchanged(&job->input) == 0 && safe_file_adopt(&file, result) == 0
                && safe_file_commit(&file) == 0));

    safe_file_close(&file);
    return is_linked;
}

bool follow_replacement(struct claims *replaced, struct job *job)
{
    const struct claim *first = claim_inode(replaced, &job->input.status);

    if (!first || !first->note || !link_to_result(job, first->note))
        return false;
    job_skip(job, "a hard link to an earlier file, whose result it shares");
    return true;
}
