#include "cli/batch/walk.h"

#include <ctype.h>
#include <errno.h>
#include <fnmatch.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/io.h"

bool is_folder(const char *path)
{
    struct stat status;

    return !is_standard_stream(path) && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool names_many_files(const struct arguments *arguments)
{
    return arguments->files_from || arguments->operand_count > 1
           || is_folder(arguments->operands[0]);
}

int walk_open(struct walk *walk, const struct arguments *arguments)
{
    walk->arguments = arguments;
    walk->next_operand = walk->depth = 0;
    walk->names = NULL;
    walk->skipped = 0;
    return path_list_open(&walk->list, arguments->files_from, has_flag(arguments, FLAG_NULL));
}

void walk_close(struct walk *walk)
{
    while (walk->depth)
        listing_free(&walk->levels[--walk->depth].listing);
    path_list_close(&walk->list);
    tdestroy(walk->names, free);
}

/* FILE.orig, FILE.orig.1 and so on, or the temporary file of a repair that was killed. */
static bool is_left_by_repair(const char *name)
{
    const char *dot = strrchr(name, '.');
    size_t length = strlen(name);

    if (dot && isdigit((unsigned char)dot[1]) && !dot[1 + strspn(dot + 1, "0123456789")])
        length = (size_t)(dot - name);
    return (length > 5 && strncmp(name + length - 5, ".orig", 5) == 0)
           || (name[0] == '.' && fnmatch(".dbmend-*.tmp", name, 0) == 0);
}

static bool is_output_folder(const struct walk *walk)
{
    struct stat folder;
    struct stat output;

    return walk->arguments->output && stat(walk->arguments->output, &output) == 0
           && stat(walk->current.path, &folder) == 0 && is_same_file(&folder, &output);
}

static int enter_folder(struct walk *walk)
{
    if (walk->depth == MOST_DEPTH)
        return ERROR_TOO_DEEP;

    struct level *level = &walk->levels[walk->depth];
    int error = listing_read(&level->listing, walk->current.path);

    level->path_length = strlen(walk->current.path);
    if (!error)
        walk->depth++;
    return error;
}

/* Each step returns whether `current` is a task. */
static bool step_in_folder(struct walk *walk)
{
    struct level *level = &walk->levels[walk->depth - 1];
    struct task *task = &walk->current;
    enum entry_kind kind;
    const char *name = listing_next(&level->listing, &kind);
    size_t length = level->path_length;

    if (!name) {
        listing_free(&level->listing);
        walk->depth--;
        return false;
    }
    if (kind == ENTRY_OTHER || (kind == ENTRY_FILE && is_left_by_repair(name))) {
        walk->skipped++;
        return false;
    }
    task->origin = ORIGIN_FOUND;
    task->path[length] = '\0';
    task->error = length + 1 + strlen(name) < sizeof task->path ? 0 : ENAMETOOLONG;
    if (task->error)
        return true;
    if (task->path[length - 1] != '/')
        task->path[length++] = '/';
    memcpy(task->path + length, name, strlen(name) + 1);
    if (kind == ENTRY_FOLDER && !is_output_folder(walk))
        task->error = enter_folder(walk);
    return kind == ENTRY_FILE || task->error;
}

/* Where the last name of a path starts; past it if that is "." or "..". */
static size_t last_name_at(const char *path)
{
    size_t end = strlen(path);

    while (end && path[end - 1] == '/')
        end--;

    size_t start = end;

    while (start && path[start - 1] != '/')
        start--;
    return end - start <= 2 && strspn(path + start, ".") == end - start ? end : start;
}

/* A listed path keeps its folders, but not those that would lead out of the output folder. */
static size_t listed_name_at(const char *path)
{
    size_t at = 0;

    for (size_t start = 0, length; path[start]; start += length + (path[start + length] != '\0')) {
        length = strcspn(path + start, "/");
        if (strspn(path + start, ".") == length && (length == 2 || (length < 2 && start == at)))
            at = start + length + (path[start + length] != '\0');
    }
    return at;
}

static bool step_to_root(struct walk *walk, enum origin origin)
{
    struct task *task = &walk->current;

    task->origin = origin;
    task->name_at = origin == ORIGIN_LISTED ? listed_name_at(task->path) : last_name_at(task->path);
    if (task->error || !is_folder(task->path))
        return true;
    if (walk->arguments->operand_count == 1 && origin == ORIGIN_NAMED)
        task->name_at = strlen(task->path);
    task->error = enter_folder(walk);
    return task->error;
}

static bool step_to_operand(struct walk *walk)
{
    struct task *task = &walk->current;
    const char *operand = walk->arguments->operands[walk->next_operand++];
    size_t length = strnlen(operand, sizeof task->path - 1);

    memcpy(task->path, operand, length);
    task->path[length] = '\0';
    task->error = operand[length] ? ENAMETOOLONG : 0;
    return step_to_root(walk, ORIGIN_NAMED);
}

static bool step_in_list(struct walk *walk)
{
    return path_list_next(&walk->list, walk->current.path, &walk->current.error)
           && step_to_root(walk, ORIGIN_LISTED);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(a, b);
}

static void claim_name(struct walk *walk, struct task *task)
{
    char *name = strdup(task->path + task->name_at);
    char **node = name ? tsearch(name, &walk->names, compare_names) : NULL;

    if (!node)
        task->error = ENOMEM;
    task->is_name_taken = node && *node != name;
    if (!node || *node != name)
        free(name);
}

bool walk_next(struct walk *walk, struct task *task)
{
    const struct task *current = &walk->current;

    for (bool found = false; !found;) {
        if (interrupted())
            return false;
        if (walk->depth)
            found = step_in_folder(walk);
        else if (walk->next_operand < walk->arguments->operand_count)
            found = step_to_operand(walk);
        else if (walk->list.has_more)
            found = step_in_list(walk);
        else
            return false;
    }
    memcpy(task->path, current->path, strlen(current->path) + 1);
    task->name_at = current->name_at + strspn(current->path + current->name_at, "/");
    task->origin = current->origin;
    task->error = current->error;
    task->is_name_taken = false;
    /* The files of a single folder cannot share a name. */
    if (walk->arguments->output && !task->error
        && (walk->arguments->operand_count > 1 || walk->arguments->files_from))
        claim_name(walk, task);
    return true;
}
