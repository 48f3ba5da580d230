/* Runs a command inside this process, on a small folder, with its calls under watch. */
#ifndef TESTS_CLI_STAGE_H
#define TESTS_CLI_STAGE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "cli/command_line.h"
#include "tests/cli/inject.h"

#define CASES DBMEND_SOURCE_DIR "/tests/cli/cases/"
#define INPUT "disk/in/a"
#define BACKUP INPUT ".orig"
#define OUTPUT "disk/out/a"

struct content {
    char bytes[16 << 10];
    size_t size; /* 0 if there is no such file */
};

struct scene {
    const char *command;
    const char *result; /* where it goes */
    bool is_plain_disk;
};

enum {
    SCENES = 4
};

/* Each repairs INPUT; those that do so in place come first. */
extern const struct scene scenes[SCENES];

extern struct content damaged; /* what INPUT starts as */
extern struct content mended;
extern struct content printed; /* by the last run, on both streams */

struct content content_of(const char *path);
bool holds(const char *path, const struct content *wanted);
void store(const char *path, const char *mode, const char *bytes, size_t size);

void lay_out_disk(void);

/* Removes a folder, and returns how many files it held. */
unsigned wipe(const char *path);

/* Asserts that no descriptor stays open. */
enum exit_code run(const struct scene *scene, struct injection *injection);

/* A group's set-up and tear-down. */
int enter_folder(void **state);
int leave_folder(void **state);

#endif
