#include "cli/batch/path_list.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/files/input.h"
#include "cli/files/io.h"
#include "cli/text/encoding.h"
#include "cli/text/escape.h"

static bool read_list(void *context, void *buffer, size_t size, size_t *got)
{
    struct path_list *list = context;

    list->error = read_some(list->fd, buffer, size, got);
    return !list->error;
}

static void start_reading(struct path_list *list, enum line_form form)
{
    list->has_more = list->name != NULL;
    list->lines = (struct line_reader){
        .read = read_list, .source = list, .form = form, .longest = PATH_MAX - 1};
}

int path_list_open(struct path_list *list, const char *name, bool nul_separated)
{
    list->name = name;
    list->fd = -1;
    list->is_kept = false;
    start_reading(list, nul_separated ? LINES_NUL_ENDED : LINES_MARKED);
    if (name)
        list->fd = is_standard_stream(name) ? dup(STDIN_FILENO) : open(name, O_RDONLY | O_NOCTTY);
    return name && list->fd < 0 ? errno : 0;
}

void path_list_close(struct path_list *list)
{
    line_reader_free(&list->lines);
    close_if_open(&list->fd);
}

static bool is_absent(const char *path)
{
    struct stat status;

    return lstat(path, &status) != 0 && errno == ENOENT;
}

/* Windows parts folders with backslashes, quotes a path that it copies, pads lines with blanks, and
 * may use its code page. A name here may have all of these, so the line as it stands comes first.
 */
static int respell(char path[PATH_MAX])
{
    const char *start = path + strspn(path, " \t\"");
    size_t size = strlen(start);
    struct text_buffer other = {0};

    while (size && strchr(" \t\"", start[size - 1]))
        size--;

    bool is_unicode = is_utf8(start, size);

    if ((is_unicode && size == strlen(path) && !strchr(path, '\\')) || !is_absent(path))
        return 0;

    dbmend_status status =
        (is_unicode ? text_append : append_windows_1252)(&other, start, size, PATH_MAX - 1);

    for (size_t i = 0; i < other.size; i++)
        if (other.data[i] == '\\')
            other.data[i] = '/';
    if (status == DBMEND_OK && (!size || !is_absent(other.data)))
        memcpy(path, other.data, other.size + 1);
    free(other.data);
    return status == DBMEND_NO_MEMORY ? ENOMEM : 0;
}

static int take_line(struct path_list *list, char path[PATH_MAX])
{
    const struct line_reader *lines = &list->lines;

    switch (lines->status) {
    case DBMEND_OK:
        if (memchr(lines->line.data, '\0', lines->line.size))
            return ERROR_NUL_IN_LIST;
        memcpy(path, lines->line.data, lines->line.size + 1);
        return lines->form == LINES_NUL_ENDED ? 0 : respell(path);
    case DBMEND_READ_FAILED:
        return list->error;
    case DBMEND_RECORD_LIMIT:
        return ERROR_LONG_LINE;
    case DBMEND_BAD_ARGUMENT:
        return EILSEQ;
    default:
        return ENOMEM;
    }
}

bool path_list_next(struct path_list *list, char path[PATH_MAX], int *error)
{
    (void)next_line(&list->lines);
    *error = take_line(list, path);
    list->has_more = !*error && !list->lines.has_ended;
    if (*error)
        (void)snprintf(path, PATH_MAX, "%s", list->name);
    else if (is_standard_stream(path))
        memcpy(path, "./-", sizeof "./-");
    return path[0] != '\0';
}

int path_list_rewind(struct path_list *list)
{
    line_reader_free(&list->lines);
    start_reading(list, list->lines.form);
    return errno_if(list->name && lseek(list->fd, 0, SEEK_SET) != 0);
}

int path_list_keep(struct path_list *list)
{
    if (!list->name || list->is_kept)
        return 0;

    char buffer[16 << 10];
    int fd = -1;
    int error = open_temporary(&fd);

    for (size_t got = 1; !error && got;) {
        error = read_some(list->fd, buffer, sizeof buffer, &got);
        error = error ? error : write_all(fd, buffer, got);
    }
    close_if_open(&list->fd);
    list->fd = fd;
    list->is_kept = true;
    return error ? error : path_list_rewind(list);
}

bool preview_paths(const struct arguments *arguments, struct path_list *list,
                   bool (*visit)(const char *path, const void *context), const void *context)
{
    char path[PATH_MAX] = "";

    for (size_t i = 0; i < arguments->operand_count; i++)
        if (!visit(arguments->operands[i], context))
            return false;
    if (!list->has_more)
        return true;

    int error = path_list_keep(list);

    while (!error && list->has_more)
        if (path_list_next(list, path, &error) && !error && !visit(path, context))
            return false;
    if (!error)
        error = path_list_rewind(list);
    if (error)
        complain(list->name, "%s", error_text(error));
    return !error;
}
