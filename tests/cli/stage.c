#include "tests/cli/stage.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const struct scene scenes[SCENES] = {
    {"repair " INPUT " --in-place", INPUT, false},
    {"repair " INPUT " --in-place --report json", INPUT, true},
    {"repair " INPUT " -o disk/out/ --report json", OUTPUT, false},
    {"repair disk/in/ -j1 -o disk/out", OUTPUT, true},
};

struct content damaged;
struct content mended;
struct content printed;
static char folder[] = "dbmend-faults-XXXXXX";
static unsigned files_seen;

struct content content_of(const char *path)
{
    struct content content = {.size = 0};
    FILE *file = fopen(path, "rb");

    if (file) {
        content.size = fread(content.bytes, 1, sizeof content.bytes - 1, file);
        assert_int_equal(fclose(file), 0);
    }
    return content;
}

bool holds(const char *path, const struct content *wanted)
{
    struct content content = content_of(path);

    return content.size == wanted->size && memcmp(content.bytes, wanted->bytes, content.size) == 0;
}

void store(const char *path, const char *mode, const char *bytes, size_t size)
{
    FILE *file = fopen(path, mode);

    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)place;
    files_seen += kind == FTW_F;
    return remove(path);
}

unsigned wipe(const char *path)
{
    files_seen = 0;
    assert_int_equal(nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
    return files_seen;
}

void lay_out_disk(void)
{
    assert_int_equal(mkdir("disk", 0700), 0);
    assert_int_equal(mkdir("disk/in", 0700), 0);
    store(INPUT, "wb", damaged.bytes, damaged.size);
}

enum exit_code run(const struct scene *scene, struct injection *injection)
{
    char line[128];
    char *words[16] = {NULL};
    int count = 0;
    int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    int log = open("printed", O_WRONLY | O_CREAT | O_TRUNC, 0600);

    (void)snprintf(line, sizeof line, "dbmend %s", scene->command);
    for (char *word = strtok(line, " "); word; word = strtok(NULL, " "))
        words[count++] = word;
    injection->is_plain_disk = scene->is_plain_disk;
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    inject(injection);

    enum exit_code code = run_command_line(count, words);

    inject(NULL);
    dup2(saved[0], STDOUT_FILENO);
    dup2(saved[1], STDERR_FILENO);
    /* The next descriptor is free again only if the run closed its own. */
    assert_int_equal(close(log + 1), -1);
    close(log);
    close(saved[0]);
    close(saved[1]);
    printed = content_of("printed");
    return code;
}

int enter_folder(void **state)
{
    (void)state;
    damaged = content_of(CASES "nabladb-changed-byte/damaged.ndb");
    mended = content_of(DBMEND_SOURCE_DIR "/tests/cli/valid/host.ndb");
    /* A descriptor that the test runner left open would look like a leak. */
    for (int fd = STDERR_FILENO + 1; fd < 64; fd++)
        close(fd);
    return damaged.size && mended.size && mkdtemp(folder) ? chdir(folder) : -1;
}

int leave_folder(void **state)
{
    (void)state;
    assert_int_equal(chdir(".."), 0);
    wipe(folder);
    return 0;
}
