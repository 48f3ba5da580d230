#include "cli/batch/overlap.h"

#include <stdlib.h>

#include "cli/files/paths.h"
#include "cli/text/escape.h"

static bool lies_outside(const char *path, const void *real_folder)
{
    if (!leads_into(path, real_folder))
        return true;
    complain(path, "lies in the output folder, where --force could overwrite an input; "
                   "choose another folder, or use --in-place");
    return false;
}

bool output_spares_inputs(const struct arguments *arguments, struct path_list *list)
{
    char folder[PATH_MAX];

    return !arguments->output || !has_flag(arguments, FLAG_FORCE)
           || !realpath(arguments->output, folder)
           || preview_paths(arguments, list, lies_outside, folder);
}
