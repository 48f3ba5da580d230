/* Usage: reader HABIT [FILE]
 * Reads the file, or standard input, and goes wrong as the habit says. All habits but "flood" and
 * "linger" spare the file called original.cdb. */
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    ROOM = 1 << 16
};

static char input[ROOM];
static size_t size;

static bool is_the_original(void)
{
    static char original[ROOM];
    FILE *file = fopen("original.cdb", "rb");
    bool is_same =
        file && fread(original, 1, ROOM, file) == size && memcmp(original, input, size) == 0;

    if (file)
        fclose(file);
    return is_same;
}

static int by_size(const char *path)
{
    if (size % 4 == 0) {
        fprintf(stderr, "thread 'main' (%d) panicked at src/main.rs:7:9:\nindex %zu \x1b[2J\xff\n",
                (int)getpid(), size);
        return 101;
    }
    if (size % 4 == 1)
        raise(SIGSEGV);
    if (size % 4 == 2)
        fprintf(stderr, "%s: bad entry at %zu\n", path, size);
    return size % 4 == 2 ? 3 : 0;
}

/* No valid file ends so, and the least that does is one line feed. */
static int by_end(void)
{
    if (memchr(input, '\n', size) && input[size - 1] != 3 && input[size - 1] != 0)
        raise(SIGFPE);
    return 0;
}

static _Noreturn void hang(void)
{
    for (;;)
        pause();
}

static _Noreturn void flood(void)
{
    memset(input, 'y', ROOM);
    for (;;) {
        fwrite(input, 1, ROOM, stdout);
        fwrite(input, 1, ROOM, stderr);
    }
}

static void enlist(void)
{
    FILE *list = fopen("processes", "a");

    if (list) {
        fprintf(list, "%d\n", (int)getpid());
        fclose(list);
    }
}

/* Leaves a child and a grandchild, each in a session of its own, with the pipes still open. */
static void breed(void)
{
    int ready[2];

    signal(SIGTERM, SIG_IGN);
    if (pipe(ready) != 0)
        _exit(2);
    enlist();
    if (fork() == 0) {
        (void)!fork();
        setsid();
        enlist();
        close(ready[1]);
        hang();
    }
    close(ready[1]);
    (void)!read(ready[0], input, 1);
}

int main(int argc, char **argv)
{
    const char *habit = argc > 1 ? argv[1] : "";
    const char *path = argc > 2 ? argv[2] : "-";

    if (strcmp(habit, "flood") == 0)
        flood();
    if (strcmp(habit, "linger") == 0) {
        breed();
        return 0;
    }
    if (argc > 2 && !freopen(path, "rb", stdin))
        return 2;
    size = fread(input, 1, ROOM, stdin);
    if (is_the_original())
        return 0;
    if (strcmp(habit, "hang") == 0) {
        breed();
        hang();
    }
    return strcmp(habit, "end") == 0 ? by_end() : by_size(path);
}
