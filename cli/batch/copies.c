#include "cli/batch/copies.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/batch/idle_copy.h"
#include "cli/batch/job.h"
#include "cli/batch/linked_copies.h"
#include "cli/files/io.h"
#include "cli/files/paths.h"
#include "cli/text/escape.h"

/* Whether `path`, which need not exist yet, is the folder or lies under it. */
static bool lies_in(const char *path, const char *folder)
{
    char real[PATH_MAX];
    char parent[PATH_MAX];

    return is_folder(folder) && realpath(folder, real)
           && (leads_into(path, real)
               || (nearest_folder(path, parent) == 0 && leads_into(parent, real)));
}

static const char *objection_to(const struct run *run, const char *copy)
{
    const char *output = run->arguments->output;
    struct stat status;

    if (is_standard_stream(copy))
        return "a copy cannot be standard input; name a file";
    if (stat(copy, &status) != 0 || access(copy, S_ISDIR(status.st_mode) ? X_OK : R_OK) != 0)
        return error_text(errno);
    if (run->is_many && S_ISFIFO(status.st_mode))
        return "a pipe can serve as the copy of only one file";
    if (output && lies_in(output, copy))
        return "-o leads into this folder of copies, which is never written to";
    if (output && run->is_many && has_flag(run->arguments, FLAG_FORCE) && lies_in(copy, output))
        return "lies in the output folder, where --force could overwrite this copy";
    return NULL;
}

bool copies_are_usable(const struct run *run)
{
    const struct text_list *copies = &run->arguments->copies;

    for (size_t i = 0; i < copies->count; i++) {
        const char *objection = objection_to(run, copies->items[i]);

        if (objection) {
            complain(copies->items[i], "%s", objection);
            return false;
        }
    }
    return true;
}

/* In a folder, the file has the place that it would have under -o. */
int path_of_copy(const char *copy, const struct task *task, char path[PATH_MAX])
{
    bool is_tree = is_folder(copy);
    int length = snprintf(path, PATH_MAX, "%s%s%s", copy,
                          is_tree && copy[strlen(copy) - 1] != '/' ? "/" : "",
                          is_tree ? task->path + task->name_at : "");

    return length < 0 || length >= PATH_MAX ? ENAMETOOLONG : 0;
}

static int open_copy(struct job *job, const char *copy, char path[PATH_MAX])
{
    int error = path_of_copy(copy, &job->task, path);

    if (error)
        return error;
    return input_open(&job->copies.inputs[job->copies.open_count], path,
                      is_folder(copy) || job->run->is_many ? INPUT_REGULAR : INPUT_SEEK);
}

/* What stands in a folder of copies under the file's name may be anything. */
static bool is_absent(int error)
{
    return error == ENOENT || error == ENOTDIR || error == EISDIR || error == ERROR_NOT_REGULAR;
}

bool copies_open(struct job *job)
{
    const struct text_list *named = &job->run->arguments->copies;
    struct copies *copies = &job->copies;
    size_t last = named->count;

    copies->error = 0;
    for (size_t i = 0; i < named->count; i++) {
        int error = open_copy(job, named->items[i], copies->paths[i]);

        if (error && !is_folder(named->items[i]))
            return job_trouble(job, "%s: %s", copies->paths[i], error_text(error));
        if (is_absent(error)) {
            copies->reports[--last] = (struct copy_report){copies->paths[i], .is_missing = true};
        } else if (error) {
            copies->reports[--last] = (struct copy_report){.path = copies->paths[i]};
            copies->unopened = copies->paths[i];
            copies->error = error;
        } else {
            copies->reports[copies->open_count] = (struct copy_report){.path = copies->paths[i]};
            copies->sources[copies->open_count] = copies->inputs[copies->open_count].source;
            copies->open_count++;
        }
    }
    job->file.copies = copies->reports;
    job->file.copy_count = named->count;
    return job_survives(
        job, dbmend_options_set_copies(job->options, copies->sources, copies->open_count));
}

void copies_close(struct copies *copies)
{
    while (copies->open_count)
        input_close(&copies->inputs[--copies->open_count]);
}

const struct input *copies_failure(const struct copies *copies)
{
    for (size_t i = 0; i < copies->open_count; i++)
        if (copies->inputs[i].error)
            return &copies->inputs[i];
    return NULL;
}

static bool count_fix(void *context, const dbmend_fix *fix)
{
    struct copies *copies = context;

    if (fix->copy)
        copies->reports[fix->copy - 1].places++;
    return true;
}

bool copies_count(struct job *job)
{
    struct copies *copies = &job->copies;
    const dbmend_outcome *outcome = dbmend_plan_outcome(job->plan);

    if (copies->error && outcome->verdict != DBMEND_UNCHANGED)
        return job_trouble(job, "%s: %s", copies->unopened, error_text(copies->error));
    if (copies->open_count
        && !job_survives(job, dbmend_plan_walk(job->plan, count_fix, NULL, copies)))
        return false;
    for (size_t i = 0; i < copies->open_count; i++)
        if (!copies->reports[i].places)
            copies->reports[i].reason = why_copy_is_idle(&copies->inputs[i], &job->input, outcome);
    return true;
}

bool is_among_copies(const struct job *job, const char *path)
{
    const struct text_list *named = &job->run->arguments->copies;
    struct stat present;
    bool exists = stat(path, &present) == 0;

    for (size_t i = 0; exists && i < job->copies.open_count; i++)
        if (is_same_file(&present, &job->copies.inputs[i].status))
            return true;
    for (size_t i = 0; i < named->count; i++)
        if (lies_in(path, named->items[i]))
            return true;
    return is_linked_copy(job->linked_copies, path);
}
