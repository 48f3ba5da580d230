/* Goes through the members of a compressed file or archive, and of those inside it, in one pass.
 * Nothing is written. */
#ifndef CLI_ARCHIVES_UNPACKER_H
#define CLI_ARCHIVES_UNPACKER_H

#include "cli/archives/layer.h"
#include "cli/args/arguments.h"

struct member {
    char path[PATH_MAX];        /* empty for the file itself */
    char name[NAME_MAX + 1];    /* as a hint at its format */
    char failure[FAILURE_SIZE]; /* empty, or why the archive cannot be read here */
    bool is_regular;
    bool is_listed; /* in a tar, zip or cpio, and not merely compressed */
};

/* Must stay where it is while open. */
struct unpacker {
    struct input input;
    struct unpacking unpacking;
    struct layer *top; /* NULL if it is closed */
    uint64_t members_left;
    char path[PATH_MAX];
};

/* Opens a file if it is an archive, or if it cannot be read twice: a pipe that is no archive is its
 * own one member. Leaves it closed otherwise. Returns 0 or an error number. */
int unpacker_open(struct unpacker *unpacker, const struct arguments *arguments, const char *path,
                  unsigned needs);
void unpacker_close(struct unpacker *unpacker);

/* False at the end, which also closes it. */
bool unpacker_next(struct unpacker *unpacker, struct member *member);

/* The current member's content. The context is the unpacker. */
input_supply_fn unpacker_read;

#endif
