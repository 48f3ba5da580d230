#include "cli/files/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

const char *last_name(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash ? slash + 1 : path;
}

bool go_up(char *path)
{
    size_t end = strlen(path);

    if (strspn(path, "/") == end || strcmp(path, ".") == 0)
        return false;
    while (path[end - 1] == '/')
        end--;
    while (end && path[end - 1] != '/')
        end--;
    while (end > 1 && path[end - 1] == '/')
        end--;
    if (!end)
        path[end++] = '.';
    path[end] = '\0';
    return true;
}

int nearest_folder(const char *path, char folder[PATH_MAX])
{
    struct stat status;

    if (strlen(path) >= PATH_MAX)
        return ENAMETOOLONG;
    memcpy(folder, path, strlen(path) + 1);
    while (go_up(folder)) {
        if (stat(folder, &status) == 0)
            return S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
        if (errno != ENOENT)
            return errno;
        /* No folder can be made where a link leads nowhere. */
        if (lstat(folder, &status) == 0)
            break;
    }
    return ENOENT;
}

bool leads_into(const char *path, const char *real_folder)
{
    char real[PATH_MAX];
    size_t length = strlen(real_folder);

    return realpath(path, real) && strncmp(real, real_folder, length) == 0
           && (length == 1 || real[length] == '/' || real[length] == '\0');
}
