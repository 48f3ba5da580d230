#include "cli/batch/path_list.h"

#include <errno.h>
#include <string.h>

#include "cli/input.h"
#include "cli/io.h"

int path_list_open(struct path_list *list, const char *name, bool nul_separated)
{
    *list = (struct path_list){.name = name,
                               .separator = nul_separated ? '\0' : '\n',
                               .at_start = true,
                               .has_more = name != NULL};
    if (name)
        list->file = is_standard_stream(name) ? stdin : fopen(name, "r");
    return name && !list->file ? errno : 0;
}

void path_list_close(struct path_list *list)
{
    if (list->file && list->file != stdin)
        (void)fclose(list->file);
    list->file = NULL;
}

int path_list_keep(struct path_list *list)
{
    char buffer[16 << 10];
    int fd = -1;
    int error = open_temporary(&fd);

    for (size_t got = 1; !error && got;) {
        error = read_some(fileno(list->file), buffer, sizeof buffer, &got);
        error = error ? error : write_all(fd, buffer, got);
    }
    path_list_close(list);
    list->file = error ? NULL : fdopen(fd, "r");
    if (list->file)
        return path_list_rewind(list);
    close_if_open(&fd);
    return error ? error : ENOMEM;
}

int path_list_rewind(struct path_list *list)
{
    list->at_start = list->has_more = true;
    return fseek(list->file, 0, SEEK_SET) == 0 ? 0 : errno;
}

static int read_line(struct path_list *list, char path[PATH_MAX])
{
    size_t length = 0;
    int byte;

    while ((byte = getc_unlocked(list->file)) != EOF && byte != list->separator) {
        if (byte == '\0')
            return ERROR_NUL_IN_LIST;
        if (length == PATH_MAX - 1)
            return ERROR_LONG_LINE;
        path[length++] = (char)byte;
    }
    if (list->separator && length && path[length - 1] == '\r')
        length--;
    path[length] = '\0';
    return ferror(list->file) ? errno : 0;
}

bool path_list_next(struct path_list *list, char path[PATH_MAX], int *error)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";

    *error = read_line(list, path);
    if (*error || feof(list->file))
        list->has_more = false;
    if (*error)
        (void)snprintf(path, PATH_MAX, "%s", list->name);
    else if (list->at_start && strncmp(path, byte_order_mark, 3) == 0)
        memmove(path, path + 3, strlen(path) - 2);
    else if (is_standard_stream(path))
        memcpy(path, "./-", sizeof "./-");
    list->at_start = false;
    return path[0] != '\0';
}
