#include "cli/files/folders.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/files/io.h"
#include "cli/files/paths.h"
#include "cli/linux/permissions.h"

int sync_folder(const char *folder)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY);

    /* Some folders may be written but not read, and some file systems cannot sync one. */
    int error = errno_if(fd < 0 ? errno != EACCES : fsync(fd) != 0 && errno != EINVAL);

    close_if_open(&fd);
    return error;
}

static int mirror(const char *folder, const char *parent, const char *original)
{
    struct model model = {.path = original, .fd = -1};
    unsigned losses = 0;
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    int error = errno_if(fd < 0 || stat(original, &model.status) != 0);

    if (!error)
        error = take_after(fd, parent, &model, &losses);
    close_if_open(&fd);
    return error;
}

static int make_folder(const char *folder, const char *original)
{
    char parent[PATH_MAX];

    if (mkdir(folder, original ? S_IRWXU : S_IRWXU | S_IRWXG | S_IRWXO) != 0)
        return errno_if(errno != EEXIST);
    (void)snprintf(parent, sizeof parent, "%s", folder);
    (void)go_up(parent);

    int error = original ? mirror(folder, parent, original) : 0;

    return error ? error : sync_folder(parent);
}

/* The folder that is `levels` above `path`. */
static const char *ancestor(const char *path, size_t levels, char folder[PATH_MAX])
{
    (void)snprintf(folder, PATH_MAX, "%s", path);
    while (levels--)
        (void)go_up(folder);
    return folder;
}

int make_parents(const char *path, const char *original, size_t mirrored)
{
    /* No thread may use a folder that another has not finished. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    char folder[PATH_MAX];
    char model[PATH_MAX];
    size_t missing = 0;
    int error = 0;

    if (strlen(path) >= sizeof folder)
        return ENAMETOOLONG;
    pthread_mutex_lock(&lock);
    for (ancestor(path, 1, folder); access(folder, F_OK) != 0 && go_up(folder);)
        missing++;
    for (; missing && !error; missing--)
        error = make_folder(ancestor(path, missing, folder),
                            missing <= mirrored ? ancestor(original, missing, model) : NULL);
    pthread_mutex_unlock(&lock);
    return error;
}
