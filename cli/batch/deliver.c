#include "cli/batch/deliver.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/files/folders.h"
#include "cli/files/io.h"
#include "cli/files/obstacles.h"
#include "cli/files/paths.h"
#include "cli/files/safe_file.h"
#include "cli/linux/file_calls.h"

#define OTHER_LINKS "warning: its other hard links still name the damaged original"

static bool cannot_write(struct job *job, const char *path, int error)
{
    if (error == EEXIST)
        return job_trouble(job, "%s exists already; --force overwrites it", path);
    return job_trouble(job, "cannot write %s: %s", path, error_text(error));
}

/* Whether a link among the folders of `path` leads out of the output folder, and so the sandbox. */
static bool strays(const char *path, const char *output)
{
    char real_folder[PATH_MAX];
    char parent[PATH_MAX];

    return realpath(output, real_folder) && nearest_folder(path, parent) == 0
           && !leads_into(parent, real_folder);
}

/* What helps a repair is as safe from it as its input. */
static bool spares_helpers(struct job *job, const char *path)
{
    const char *mapfile = job->run->arguments->mapfile;
    struct stat present;
    struct stat map;

    if (is_among_copies(job, path))
        return job_trouble(job, "%s is a copy of --fill-from, which is never written to", path);
    if (mapfile && stat(mapfile, &map) == 0 && stat(path, &present) == 0
        && is_same_file(&present, &map))
        return job_trouble(job, "%s is the map, which is never overwritten", path);
    return true;
}

static bool may_write_output(const struct destination *destination, struct job *job)
{
    struct stat present;

    if (job->task.is_name_taken)
        return job_trouble(job, "%s is meant for an earlier file of the same name", job->output);
    if (job->run->is_many && strays(job->output, job->run->arguments->output))
        return job_trouble(job, "%s lies behind a link that leaves the output folder", job->output);
    /* It could lead to any of the other inputs. */
    if (job->run->is_many && lstat(job->output, &present) == 0 && S_ISLNK(present.st_mode))
        return job_trouble(job, "%s is a link, which is not followed for several files",
                           job->output);
    if (!spares_helpers(job, job->output))
        return false;
    if (stat(job->output, &present) != 0)
        return errno == ENOENT || cannot_write(job, job->output, errno);
    if (is_same_file(&present, &job->input.status))
        return job_trouble(job,
                           "%s is the input itself; --in-place replaces it and keeps the original",
                           job->output);
    if (destination->reference.source && is_same_file(&present, &destination->reference.status))
        return job_trouble(job, "%s is the reference, which is never overwritten", job->output);
    if (!S_ISREG(present.st_mode))
        return cannot_write(job, job->output, ERROR_NOT_REGULAR);
    return has_flag(job->run->arguments, FLAG_FORCE) || cannot_write(job, job->output, EEXIST);
}

bool choose_output(const struct destination *destination, struct job *job)
{
    const char *output = job->run->arguments->output;
    const char *name = destination->is_folder ? job->task.path + job->task.name_at : "";

    if (!output)
        return true;
    if (destination->is_folder && is_standard_stream(job->task.path))
        return job_trouble(job, "standard input has no name to take into a folder; use -o FILE");

    bool needs_slash = destination->is_folder && output[strlen(output) - 1] != '/';
    int length =
        snprintf(job->output, sizeof job->output, "%s%s%s", output, needs_slash ? "/" : "", name);

    if (length < 0 || (size_t)length >= sizeof job->output)
        return cannot_write(job, output, ENAMETOOLONG);
    return may_write_output(destination, job);
}

static bool is_sparse(const struct job *job)
{
    return S_ISREG(job->input.status.st_mode) && input_has_holes(&job->input);
}

/* Creates `file` in the likeness of the input, and fills it from `source`. */
static bool write_copy(struct job *job, struct safe_file *file, const dbmend_source *source)
{
    struct model model = input_model(&job->input);
    bool keeps_holes = is_sparse(job);
    uint64_t size = dbmend_source_size(source);
    uint64_t hole = 0;
    char buffer[64 << 10];
    int error =
        safe_file_create(file, S_ISREG(model.status.st_mode) ? &model : NULL, USUAL_FILE_MODE);

    for (uint64_t at = 0; !error && at < size; at += sizeof buffer) {
        size_t count = size - at < sizeof buffer ? (size_t)(size - at) : sizeof buffer;

        if (!job_survives(job, dbmend_source_read(source, at, buffer, count)))
            return false;
        if (keeps_holes)
            safe_file_write_sparsely(file, buffer, count, &hole);
        else
            output_bytes(&file->out, buffer, count);
        error = file->out.error;
    }
    safe_file_skip(file, hole);
    if (!error)
        error = safe_file_sync(file);
    return !error || cannot_write(job, file->path, error);
}

static bool commit(struct job *job, struct safe_file *file)
{
    int error = input_verify_unchanged(&job->input);

    if (error)
        return job_trouble(job, "%s; nothing was written", error_text(error));
    error = safe_file_commit(file);
    return !error || cannot_write(job, file->path, error);
}

/* A writer would go on into the original, under its new name. */
static bool is_unused(struct job *job)
{
    int error = input_verify_unused(&job->input);

    return !error || job_trouble(job, "%s; stop that program, or use -o OUT", error_text(error));
}

