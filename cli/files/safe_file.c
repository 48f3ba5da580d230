#include "cli/files/safe_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/files/folders.h"
#include "cli/files/interrupt.h"
#include "cli/files/io.h"
#include "cli/files/obstacles.h"
#include "cli/files/paths.h"
#include "cli/linux/file_calls.h"

enum {
    LONGEST_TEMPORARY_NAME = 32,
    SMALLEST_HOLE = 4 << 10
};

static int find_folder(struct safe_file *file)
{
    int length = (int)(last_name(file->path) - file->path);

    if (length + LONGEST_TEMPORARY_NAME >= PATH_MAX)
        return ENAMETOOLONG;
    (void)snprintf(file->folder, sizeof file->folder, "%.*s", length ? length : 2,
                   length ? file->path : "./");
    return 0;
}

/* Creates the file under a free temporary name, or links it there if it is open already. */
static int take_temporary_name(struct safe_file *file, mode_t mode)
{
    static atomic_uint serial;
    int error = EEXIST;

    while (error == EEXIST) {
        int length = snprintf(file->temporary, sizeof file->temporary, "%s.dbmend-%ld-%u.tmp",
                              file->folder, (long)getpid(), serial++);

        if (length < 0 || (size_t)length >= sizeof file->temporary)
            return ENAMETOOLONG;
        if (file->out.fd >= 0) {
            error = errno_if(link_open_file(file->out.fd, file->temporary) != 0);
        } else {
            file->out.fd = open(file->temporary, O_WRONLY | O_CREAT | O_EXCL, mode);
            error = errno_if(file->out.fd < 0);
        }
    }
    file->is_named = !error;
    return error;
}

/* A file without a name leaves nothing behind even after kill -9, but not every system has them. */
static int create(struct safe_file *file, mode_t mode)
{
    file->out.fd = open_nameless_for_linking(file->folder, mode);
    return file->out.fd >= 0 ? 0 : take_temporary_name(file, mode);
}

int safe_file_aim(struct safe_file *file, const char *path, unsigned allowed)
{
    struct stat *present = &file->model.status;

    output_open(&file->out, -1);
    file->path = path;
    file->losses = 0;
    file->is_named = file->is_synced = file->is_committed = false;
    file->replaces = lstat(path, present) == 0;
    if (file->replaces && S_ISLNK(present->st_mode) && allowed & MAY_REPLACE) {
        if (!realpath(path, file->target) || stat(file->target, present) != 0)
            return errno;
        file->path = file->target;
    }
    if (file->replaces && !S_ISREG(present->st_mode) && !S_ISLNK(present->st_mode))
        return S_ISDIR(present->st_mode) ? EISDIR : ERROR_NOT_REGULAR;
    if (file->replaces && !(allowed & MAY_REPLACE))
        return EEXIST;
    file->has_model = file->replaces;
    file->model.path = file->path;
    file->model.fd = -1;

    int error = find_folder(file);

    return error ? error : obstacle_to_name(file->path, allowed & MAY_MAKE_FOLDERS);
}

int safe_file_create(struct safe_file *file, const struct model *model, mode_t mode)
{
    if (model) {
        file->model = *model;
        file->has_model = true;
    }
    return create(file, file->has_model ? S_IRUSR | S_IWUSR : mode);
}

int safe_file_adopt(struct safe_file *file, const char *existing)
{
    file->is_synced = true;
    file->out.fd = open_for_linking(existing);
    return errno_if(file->out.fd < 0);
}

void safe_file_skip(struct safe_file *file, uint64_t count)
{
    if (!count || output_flush(&file->out))
        return;

    off_t end = lseek(file->out.fd, (off_t)count, SEEK_CUR);

    output_fail(&file->out, errno_if(end < 0 || ftruncate(file->out.fd, end) != 0));
}

void safe_file_write_sparsely(struct safe_file *file, const char *data, size_t size, uint64_t *hole)
{
    static const char zeros[SMALLEST_HOLE];

    for (size_t at = 0; at < size; at += sizeof zeros) {
        size_t count = size - at < sizeof zeros ? size - at : sizeof zeros;

        if (memcmp(data + at, zeros, count) == 0) {
            *hole += count;
        } else {
            safe_file_skip(file, *hole);
            *hole = 0;
            output_bytes(&file->out, data + at, count);
        }
    }
}

int safe_file_sync(struct safe_file *file)
{
    struct output *out = &file->out;

    if (!file->is_synced && !output_flush(out) && file->has_model)
        output_fail(out, take_after(out->fd, file->folder, &file->model, &file->losses));
    if (!file->is_synced && !out->error)
        output_fail(out, errno_if(fsync(out->fd) != 0));
    file->is_synced = true;
    return interrupted() ? EINTR : file->out.error;
}

static int rename_unless_present(const char *from, const char *to)
{
    struct stat present;
    int error = errno_if(rename_exclusively(from, to) != 0);

    if (error != ENOTSUP)
        return error;
    return lstat(to, &present) == 0 ? EEXIST : errno_if(rename(from, to) != 0);
}

int safe_file_commit(struct safe_file *file)
{
    int error = safe_file_sync(file);

    if (!error && !file->is_named)
        error = take_temporary_name(file, 0);
    if (!error)
        error = file->replaces ? errno_if(rename(file->temporary, file->path) != 0)
                               : rename_unless_present(file->temporary, file->path);
    if (error)
        return error;
    file->is_named = false;
    file->is_committed = true;
    error = sync_folder(file->folder);
    if (error && !file->replaces)
        (void)unlink(file->path);
    return error;
}

void safe_file_close(struct safe_file *file)
{
    output_fail(&file->out, ECANCELED);
    close_if_open(&file->out.fd);
    if (file->is_named)
        (void)unlink(file->temporary);
    file->is_named = false;
}
