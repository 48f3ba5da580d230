#include "cli/files/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "cli/files/interrupt.h"
#include "cli/files/io.h"
#include "cli/linux/file_calls.h"
#include "cli/linux/other_users.h"

enum {
    WRITER_WAIT_MILLISECONDS = 2000,
    HEAD_SIZE = 1 << 20,
    MOST_READINGS = 5,
    /* How long a writer may take between the parts of one append. */
    PATIENCE_MILLISECONDS = 250,
    GLANCE_MILLISECONDS = 2
};

static _Atomic uint64_t bytes_read;

static bool succeeded(struct input *input, int error)
{
    if (error)
        input->error = error;
    return !error;
}

/* The system takes many times as long to give the zeros of a hole, and fills its cache with them.
 */
static int read_at(const struct input *input, uint64_t offset, void *buffer, size_t size)
{
    if (!input->skips_holes || input_skip_hole(input, offset) - offset < size)
        return read_all_at(input->fd, input->start + offset, buffer, size);
    memset(buffer, 0, size);
    return 0;
}

static bool read_file(void *context, uint64_t offset, void *buffer, size_t size)
{
    struct input *input = context;

    bytes_read += size;
    if (!succeeded(input, interrupted() ? EINTR : read_at(input, offset, buffer, size)))
        return false;
    if (offset == 0 && !input->opening_size) {
        input->opening_size = size < sizeof input->opening ? size : sizeof input->opening;
        memcpy(input->opening, buffer, input->opening_size);
    }
    return true;
}

static bool read_supplied(struct input *input, void *buffer, size_t size, size_t *got)
{
    const char *failure = input->supply(input->supplier, buffer, size, got);

    if (failure)
        (void)snprintf(input->reason, sizeof input->reason, "%s", failure);
    return succeeded(input, failure ? ERROR_OF_SUPPLIER : 0);
}

bool input_read(struct input *input, void *buffer, size_t size, size_t *got)
{
    bool was_silent = input->is_silent;

    if (input->supply)
        return read_supplied(input, buffer, size, got);
    input->is_silent = false;
    if (!succeeded(input, interrupted() ? EINTR : read_some(input->fd, buffer, size, got)))
        return false;
    bytes_read += *got;
    return succeeded(input, was_silent && !*got ? ERROR_NO_WRITER : 0);
}

static bool read_stream(void *context, void *buffer, size_t size, size_t *got)
{
    struct input *input = context;
    size_t left = input->head ? HEAD_SIZE - input->head_used : 0;

    if (!left)
        return input_read(input, buffer, size, got);
    *got = size < left ? size : left;
    memcpy(buffer, input->head + input->head_used, *got);
    input->head_used += *got;
    return true;
}

static bool read_scratch(void *context, uint64_t offset, void *buffer, size_t size)
{
    struct input *input = context;

    return succeeded(input, read_all_at(input->scratch_fd, offset, buffer, size));
}

static bool write_scratch(void *context, uint64_t offset, const void *data, size_t size)
{
    struct input *input = context;

    return (input->scratch_fd >= 0 || succeeded(input, open_temporary(&input->scratch_fd)))
           && succeeded(input, write_all_at(input->scratch_fd, offset, data, size));
}

/* Puts a temporary copy in the place of a pipe whose head has been read. */
static int spool(struct input *input, uint64_t *size)
{
    char *buffer = input->head;
    size_t got = 0;
    int copy = -1;
    bool sound = succeeded(input, open_temporary(&copy))
                 && succeeded(input, write_all(copy, input->head, HEAD_SIZE));

    *size = HEAD_SIZE;
    while (sound && input_read(input, buffer, HEAD_SIZE, &got) && got) {
        sound = succeeded(input, write_all(copy, buffer, got));
        *size += got;
    }
    close_if_open(&input->fd);
    input->fd = copy;
    return input->error;
}

/* A blocking open would wait for ever on a named pipe that nobody writes to. */
static int await_writer(struct input *input)
{
    struct pollfd pipe = {.fd = input->fd, .events = POLLIN};

    input->is_silent = poll(&pipe, 1, WRITER_WAIT_MILLISECONDS) == 0;
    return fcntl(input->fd, F_SETFL, 0) == 0 ? 0 : errno;
}

