#include "cli/batch/confine.h"

#include <stdio.h>

#include "cli/batch/task_queue.h"
#include "cli/files/paths.h"
#include "cli/linux/sandbox.h"

static bool allow_input(const char *path, const void *context)
{
    (void)context;
    if (is_folder(path))
        sandbox_allow_folder(path);
    else
        sandbox_allow_file(path);
    return true;
}

static void allow_output(const struct run *run)
{
    const char *output = run->arguments->output;
    char path[PATH_MAX];

    if (run->is_many) {
        sandbox_allow_folder(output);
    } else if (is_folder(output)) {
        (void)snprintf(path, sizeof path, "%s/%s", output, last_name(run->arguments->operands[0]));
        sandbox_allow_file(path);
    } else {
        sandbox_allow_file(output);
    }
}

bool confine_run(const struct run *run, struct path_list *list)
{
    const struct arguments *arguments = run->arguments;

    if (!has_flag(arguments, FLAG_DRY_RUN)) {
        if (arguments->output)
            allow_output(run);
        if (has_flag(arguments, FLAG_IN_PLACE)
            && !preview_paths(arguments, list, allow_input, NULL))
            return false;
    }
    sandbox_enter();
    return true;
}
