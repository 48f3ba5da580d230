/* Turns operands, a list of paths and folders into files, in an order that never varies. */
#ifndef CLI_WALK_H
#define CLI_WALK_H

#include <limits.h>

#include "cli/args/arguments.h"
#include "cli/batch/listing.h"
#include "cli/batch/path_list.h"

enum {
    MOST_DEPTH = 256
};

enum origin {
    ORIGIN_NAMED,
    ORIGIN_LISTED,
    ORIGIN_FOUND
};

struct task {
    char path[PATH_MAX];
    size_t name_at; /* from here on, `path` is the file's name inside an output folder */
    enum origin origin;
    int error;          /* the walk could not read it */
    bool is_name_taken; /* an earlier file has the same name inside the output folder */
};

struct walk {
    const struct arguments *arguments;
    size_t next_operand;
    struct path_list list;
    struct task current;
    size_t depth;
    struct level {
        struct listing listing;
        size_t path_length;
    } levels[MOST_DEPTH];
    void *names; /* a tsearch tree of the names inside the output folder */
    uint64_t skipped;
};

/* Returns 0, or why the list cannot be opened. Call walk_close either way. */
int walk_open(struct walk *walk, const struct arguments *arguments);
void walk_close(struct walk *walk);

/* False at the end. */
bool walk_next(struct walk *walk, struct task *task);

bool is_folder(const char *path);

/* Whether the arguments can stand for more than one file. */
bool names_many_files(const struct arguments *arguments);

#endif
