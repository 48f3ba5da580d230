/* A file, a pipe or standard input as a source, with the scratch file of its plan. */
#ifndef CLI_FILES_INPUT_H
#define CLI_FILES_INPUT_H

#include <dbmend/repair.h>
#include <stdatomic.h>

#include "cli/linux/permissions.h"

enum input_needs {
    INPUT_STREAM = 0,  /* one pass will do */
    INPUT_SEEK = 1,    /* a long pipe is first copied to a temporary file */
    INPUT_REGULAR = 2, /* anything but a regular file is refused, without waiting for it */
    INPUT_FOUND = 4,   /* met in a folder: a link is not followed */
    INPUT_HOLD = 8,    /* a short pipe is held in memory, so that a report can show its bytes */
    INPUT_DEVICE = 16  /* a block device serves as a regular file */
};

enum {
    INPUT_OPENING_SIZE = 512
};

/* Reads as dbmend_read_fn does. Returns NULL, or why it failed. */
typedef const char *input_supply_fn(void *context, void *buffer, size_t size, size_t *got);

/* Must stay where it is while open. */
struct input {
    const char *path;
    dbmend_source *source;
    unsigned needs;
    unsigned readings;       /* before this one */
    input_supply_fn *supply; /* in place of `fd`, or NULL */
    void *supplier;
    bool is_stream;
    bool skips_holes;
    bool is_silent;     /* a pipe that has shown no sign of a writer yet */
    struct stat status; /* when it was opened */
    uint64_t start;     /* standard input may stand in the middle of a file */
    char *head;         /* the start of a pipe, or NULL */
    size_t head_used;
    int fd;
    int scratch_fd;
    atomic_int error; /* why a callback failed */
    char reason[256];
    unsigned char opening[INPUT_OPENING_SIZE]; /* a file's first bytes, as they were first read */
    size_t opening_size;
};

/* "-" is standard input. `needs` is a set of input_needs. Returns 0, or an error number for
 * error_text; input_close is safe either way. */
int input_open(struct input *input, const char *path, unsigned needs);
void input_close(struct input *input);

/* Opens some bytes of a regular file or a device, which counts as neither: it is not watched for
 * writers, and never opened afresh. */
int input_open_part(struct input *input, const struct input *whole, dbmend_range bytes);

/* Opens what `supply` gives, as a pipe with INPUT_HOLD. */
int input_open_supplied(struct input *input, const char *name, input_supply_fn *supply,
                        void *supplier);

/* As error_text, but it also knows a supplier's reason. */
const char *input_error_text(const struct input *input, int error);

/* Reads on, past the source. Sets `error` if it returns false. */
bool input_read(struct input *input, void *buffer, size_t size, size_t *got);

/* Gives `options` this input's name and scratch file. */
void input_lend(struct input *input, dbmend_options *options);

/* Why a library call on this input failed, with the system's reason or the flag that helps. */
const char *input_failure(struct input *input, dbmend_status status);

/* ERROR_CHANGED if the file was written to or replaced since it was opened, else 0. */
int input_verify_unchanged(const struct input *input);

/* Whether a reading that ended with `status`, or found fault with the file, may only have met a
 * writer at work. If one is about, this waits a moment for its next write. */
bool input_was_changing(const struct input *input, dbmend_status status, bool found_fault);

/* Opens it afresh for another reading, or gives up with ERROR_KEEPS_CHANGING. */
int input_reopen(struct input *input);

/* ERROR_LOCKED or ERROR_HAS_WRITER if another program is seen to use the file, else 0. */
int input_verify_unused(const struct input *input);

/* Only for a regular file. */
bool input_has_holes(const struct input *input);

/* Where the hole at `offset` ends; or `offset`, if there is none or the system cannot tell. */
uint64_t input_skip_hole(const struct input *input, uint64_t offset);

/* The bytes that are not in holes. */
uint64_t input_stored_size(const struct input *input);

struct model input_model(const struct input *input);

/* All that this process has read from its inputs. */
uint64_t input_bytes_read(void);

bool is_standard_stream(const char *path);
bool is_same_file(const struct stat *a, const struct stat *b);

#endif