static bool name_backup(struct job *job, const char *path)
{
    struct stat present;

    for (unsigned serial = 0;; serial++) {
        int length = serial ? snprintf(job->backup, sizeof job->backup, "%s.orig.%u", path, serial)
                            : snprintf(job->backup, sizeof job->backup, "%s.orig", path);

        if (length < 0 || (size_t)length >= sizeof job->backup)
            return cannot_write(job, path, ENAMETOOLONG);
        if (lstat(job->backup, &present) != 0)
            return errno == ENOENT || cannot_write(job, job->backup, errno);
    }
}

static bool copy_original(struct job *job)
{
    struct safe_file copy;
    int error = safe_file_aim(&copy, job->backup, 0);
    bool is_kept = error ? cannot_write(job, job->backup, error)
                         : write_copy(job, &copy, job->input.source) && commit(job, &copy);

    safe_file_close(&copy);
    return is_kept;
}

/* A second name for the original costs no room, and there is no moment without the file. */
static bool keep_original(struct job *job, const char *path)
{
    while (link(path, job->backup) != 0) {
        /* Not every file system has hard links. */
        if (errno != EEXIST)
            return copy_original(job);
        if (!name_backup(job, path))
            return false;
    }
    return true;
}

static bool swap_in(struct job *job, struct safe_file *file)
{
    int error = sync_folder(file->folder);

    if (error ? cannot_write(job, job->backup, error) : is_unused(job) && commit(job, file))
        return true;
    if (!file->is_committed)
        (void)unlink(job->backup);
    else if (rename(job->backup, file->path) != 0)
        job_trouble(job, "cannot sync its folder; the original is now %s", job->backup);
    return false;
}

static const char *caveat_of(unsigned losses)
{
    if (losses & LOST_SHARING)
        return "warning: only its owner may read the result, since the input's folder is private";
    if (losses & LOST_ATTRIBUTES)
        return "warning: some of its extended attributes could not be kept";
    return NULL;
}

static void replace_input(struct job *job, struct safe_file *file, const dbmend_source *result)
{
    if (!write_copy(job, file, result) || !keep_original(job, file->path) || !swap_in(job, file))
        return;
    job->file.output = job->task.path;
    job->file.backup = job->backup;
    if (file->losses & LOST_OWNER)
        job->file.caveat = "warning: its owner or group could not be kept, which only root may do";
    else if (job->input.status.st_nlink > 1)
        job->file.caveat =
            job->run->is_many ? OTHER_LINKS ", unless this run comes to them" : OTHER_LINKS;
    else
        job->file.caveat = caveat_of(file->losses);
}

/* How many folders above the output stand for folders above the input. */
static size_t mirrored_folders(const struct job *job)
{
    const struct arguments *arguments = job->run->arguments;
    size_t count =
        job->task.origin == ORIGIN_FOUND && arguments->operand_count == 1 && !arguments->files_from;

    for (const char *at = job->task.path + job->task.name_at; *at; at++)
        count += at[0] == '/' && at[1] != '/';
    return count;
}

static void write_output(struct job *job, struct safe_file *file, const dbmend_source *result)
{
    int error = make_parents(job->output, job->task.path, mirrored_folders(job));

    if (error) {
        cannot_write(job, job->output, error);
    } else if (write_copy(job, file, result) && commit(job, file)) {
        job->file.output = job->output;
        job->file.caveat = caveat_of(file->losses);
    }
}

/* A real run finds this out by trying. */
static void foresee_size(struct job *job, const char *path, uint64_t size)
{
    uint64_t stored = (uint64_t)job->input.status.st_blocks * STAT_BLOCK_SIZE;
    int error = obstacle_to_size(path, size, is_sparse(job) && stored < size ? stored : size);

    if (error)
        cannot_write(job, path, error);
}

/* All that a real run and a dry run have in common. */
static bool prepare(const struct destination *destination, struct job *job, struct safe_file *file)
{
    const struct arguments *arguments = job->run->arguments;
    bool in_place = has_flag(arguments, FLAG_IN_PLACE);
    const char *path = in_place ? job->task.path : job->output;
    unsigned allowed = (in_place || has_flag(arguments, FLAG_FORCE) ? MAY_REPLACE : 0)
                       | (destination->is_folder ? MAY_MAKE_FOLDERS : 0);
    int error = safe_file_aim(file, path, allowed);

    if (error)
        return cannot_write(job, path, error);
    return !in_place
           || (spares_helpers(job, path) && is_unused(job) && name_backup(job, file->path));
}

void deliver(const struct destination *destination, struct job *job)
{
    const struct arguments *arguments = job->run->arguments;
    const dbmend_source *result = dbmend_plan_outcome(job->plan)->result;
    bool in_place = has_flag(arguments, FLAG_IN_PLACE);
    struct safe_file file;

    if (in_place ? job->file.status == FILE_UNCHANGED : !arguments->output)
        return;
    if (prepare(destination, job, &file)) {
        if (has_flag(arguments, FLAG_DRY_RUN))
            foresee_size(job, file.path, dbmend_source_size(result));
        else if (in_place)
            replace_input(job, &file, result);
        else
            write_output(job, &file, result);
    }
    safe_file_close(&file);
}
