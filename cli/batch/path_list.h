/* Reads the list that --files-from names. */
#ifndef CLI_BATCH_PATH_LIST_H
#define CLI_BATCH_PATH_LIST_H

#include <limits.h>

#include "cli/args/arguments.h"
#include "cli/text/lines.h"

/* Must stay where it is while open. */
struct path_list {
    const char *name;
    int fd;
    int error; /* why a read failed */
    bool has_more;
    bool is_kept;
    struct line_reader lines;
};

/* `name` is NULL for an empty list, or "-" for standard input. Returns 0 or an error number. */
int path_list_open(struct path_list *list, const char *name, bool nul_separated);
void path_list_close(struct path_list *list);

/* False for a blank line, or at the end. With an `*error`, `path` is the list's own name. */
bool path_list_next(struct path_list *list, char path[PATH_MAX], int *error);

/* The first moves an unread list to a temporary file, so that the second can go back to its start.
 * Each returns 0 or an error number. */
int path_list_keep(struct path_list *list);
int path_list_rewind(struct path_list *list);

/* Calls `visit` for each operand and each path of an unread list, until it returns false. The list
 * moves to a temporary file, and is left at its start. Complains if that fails. */
bool preview_paths(const struct arguments *arguments, struct path_list *list,
                   bool (*visit)(const char *path, const void *context), const void *context);

#endif
