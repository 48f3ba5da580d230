#include "cli/carve/save.h"

#include <stdio.h>
#include <unistd.h>

#include "cli/carve/names.h"
#include "cli/files/folders.h"
#include "cli/files/io.h"
#include "cli/files/obstacles.h"
#include "cli/files/paths.h"
#include "cli/files/safe_file.h"
#include "cli/linux/devices.h"
#include "cli/text/escape.h"

enum {
    /* What the smallest file takes of a disk. */
    FILE_BLOCK = 4 << 10,
    /* Beside the image's size, unless --max-output says otherwise. */
    USUAL_EXCESS = 64 << 20,
    LEFT_FREE = 4 << 20
};

static const char *objection_to(const char *output, const struct input *image)
{
    char folder[PATH_MAX];
    struct stat status;

    if (is_standard_stream(output))
        return "carve writes a file for each database, so -o needs a folder";
    if (stat(output, &status) == 0 && !S_ISDIR(status.st_mode))
        return "not a folder, which -o must be for carve";
    if (S_ISBLK(image->status.st_mode)
        && (stat(output, &status) == 0
            || (nearest_folder(output, folder) == 0 && stat(folder, &status) == 0))
        && is_stored_on(status.st_dev, image->status.st_rdev))
        return "lies on the device that is being carved, where it would overwrite deleted files";
    return NULL;
}

bool saver_open(struct saver *saver, const struct input *image, const struct arguments *arguments)
{
    const char *objection = arguments->output ? objection_to(arguments->output, image) : NULL;

    *saver = (struct saver){.image = image,
                            .allowance = has_flag(arguments, FLAG_MAX_OUTPUT)
                                             ? arguments->max_output
                                             : dbmend_source_size(image->source) + USUAL_EXCESS};
    saver->has_map = arguments->mapfile && stat(arguments->mapfile, &saver->map_status) == 0;
    if (objection)
        complain(arguments->output, "%s", objection);
    return !objection;
}

static int copy_bytes(struct job *job, struct safe_file *file)
{
    const struct input *input = &job->input;
    uint64_t size = dbmend_source_size(input->source);
    uint64_t hole = 0;
    char buffer[64 << 10];

    for (uint64_t at = 0, count; at < size && !file->out.error; at += count) {
        count = input_skip_hole(input, at) - at;
        hole += count;
        if (count)
            continue;
        count = size - at < sizeof buffer ? size - at : sizeof buffer;
        if (dbmend_source_read(input->source, at, buffer, (size_t)count) != DBMEND_OK)
            return input->error;
        safe_file_write_sparsely(file, buffer, (size_t)count, &hole);
    }
    safe_file_skip(file, hole);
    return 0;
}

static int print_map(struct job *job, struct safe_file *file)
{
    mapfile_print(&file->out, &job->map);
    return 0;
}

typedef int fill_fn(struct job *job, struct safe_file *file);

static int write_file(const struct saver *saver, struct job *job, struct safe_file *file,
                      fill_fn *fill)
{
    struct model model = input_model(saver->image);
    int error = make_parents(file->path, NULL, 0);

    if (!error)
        error = safe_file_create(file, NULL, mode_for_product(&model, file->folder));
    if (!error)
        error = fill(job, file);
    return error ? error : safe_file_commit(file);
}

/* `stored` is the most that the file takes of the disk. */
static bool save_file(struct saver *saver, struct job *job, const char *path, uint64_t stored,
                      fill_fn *fill)
{
    const struct arguments *arguments = job->run->arguments;
    struct safe_file file;
    struct stat present;

    if (lstat(path, &present) == 0
        && (S_ISLNK(present.st_mode) || is_same_file(&present, &saver->image->status)))
        return job_trouble(job, "%s is a link or the image itself, and is never overwritten", path);
    if (saver->has_map && stat(path, &present) == 0 && is_same_file(&present, &saver->map_status))
        return job_trouble(job, "%s is the image's map, which is never overwritten", path);

    int error = safe_file_aim(
        &file, path, MAY_MAKE_FOLDERS | (has_flag(arguments, FLAG_FORCE) ? MAY_REPLACE : 0));

    if (!error)
        error = obstacle_to_size(path, stored, stored + LEFT_FREE);
    if (!error && !has_flag(arguments, FLAG_DRY_RUN))
        error = write_file(saver, job, &file, fill);
    safe_file_close(&file);
    saver->must_stop = error && error != EEXIST && error != EFBIG;
    if (error == EEXIST)
        return job_trouble(job, "%s exists already; --force overwrites it", path);
    if (error && error == job->input.error)
        return job_trouble(job, "%s", error_text(error));
    return !error || job_trouble(job, "cannot write %s: %s", path, error_text(error));
}

static uint64_t room_for(uint64_t size)
{
    return size > FILE_BLOCK ? size : FILE_BLOCK;
}

static bool charge(struct saver *saver, struct job *job)
{
    uint64_t charged = room_for(dbmend_source_size(job->input.source))
                       + (job->map.count ? room_for(mapfile_size_bound(&job->map)) : 0);

    saver->must_stop = charged > saver->allowance;
    if (saver->must_stop)
        return job_trouble(job, "the finds would take more than the limit; raise it with "
                                "--max-output (the image's size and 64M unless given)");
    saver->allowance -= charged;
    return true;
}

/* Without its map, a file with unread bytes could pass for sound. And once a later pass of ddrescue
 * has read them, the map from an earlier carve would call good bytes damage. */
static bool needs_map(const struct job *job)
{
    const struct arguments *arguments = job->run->arguments;

    return job->map.count
           || (arguments->mapfile && has_flag(arguments, FLAG_FORCE)
               && access(job->map_path, F_OK) == 0);
}

static bool save_in(struct saver *saver, struct job *job, const char *folder, const char *name)
{
    int length = snprintf(job->output, sizeof job->output, "%s%s%s", folder,
                          folder[strlen(folder) - 1] == '/' ? "" : "/", name);

    if (length < 0 || !name_map(job->map_path, job->output))
        return job_trouble(job, "cannot write %s: %s", folder, error_text(ENAMETOOLONG));
    if (needs_map(job)
        && !save_file(saver, job, job->map_path, mapfile_size_bound(&job->map), print_map))
        return false;
    return save_file(saver, job, job->output, input_stored_size(&job->input), copy_bytes);
}

bool save_find(struct saver *saver, struct job *job, const char *name)
{
    const struct arguments *arguments = job->run->arguments;
    const char *folder = arguments->output;

    if (!charge(saver, job) || (folder && !save_in(saver, job, folder, name)))
        return false;
    if (has_flag(arguments, FLAG_DRY_RUN)) {
        if (job->map.count && name_map(job->map_path, name))
            job->file.unsaved_map = job->map_path;
    } else {
        job->file.path = job->file.output = job->output;
        job->file.mapfile = job->map.count ? job->map_path : NULL;
        job->file.archive = job->file.member = NULL;
    }
    return true;
}
