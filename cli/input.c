#include "cli/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/interrupt.h"
#include "cli/io.h"

enum {
    WRITER_WAIT_MILLISECONDS = 2000,
    HEAD_SIZE = 1 << 20
};

static _Atomic uint64_t bytes_read;

static bool succeeded(struct input *input, int error)
{
    if (error)
        input->error = error;
    return !error;
}

static bool read_file(void *context, uint64_t offset, void *buffer, size_t size)
{
    struct input *input = context;

    bytes_read += size;
    return succeeded(
        input, interrupted() ? EINTR : read_all_at(input->fd, input->start + offset, buffer, size));
}

static bool read_pipe(struct input *input, void *buffer, size_t size, size_t *got)
{
    bool was_silent = input->is_silent;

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
        return read_pipe(input, buffer, size, got);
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
    while (sound && read_pipe(input, buffer, HEAD_SIZE, &got) && got) {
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
           && read_pipe(input, input->head + *size, HEAD_SIZE - (size_t)*size, &got))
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

int input_open(struct input *input, const char *path, unsigned needs)
{
    *input = (struct input){.path = path, .fd = -1, .scratch_fd = -1};

    int error = open_descriptor(input, needs);
    uint64_t size = (uint64_t)input->status.st_size - input->start;

    if (!error && S_ISREG(input->status.st_mode))
        input->source = dbmend_source_from_reader(read_file, input, size);
    else if (!error)
        error = open_pipe(input, needs);
    if (!error && !input->source)
        error = ENOMEM;
    if (error)
        input_close(input);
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

const char *input_failure(struct input *input, dbmend_status status)
{
    switch (status) {
    case DBMEND_READ_FAILED:
        return input->error ? error_text(input->error) : dbmend_status_text(status);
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
    return is_same_file(then, &now) && then->st_size == now.st_size
                   && then->st_mtim.tv_sec == now.st_mtim.tv_sec
                   && then->st_mtim.tv_nsec == now.st_mtim.tv_nsec
               ? 0
               : ERROR_CHANGED;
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
