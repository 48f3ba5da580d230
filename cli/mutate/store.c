#include "cli/mutate/store.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/files/input.h"
#include "cli/files/io.h"
#include "cli/text/escape.h"

enum exit_code trouble_with(const char *path, int error)
{
    complain(path, "%s", error == EEXIST ? "it exists; --force overwrites it" : error_text(error));
    return EXIT_TROUBLE;
}

bool has_output_folder(const struct arguments *arguments, const char *command)
{
    if (arguments->output && !is_standard_stream(arguments->output))
        return true;
    complain(NULL, "%s needs -o DIR, the folder to write", command);
    return false;
}

enum exit_code path_for_mutant(const struct arguments *arguments, const struct originals *originals,
                               const char *name, char path[PATH_MAX])
{
    const char *folder = arguments->output;
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";

    if (snprintf(path, PATH_MAX, "%s%s%s", folder, slash, name) >= PATH_MAX)
        return trouble_with(folder, ENAMETOOLONG);
    if (!is_an_original(originals, path))
        return EXIT_CLEAN;
    complain(path, "that is an input; name another folder with -o");
    return EXIT_TROUBLE;
}

/* A mutant can be made again, and to sync each would take far longer than to make it. */
int write_new_file(const char *path, const void *data, size_t size, mode_t mode, bool replace)
{
    if (replace && unlink(path) != 0 && errno != ENOENT)
        return errno;

    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);

    if (fd < 0)
        return errno;

    int error = write_all_at(fd, 0, data, size);

    if (close(fd) != 0 && !error)
        error = errno;
    if (error)
        (void)unlink(path);
    return error;
}
