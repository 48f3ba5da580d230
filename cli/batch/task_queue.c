#include "cli/batch/task_queue.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/batch/skips.h"
#include "cli/files/input.h"
#include "cli/files/interrupt.h"
#include "cli/files/io.h"
#include "cli/files/paths.h"

bool is_folder(const char *path)
{
    struct stat status;

    return !is_standard_stream(path) && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool names_many_files(const struct arguments *arguments)
{
    return arguments->files_from || arguments->operand_count > 1
           || has_flag(arguments, FLAG_ARCHIVES) || is_folder(arguments->operands[0]);
}

unsigned needs_of_task(const struct task *task)
{
    if (task->origin == ORIGIN_FOUND)
        return INPUT_REGULAR | INPUT_FOUND;
    return task->origin == ORIGIN_LISTED ? INPUT_REGULAR : INPUT_STREAM;
}

/* The files of a single folder cannot come twice, or share a name. */
static bool has_several_roots(const struct arguments *arguments)
{
    return arguments->operand_count > 1 || arguments->files_from;
}

int task_queue_open(struct task_queue *queue, const struct arguments *arguments, bool is_repair)
{
    queue->arguments = arguments;
    queue->takes_each_once = is_repair && has_several_roots(arguments);
    queue->next_operand = queue->depth = 0;
    queue->files = queue->names = (struct claims){0};
    queue->unpacker.top = NULL;
    return path_list_open(&queue->list, arguments->files_from, has_flag(arguments, FLAG_NULL));
}

void task_queue_close(struct task_queue *queue)
{
    while (queue->depth)
        listing_free(&queue->levels[--queue->depth].listing);
    path_list_close(&queue->list);
    claims_free(&queue->files);
    claims_free(&queue->names);
    unpacker_close(&queue->unpacker);
}

int task_queue_rewind(struct task_queue *queue)
{
    claims_free(&queue->files);
    claims_free(&queue->names);
    queue->files = queue->names = (struct claims){0};
    queue->next_operand = 0;
    return path_list_rewind(&queue->list);
}

static bool is_output_folder(const struct task_queue *queue)
{
    struct stat folder;
    struct stat output;

    return queue->arguments->output && stat(queue->arguments->output, &output) == 0
           && stat(queue->current.path, &folder) == 0 && is_same_file(&folder, &output);
}

static int enter_folder(struct task_queue *queue)
{
    if (queue->depth == MOST_DEPTH)
        return ERROR_TOO_DEEP;

    struct level *level = &queue->levels[queue->depth];
    int error = errno_if(queue->takes_each_once && stat(queue->current.path, &level->status) != 0);

    if (!error)
        error = listing_read(&level->listing, queue->current.path);
    level->path_length = strlen(queue->current.path);
    if (!error)
        queue->depth++;
    return error;
}

/* Each step returns whether `current` is a task. */
static bool step_in_folder(struct task_queue *queue)
{
    struct level *level = &queue->levels[queue->depth - 1];
    struct task *task = &queue->current;
    enum entry_kind kind;
    const char *name = listing_next(&level->listing, &kind);
    size_t length = level->path_length;

    if (!name) {
        listing_free(&level->listing);
        queue->depth--;
        return false;
    }
    if (kind != ENTRY_FOLDER)
        task->skip_reason =
            kind == ENTRY_FILE ? reason_to_skip(queue->arguments, name) : SKIP_NOT_REGULAR;
    task->origin = ORIGIN_FOUND;
    task->path[length] = '\0';
    task->error = length + 1 + strlen(name) < sizeof task->path ? 0 : ENAMETOOLONG;
    if (task->error)
        return true;
    if (task->path[length - 1] != '/')
        task->path[length++] = '/';
    memcpy(task->path + length, name, strlen(name) + 1);
    if (kind == ENTRY_FOLDER && !is_output_folder(queue))
        task->error = enter_folder(queue);
    return kind != ENTRY_FOLDER || task->error;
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

static bool step_to_root(struct task_queue *queue, enum origin origin)
{
    struct task *task = &queue->current;

    task->origin = origin;
    task->name_at = origin == ORIGIN_LISTED ? listed_name_at(task->path) : last_name_at(task->path);
    if (task->error || !is_folder(task->path))
        return true;
    if (queue->arguments->operand_count == 1 && origin == ORIGIN_NAMED)
        task->name_at = strlen(task->path);
    task->error = enter_folder(queue);
    return task->error;
}

static bool step_to_operand(struct task_queue *queue)
{
    struct task *task = &queue->current;
    const char *operand = queue->arguments->operands[queue->next_operand++];
    size_t length = strnlen(operand, sizeof task->path - 1);

    memcpy(task->path, operand, length);
    task->path[length] = '\0';
    task->error = operand[length] ? ENAMETOOLONG : 0;
    return step_to_root(queue, ORIGIN_NAMED);
}

static bool step_in_list(struct task_queue *queue)
{
    return path_list_next(&queue->list, queue->current.path, &queue->current.error)
           && step_to_root(queue, ORIGIN_LISTED);
}

/* A file is known by its folder's inode and its name there, which a repair in place leaves alone.
 */
static void claim_file(struct task_queue *queue, struct task *task)
{
    char real[PATH_MAX];
    char key[NAME_MAX + 64];
    struct stat folder = queue->levels[queue->depth ? queue->depth - 1 : 0].status;
    bool is_found = task->origin == ORIGIN_FOUND;

    if (!is_found && (is_standard_stream(task->path) || !realpath(task->path, real)))
        return;

    int length =
        snprintf(key, sizeof key, "%.*s/", NAME_MAX, last_name(is_found ? task->path : real));

    if (!is_found && !(go_up(real) && stat(real, &folder) == 0))
        return;
    (void)snprintf(key + length, sizeof key - (size_t)length, "%jx/%jx", (uintmax_t)folder.st_dev,
                   (uintmax_t)folder.st_ino);

    struct claim *earlier = claim(&queue->files, key);

    if (!earlier) {
        task->error = ENOMEM;
    } else if (earlier->mark && (is_found || earlier->mark != ORIGIN_FOUND)) {
        task->skip_reason = SKIP_REPEATED;
    } else {
        (void)snprintf(task->found_name, sizeof task->found_name, "%.*s",
                       earlier->mark ? length - 1 : 0, key);
        earlier->mark = (int)task->origin;
    }
}

static void claim_name(struct task_queue *queue, struct task *task)
{
    struct claim *name = claim(&queue->names, task->path + task->name_at);

    if (!name)
        task->error = ENOMEM;
    else
        task->is_name_taken = name->mark++ != 0;
}

static bool step_in_archive(struct task_queue *queue, struct task *task)
{
    const struct member *member = &task->member;

    if (!unpacker_next(&queue->unpacker, &task->member))
        return false;
    task->unpacker = &queue->unpacker;
    if (member->is_listed && !*member->failure)
        queue->current.skip_reason =
            member->is_regular ? reason_to_skip(queue->arguments, member->name) : SKIP_NOT_REGULAR;
    return true;
}

/* Whether `current` is an archive, whose members take its place. */
static bool enter_archive(struct task_queue *queue)
{
    struct task *task = &queue->current;

    if (!has_flag(queue->arguments, FLAG_ARCHIVES) || task->error || task->skip_reason)
        return false;
    task->error =
        unpacker_open(&queue->unpacker, queue->arguments, task->path, needs_of_task(task));
    return queue->unpacker.top != NULL;
}

static bool find_task(struct task_queue *queue, struct task *task)
{
    while (!interrupted()) {
        bool found;

        queue->current.skip_reason = NULL;
        if (queue->unpacker.top && step_in_archive(queue, task))
            return true;
        if (queue->depth)
            found = step_in_folder(queue);
        else if (queue->next_operand < queue->arguments->operand_count)
            found = step_to_operand(queue);
        else if (queue->list.has_more)
            found = step_in_list(queue);
        else
            break;
        if (found && !enter_archive(queue))
            return true;
    }
    return false;
}

bool task_queue_next(struct task_queue *queue, struct task *task)
{
    const struct task *current = &queue->current;

    task->unpacker = NULL;
    if (!find_task(queue, task))
        return false;
    memcpy(task->path, current->path, strlen(current->path) + 1);
    task->name_at = current->name_at + strspn(current->path + current->name_at, "/");
    task->origin = task->unpacker && task->member.is_listed ? ORIGIN_FOUND : current->origin;
    task->error = current->error;
    task->skip_reason = current->skip_reason;
    task->is_name_taken = false;
    task->found_name[0] = '\0';
    if (queue->takes_each_once && !task->error && !task->skip_reason)
        claim_file(queue, task);
    if (queue->takes_each_once && !task->error && !task->skip_reason && queue->arguments->output)
        claim_name(queue, task);
    return true;
}
