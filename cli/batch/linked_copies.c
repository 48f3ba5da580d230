#include "cli/batch/linked_copies.h"

#include <stdlib.h>

#include "cli/batch/copies.h"
#include "cli/files/io.h"
#include "cli/files/paths.h"
#include "cli/text/escape.h"

static int add_copies_in(const char *folder, struct task_queue *queue, struct claims *linked)
{
    char real_folder[PATH_MAX];
    char path[PATH_MAX];
    char real[PATH_MAX];
    struct task task;

    if (!realpath(folder, real_folder))
        return errno;
    while (task_queue_next(queue, &task))
        if (!task.error && !task.skip_reason && path_of_copy(folder, &task, path) == 0
            && realpath(path, real) && !leads_into(real, real_folder) && !claim(linked, real))
            return ENOMEM;
    return task_queue_rewind(queue);
}

bool find_linked_copies(const struct run *run, struct task_queue *queue, struct claims *linked)
{
    const struct text_list *copies = &run->arguments->copies;

    if (!run->is_many
        || !(has_flag(run->arguments, FLAG_FORCE) || has_flag(run->arguments, FLAG_IN_PLACE)))
        return true;
    for (size_t i = 0; i < copies->count; i++) {
        if (!is_folder(copies->items[i]))
            continue;

        int error = path_list_keep(&queue->list);

        if (!error)
            error = add_copies_in(copies->items[i], queue, linked);
        if (error) {
            complain(copies->items[i], "cannot look for links among the copies: %s",
                     error_text(error));
            return false;
        }
    }
    return true;
}

bool is_linked_copy(const struct claims *linked, const char *path)
{
    char real[PATH_MAX];

    return linked->tree && realpath(path, real) && is_claimed(linked, real);
}
