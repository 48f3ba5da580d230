/* A file, a pipe or standard input as a source, with the scratch file of its plan. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include <dbmend/repair.h>
#include <stdatomic.h>
#include <sys/stat.h>

enum input_needs {
    INPUT_STREAM = 0,  /* one pass will do */
    INPUT_SEEK = 1,    /* a long pipe is first copied to a temporary file */
    INPUT_REGULAR = 2, /* anything but a regular file is refused, without waiting for it */
    INPUT_FOUND = 4,   /* met in a walk: a link is not followed */
    INPUT_HOLD = 8     /* a short pipe is held in memory, so that a report can show its bytes */
};

/* Must stay where it is while open. */
struct input {
    const char *path;
    dbmend_source *source;
    bool is_stream;
    bool is_silent;     /* a pipe that has shown no sign of a writer yet */
    struct stat status; /* when it was opened */
    uint64_t start;     /* standard input may stand in the middle of a file */
    char *head;         /* the start of a pipe, or NULL */
    size_t head_used;
    int fd;
    int scratch_fd;
    atomic_int error; /* why a callback failed */
    char reason[160];
};

/* "-" is standard input. `needs` is a set of input_needs. Returns 0, or an error number for
 * error_text; input_close is safe either way. */
int input_open(struct input *input, const char *path, unsigned needs);
void input_close(struct input *input);

/* Gives `options` this input's name and scratch file. */
void input_lend(struct input *input, dbmend_options *options);

/* Why a library call on this input failed, with the system's reason or the flag that helps. */
const char *input_failure(struct input *input, dbmend_status status);

/* ERROR_CHANGED if the file was written to or replaced since it was opened, else 0. */
int input_verify_unchanged(const struct input *input);

/* All that this process has read from its inputs. */
uint64_t input_bytes_read(void);

bool is_standard_stream(const char *path);
bool is_same_file(const struct stat *a, const struct stat *b);

#endif
