#include "cli/batch/unused_map.h"

#include "cli/carve/names.h"
#include "cli/files/paths.h"
#include "cli/mapfile/load.h"

static bool marks_unread_bytes(const char *path, uint64_t size)
{
    struct mapfile map = {0};
    struct stat status;
    bool does = stat(path, &status) == 0 && S_ISREG(status.st_mode)
                && mapfile_load(&map, path, size) && map.end >= size && map.count;

    mapfile_free(&map);
    return does;
}

void warn_of_unused_map(struct job *job)
{
    const struct file_report *file = &job->file;

    if (!file->report || !file->report->format || file->status == FILE_SKIPPED || file->mapfile
        || file->member || file->is_piped || file->caveat)
        return;
    /* A look beside each of many small files would slow the run. */
    if (job->run->is_many && !is_named_as_find(last_name(file->path)))
        return;
    if (name_map(job->map_path, file->path)
        && marks_unread_bytes(job->map_path, file->report->size))
        job->file.caveat = "warning: the .map file beside it marks bytes as unread, and those can "
                           "pass for sound; name this file alone, with that map as --mapfile";
}
