#include "cli/batch/overlap.h"

#include <stdlib.h>

#include "cli/escape.h"
#include "cli/io.h"

static bool lies_outside(const char *path, const char *real_folder)
{
    char real[PATH_MAX];
    size_t length = strlen(real_folder);

    if (!realpath(path, real) || strncmp(real, real_folder, length) != 0
        || (length > 1 && real[length] != '/' && real[length] != '\0'))
        return true;
    complain(path, "lies in the output folder, where --force could overwrite an input; "
                   "choose another folder, or use --in-place");
    return false;
}

static bool list_lies_outside(struct path_list *list, const char *real_folder)
{
    char path[PATH_MAX];
    int error = path_list_keep(list);

    while (!error && list->has_more)
        if (path_list_next(list, path, &error) && !error && !lies_outside(path, real_folder))
            return false;
    if (!error)
        error = path_list_rewind(list);
    if (error)
        complain(list->name, "%s", error_text(error));
    return !error;
}

bool output_spares_inputs(const struct arguments *arguments, struct path_list *list)
{
    char folder[PATH_MAX];

    if (!arguments->output || !has_flag(arguments, FLAG_FORCE)
        || !realpath(arguments->output, folder))
        return true;
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (!lies_outside(arguments->operands[i], folder))
            return false;
    return !list->has_more || list_lies_outside(list, folder);
}
