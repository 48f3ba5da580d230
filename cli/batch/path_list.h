/* Reads the list that --files-from names. */
#ifndef CLI_PATH_LIST_H
#define CLI_PATH_LIST_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

struct path_list {
    const char *name;
    FILE *file;
    char separator;
    bool at_start;
    bool has_more;
};

/* `name` is NULL for an empty list, or "-" for standard input. Returns 0 or an error number. */
int path_list_open(struct path_list *list, const char *name, bool nul_separated);
void path_list_close(struct path_list *list);

/* False for a blank line, or at the end. With an `*error`, `path` is the list's own name. */
bool path_list_next(struct path_list *list, char path[PATH_MAX], int *error);

/* Moves an unread list to a temporary file, which can be rewound. Each returns 0 or an error
 * number. */
int path_list_keep(struct path_list *list);
int path_list_rewind(struct path_list *list);

#endif