static int open_descriptor(struct input *input, unsigned needs)
{
    int flags = O_RDONLY | O_NOCTTY | O_NONBLOCK | (needs & INPUT_FOUND ? O_NOFOLLOW : 0);
    bool is_standard = is_standard_stream(input->path);

    if (is_standard && isatty(STDIN_FILENO))
        return ERROR_TERMINAL;
    input->fd = is_standard ? dup(STDIN_FILENO) : open(input->path, flags);
    if (input->fd < 0 || fstat(input->fd, &input->status) != 0)
        return errno;

    mode_t mode = input->status.st_mode;

    if (S_ISDIR(mode))
        return EISDIR;
    if (S_ISREG(mode) && is_standard) {
        off_t position = lseek(input->fd, 0, SEEK_CUR);

        input->start = position > 0 && position <= input->status.st_size ? (uint64_t)position : 0;
    }
    if (S_ISREG(mode))
        return 0;
    if (S_ISBLK(mode) && needs & INPUT_DEVICE) {
        input->status.st_size = lseek(input->fd, 0, SEEK_END);
        return errno_if(input->status.st_size < 0);
    }
    /* A device such as /dev/zero may never end. */
    if (needs & INPUT_REGULAR || !(is_standard || S_ISFIFO(mode)))
        return ERROR_NOT_REGULAR;
    return is_standard ? 0 : await_writer(input);
}

static int read_head(struct input *input, uint64_t *size)
{
    size_t got = 1;

    input->head = malloc(HEAD_SIZE);
    if (!succeeded(input, input->head ? 0 : ENOMEM))
        return ENOMEM;
    while (got && *size < HEAD_SIZE
           && input_read(input, input->head + *size, HEAD_SIZE - (size_t)*size, &got))
        *size += got;
    return input->error;
}

static int open_pipe(struct input *input, unsigned needs)
{
    uint64_t size = 0;

    if (needs & (INPUT_SEEK | INPUT_HOLD) && read_head(input, &size) != 0)
        return input->error;
    input->is_stream = !input->head || (size == HEAD_SIZE && !(needs & INPUT_SEEK));
    if (input->is_stream)
        input->source = dbmend_source_from_stream(read_stream, input);
    else if (size < HEAD_SIZE)
        input->source = dbmend_source_from_buffer(input->head, (size_t)size);
    else if (spool(input, &size) == 0)
        input->source = dbmend_source_from_reader(read_file, input, size);
    return input->error;
}

static int finish_opening(struct input *input, int error)
{
    if (!error && !input->source)
        error = ENOMEM;
    if (error)
        input_close(input);
    return error;
}

int input_open(struct input *input, const char *path, unsigned needs)
{
    *input = (struct input){.path = path, .needs = needs, .fd = -1, .scratch_fd = -1};

    int error = open_descriptor(input, needs);
    uint64_t size = (uint64_t)input->status.st_size - input->start;

    if (!error && (S_ISREG(input->status.st_mode) || needs & INPUT_DEVICE))
        input->source = dbmend_source_from_reader(read_file, input, size);
    else if (!error)
        error = open_pipe(input, needs);
    return finish_opening(input, error);
}

int input_open_part(struct input *input, const struct input *whole, dbmend_range bytes)
{
    *input = (struct input){.path = whole->path,
                            .start = whole->start + bytes.offset,
                            .skips_holes =
                                whole->status.st_blocks < whole->status.st_size / STAT_BLOCK_SIZE,
                            .fd = dup(whole->fd),
                            .scratch_fd = -1};

    int error = errno_if(input->fd < 0);

    input->source = dbmend_source_from_reader(read_file, input, bytes.length);
    return finish_opening(input, error);
}

int input_open_supplied(struct input *input, const char *name, input_supply_fn *supply,
                        void *supplier)
{
    *input = (struct input){
        .path = name, .supply = supply, .supplier = supplier, .fd = -1, .scratch_fd = -1};
    return finish_opening(input, open_pipe(input, INPUT_HOLD));
}

int input_reopen(struct input *input)
{
    unsigned readings = input->readings + 1;

    input_close(input);

    int error = readings < MOST_READINGS ? input_open(input, input->path, input->needs)
                                         : ERROR_KEEPS_CHANGING;

    input->readings = readings;
    return error;
}

void input_close(struct input *input)
{
    dbmend_source_free(input->source);
    input->source = NULL;
    free(input->head);
    input->head = NULL;
    close_if_open(&input->fd);
    close_if_open(&input->scratch_fd);
}

void input_lend(struct input *input, dbmend_options *options)
{
    dbmend_options_set_file_name(options, input->path);
    dbmend_options_set_scratch(options, read_scratch, write_scratch, input);
}

const char *input_error_text(const struct input *input, int error)
{
    if (error == ERROR_NOT_REGULAR && S_ISBLK(input->status.st_mode))
        return "a block device, which only carve reads";
    return error == ERROR_OF_SUPPLIER ? input->reason : error_text(error);
}

