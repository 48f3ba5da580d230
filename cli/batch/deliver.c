#include "cli/batch/deliver.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/io.h"
#include "cli/safe_file.h"

static bool cannot_write(struct job *job, const char *path, int error)
{
    if (error == EEXIST)
        return job_trouble(job, "%s exists already; --force overwrites it", path);
    return job_trouble(job, "cannot write %s: %s", path, error_text(error));
}

static bool may_write_output(const struct destination *destination, struct job *job)
{
    struct stat present;

    if (job->task.is_name_taken)
        return job_trouble(job, "%s is meant for an earlier file of the same name", job->output);
    if (stat(job->output, &present) != 0)
        return errno == ENOENT || cannot_write(job, job->output, errno);
    if (is_same_file(&present, &job->input.status))
        return job_trouble(job,
                           "%s is the input itself; --in-place replaces it and keeps the original",
                           job->output);
    if (destination->reference.source && is_same_file(&present, &destination->reference.status))
        return job_trouble(job, "%s is the reference, which is never overwritten", job->output);
    /* It could lead to any of the other inputs. */
    if (job->run->is_many && lstat(job->output, &present) == 0 && S_ISLNK(present.st_mode))
        return job_trouble(job, "%s is a link, which is not followed for several files",
                           job->output);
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

/* Opens `file` with the input's owner and permissions, and fills it from `source`. */
static bool write_copy(struct job *job, struct safe_file *file, const char *path, bool replace,
                       const dbmend_source *source)
{
    const struct stat *like = S_ISREG(job->input.status.st_mode) ? &job->input.status : NULL;
    uint64_t size = dbmend_source_size(source);
    char buffer[64 << 10];
    int error = safe_file_open(file, path, replace, like);

    if (!error && like)
        error = safe_file_copy_access_list(file, job->input.fd);
    for (uint64_t at = 0; !error && at < size; at += sizeof buffer) {
        size_t count = size - at < sizeof buffer ? (size_t)(size - at) : sizeof buffer;

        if (!job_survives(job, dbmend_source_read(source, at, buffer, count)))
            return false;
        output_bytes(&file->out, buffer, count);
        error = file->out.error;
    }
    if (!error)
        error = safe_file_sync(file);
    return !error || cannot_write(job, path, error);
}

static bool commit(struct job *job, struct safe_file *file)
{
    int error = input_verify_unchanged(&job->input);

    if (error)
        return job_trouble(job, "%s; nothing was written", error_text(error));
    error = safe_file_commit(file);
    return !error || cannot_write(job, file->path, error);
}

static bool write_file(struct job *job, const char *path, bool replace, const dbmend_source *source)
{
    struct safe_file file;
    bool written = write_copy(job, &file, path, replace, source) && commit(job, &file);

    safe_file_close(&file);
    return written;
}

/* A second name for the original costs no room, and there is no moment without the file. */
static bool keep_original(struct job *job, const char *path)
{
    struct stat present;

    for (unsigned serial = 0;; serial++) {
        int length = serial ? snprintf(job->backup, sizeof job->backup, "%s.orig.%u", path, serial)
                            : snprintf(job->backup, sizeof job->backup, "%s.orig", path);

        if (length < 0 || (size_t)length >= sizeof job->backup)
            return cannot_write(job, path, ENAMETOOLONG);
        if (link(path, job->backup) == 0)
            return true;
        /* Not every file system has hard links. */
        if (errno != EEXIST && lstat(job->backup, &present) != 0)
            return write_file(job, job->backup, false, job->input.source);
    }
}

static bool swap_in(struct job *job, struct safe_file *file)
{
    int error = sync_folder(file->folder);

    if (error ? cannot_write(job, job->backup, error) : commit(job, file))
        return true;
    if (!file->is_committed)
        (void)unlink(job->backup);
    else if (rename(job->backup, file->path) != 0)
        job_trouble(job, "cannot sync its folder; the original is now %s", job->backup);
    return false;
}

static const char *caveat_of(const struct stat *old, const struct safe_file *file)
{
    struct stat new;

    if (fstat(file->out.fd, &new) == 0 && (new.st_uid != old->st_uid || new.st_gid != old->st_gid))
        return "warning: its owner or group could not be kept, which only root may do";
    if (old->st_nlink > 1)
        return "warning: its other hard links still name the damaged original";
    return NULL;
}

static void replace_input(struct job *job, const dbmend_source *result)
{
    struct safe_file file;

    if (write_copy(job, &file, job->task.path, true, result) && keep_original(job, file.path)
        && swap_in(job, &file)) {
        job->file.output = job->task.path;
        job->file.backup = job->backup;
        job->file.caveat = caveat_of(&job->input.status, &file);
    }
    safe_file_close(&file);
}

/* Finds out, without writing, whether the folder of `path` would take a new file. */
static void rehearse(struct job *job, const char *path, bool makes_folders)
{
    char copy[PATH_MAX];
    char *folder = copy;
    int error;

    if (!realpath(path, copy))
        (void)snprintf(copy, sizeof copy, "%s", path);
    do {
        folder = dirname(folder);
        error = faccessat(AT_FDCWD, folder, W_OK | X_OK, AT_EACCESS) == 0 ? 0 : errno;
    } while (error == ENOENT && makes_folders && strcmp(folder, ".") != 0);
    if (error)
        cannot_write(job, path, error);
}

void deliver(const struct destination *destination, struct job *job)
{
    const struct arguments *arguments = job->run->arguments;
    const dbmend_source *result = dbmend_plan_outcome(job->plan)->result;
    bool in_place = has_flag(arguments, FLAG_IN_PLACE);

    if (in_place ? job->file.status == FILE_UNCHANGED : !arguments->output)
        return;
    if (has_flag(arguments, FLAG_DRY_RUN)) {
        rehearse(job, in_place ? job->task.path : job->output, destination->is_folder);
        return;
    }
    if (in_place) {
        replace_input(job, result);
        return;
    }

    int error = destination->is_folder ? make_parents(job->output) : 0;

    if (error)
        cannot_write(job, job->output, error);
    else if (write_file(job, job->output, has_flag(arguments, FLAG_FORCE), result))
        job->file.output = job->output;
}
