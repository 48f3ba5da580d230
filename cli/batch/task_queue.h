/* Turns operands, a list of paths, folders and archives into files, in an order that never varies.
 */
#ifndef CLI_BATCH_TASK_QUEUE_H
#define CLI_BATCH_TASK_QUEUE_H

#include <limits.h>

#include "cli/archives/unpacker.h"
#include "cli/args/arguments.h"
#include "cli/batch/claims.h"
#include "cli/batch/listing.h"
#include "cli/batch/path_list.h"

enum {
    MOST_DEPTH = 256
};

enum origin {
    ORIGIN_NAMED = 1,
    ORIGIN_LISTED,
    ORIGIN_FOUND
};

struct task {
    char path[PATH_MAX];
    size_t name_at; /* from here on, `path` is the file's name inside an output folder */
    enum origin origin;
    int error;                     /* it could not be reached */
    bool is_name_taken;            /* an earlier file has the same name inside the output folder */
    char found_name[NAME_MAX + 1]; /* under which a walk met it before it was named; or empty */
    const char *skip_reason;       /* or NULL */
    struct unpacker *unpacker;     /* reads the `member` until the next task is taken; or NULL */
    struct member member;
};

struct task_queue {
    const struct arguments *arguments;
    bool takes_each_once;
    size_t next_operand;
    struct path_list list;
    struct task current;
    size_t depth;
    struct level {
        struct listing listing;
        size_t path_length;
        struct stat status; /* only if it `takes_each_once` */
    } levels[MOST_DEPTH];
    struct claims files; /* each marked with its origin */
    struct claims names; /* inside the output folder */
    struct unpacker unpacker;
};

/* Returns 0, or why the list cannot be opened. Call task_queue_close either way. */
int task_queue_open(struct task_queue *queue, const struct arguments *arguments, bool is_repair);
void task_queue_close(struct task_queue *queue);

/* False at the end. */
bool task_queue_next(struct task_queue *queue, struct task *task);

/* From the end back to the start, if its list was kept. Returns 0 or an error number. */
int task_queue_rewind(struct task_queue *queue);

/* How it may be opened, as input_needs. */
unsigned needs_of_task(const struct task *task);

bool is_folder(const char *path);

/* Whether the arguments can stand for more than one file. */
bool names_many_files(const struct arguments *arguments);

#endif