const char *input_failure(struct input *input, dbmend_status status)
{
    switch (status) {
    case DBMEND_READ_FAILED:
        return input->error ? input_error_text(input, input->error) : dbmend_status_text(status);
    case DBMEND_SCRATCH_FAILED:
        (void)snprintf(input->reason, sizeof input->reason, "cannot use a temporary file: %s",
                       error_text(input->error));
        return input->reason;
    case DBMEND_RECORD_LIMIT:
        return "a record is larger than the limit; raise it with --max-record (16M unless given)";
    case DBMEND_GROWTH_LIMIT:
        return "the repair would add more bytes than the limit; raise it with --max-growth "
               "(64M unless given)";
    default:
        return dbmend_status_text(status);
    }
}

int input_verify_unchanged(const struct input *input)
{
    const struct stat *then = &input->status;
    struct stat now;

    if (!S_ISREG(then->st_mode))
        return 0;
    if (is_standard_stream(input->path) ? fstat(input->fd, &now) : stat(input->path, &now))
        return errno == ENOENT ? ERROR_CHANGED : errno;
    if (!is_same_file(then, &now) || then->st_size != now.st_size
        || then->st_mtim.tv_sec != now.st_mtim.tv_sec
        || then->st_mtim.tv_nsec != now.st_mtim.tv_nsec)
        return ERROR_CHANGED;

    /* A write through a mapping need not change the time, but an append changes a table's index. */
    unsigned char opening[INPUT_OPENING_SIZE];
    int error = read_all_at(input->fd, input->start, opening, input->opening_size);

    if (error == ERROR_SHRANK
        || (!error && memcmp(opening, input->opening, input->opening_size) != 0))
        return ERROR_CHANGED;
    return error;
}

/* Where writers cannot be seen, only a file that has just been written is worth waiting for. */
static int milliseconds_to_wait(const struct input *input)
{
    enum writers writers = writers_of(input->fd);
    const struct timespec *written = &input->status.st_mtim;
    struct timespec now;

    if (writers != UNSEEN_WRITERS || clock_gettime(CLOCK_REALTIME, &now) != 0)
        return writers == NO_WRITER ? 0 : PATIENCE_MILLISECONDS;

    double age = difftime(now.tv_sec, written->tv_sec) * 1e3
                 + (double)(now.tv_nsec - written->tv_nsec) / 1e6;

    return age < 0 || age > PATIENCE_MILLISECONDS ? 0 : PATIENCE_MILLISECONDS - (int)age;
}

bool input_was_changing(const struct input *input, dbmend_status status, bool found_fault)
{
    if (!S_ISREG(input->status.st_mode))
        return false;
    if (status == DBMEND_READ_FAILED)
        return input->error == ERROR_SHRANK;
    if (status != DBMEND_RECORD_LIMIT && !found_fault)
        return false;

    /* Asked first, since a writer that ends before the answer has left its mark by then. */
    int glances = milliseconds_to_wait(input) / GLANCE_MILLISECONDS;

    for (; input_verify_unchanged(input) != ERROR_CHANGED; glances--) {
        if (glances <= 0 || interrupted())
            return false;
        (void)poll(NULL, 0, GLANCE_MILLISECONDS);
    }
    return true;
}

int input_verify_unused(const struct input *input)
{
    if (is_locked(input->fd))
        return ERROR_LOCKED;
    return writers_of(input->fd) == SOME_WRITER ? ERROR_HAS_WRITER : 0;
}

bool input_has_holes(const struct input *input)
{
    off_t hole = seek_hole(input->fd, 0);

    /* Standard input shares its position with other programs. */
    (void)lseek(input->fd, (off_t)input->start, SEEK_SET);
    return hole >= 0 && hole < input->status.st_size;
}

static uint64_t seek_next(const struct input *input, uint64_t offset, off_t (*seek)(int, off_t))
{
    uint64_t size = dbmend_source_size(input->source);
    off_t found = seek(input->fd, (off_t)(input->start + offset));

    if (found < 0)
        return errno == ENXIO || seek == seek_hole ? size : offset;
    return (uint64_t)found - input->start < size ? (uint64_t)found - input->start : size;
}

uint64_t input_skip_hole(const struct input *input, uint64_t offset)
{
    return seek_next(input, offset, seek_data);
}

uint64_t input_stored_size(const struct input *input)
{
    uint64_t size = dbmend_source_size(input->source);
    uint64_t stored = 0;

    for (uint64_t at = 0, end; (at = input_skip_hole(input, at)) < size; at = end) {
        end = seek_next(input, at, seek_hole);
        if (end <= at)
            end = size;
        stored += end - at;
    }
    return stored;
}

struct model input_model(const struct input *input)
{
    return (struct model){is_standard_stream(input->path) ? NULL : input->path, input->fd,
                          input->status};
}

uint64_t input_bytes_read(void)
{
    return bytes_read;
}

bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}
