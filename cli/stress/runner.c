#include "cli/stress/runner.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/files/interrupt.h"
#include "cli/files/io.h"

enum {
    PIECE_SIZE = 64 << 10,
    OPEN_FOLDERS = 16,
    /* A signal wakes only one thread, so each looks for it this often. */
    PATIENCE_MILLISECONDS = 100
};

/* The input's bytes follow. */
struct request {
    size_t size;
    char extension[NAME_MAX + 1];
};

static bool send_all(int socket, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = send(socket, (const char *)data + done, size - done, MSG_NOSIGNAL);

        if (count < 0)
            return false;
        done += (size_t)count;
    }
    return true;
}

static bool receive_all(int socket, void *buffer, size_t size)
{
    for (size_t done = 0, got; done < size; done += got) {
        while (poll(&(struct pollfd){socket, POLLIN, 0}, 1, PATIENCE_MILLISECONDS) <= 0)
            if (interrupted())
                return false;
        if (read_some(socket, (char *)buffer + done, size - done, &got) != 0 || !got)
            return false;
    }
    return true;
}

/* Takes all the bytes also after an `error`, so that the sender comes to read the answer. */
static int receive_file(int socket, size_t size, const char *path, int error)
{
    char piece[PIECE_SIZE];
    int fd = error ? -1 : open(path, O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);

    if (!error && fd < 0)
        error = errno;
    for (size_t part; size; size -= part) {
        part = size < sizeof piece ? size : sizeof piece;
        if (!receive_all(socket, piece, part)) {
            error = EPIPE;
            break;
        }
        if (!error)
            error = write_all(fd, piece, part);
    }
    close_if_open(&fd);
    return error;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    (void)remove(path);
    return 0;
}

/* Each run gets a new folder, since a reader may change its input or leave files beside it. */
static void answer(const struct arguments *arguments, int socket, const struct request *request,
                   struct run_result *result)
{
    char folder[PATH_MAX];
    char path[PATH_MAX + sizeof "/input" + sizeof request->extension];

    (void)snprintf(folder, sizeof folder, "%s/dbmend-XXXXXX", temporary_folder());

    bool has_folder = mkdtemp(folder) != NULL;
    int error = errno_if(!has_folder);

    /* The request comes from inside the sandbox, and must not lead out of the folder. */
    (void)snprintf(path, sizeof path, "%s/input%.*s", folder, (int)strcspn(request->extension, "/"),
                   request->extension);
    result->ending = ENDED_WITHOUT_INPUT;
    result->number = receive_file(socket, request->size, path, error);
    if (!result->number)
        process_run(arguments, path, socket, result);
    if (has_folder)
        (void)nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

static _Noreturn void serve(const struct arguments *arguments, int socket)
{
    struct request request;
    struct run_result result;

    process_prepare();
    (void)setsid();
    while (receive_all(socket, &request, sizeof request)) {
        request.extension[NAME_MAX] = '\0';
        memset(&result, 0, sizeof result);
        answer(arguments, socket, &request, &result);
        if (!send_all(socket, &result, sizeof result))
            break;
    }
    _exit(EXIT_SUCCESS);
}

static void close_sockets(struct runners *runners)
{
    for (size_t i = 0; i < runners->count; i++)
        close_if_open(&runners->items[i].socket);
}

int runners_start(struct runners *runners, const struct arguments *arguments)
{
    uint64_t wanted = thread_count(arguments);

    runners->count = 0;
    while (runners->count < wanted && runners->count < arguments->count) {
        int ends[2];

        if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
            return errno;

        pid_t id = fork();
        int error = errno_if(id < 0);

        runners->items[runners->count++] = (struct runner){id, ends[0]};
        if (id == 0) {
            close_sockets(runners);
            serve(arguments, ends[1]);
        }
        (void)close(ends[1]);
        if (error)
            return error;
    }
    return 0;
}

void runners_stop(struct runners *runners)
{
    close_sockets(runners);
    for (size_t i = 0; i < runners->count; i++)
        while (runners->items[i].id > 0 && waitpid(runners->items[i].id, NULL, 0) < 0
               && errno == EINTR)
            continue;
    runners->count = 0;
}

bool runner_run(const struct runner *runner, const void *data, size_t size, const char *extension,
                struct run_result *result)
{
    struct request request = {.size = size};

    (void)snprintf(request.extension, sizeof request.extension, "%s", extension);
    /* A signal for the whole job may have hit the command too, which is no fault of its own. */
    return send_all(runner->socket, &request, sizeof request)
           && send_all(runner->socket, data, size)
           && receive_all(runner->socket, result, sizeof *result) && !interrupted();
}
