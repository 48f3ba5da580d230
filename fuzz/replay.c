/* Runs a target on files, and on the files in folders, with no fuzzing engine: for the tests,
 * Valgrind and debuggers. With `--mutate COUNT`, a target that brings its own mutator runs on that
 * many new inputs instead, which are the same on every machine. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#include "fuzz/oracles/require.h"

enum {
    OPEN_FOLDERS = 8,
    LONGEST_INPUT = 4096,
    CHANGES_PER_INPUT = 12
};

__attribute__((weak)) size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size,
                                                     unsigned seed);

static size_t replayed;

static int replay_file(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)place;
    if (type == FTW_D)
        return 0;

    FILE *file = fopen(path, "rb");
    size_t size = file ? (size_t)status->st_size : 0;
    /* The exact size, so that a read past the end is caught. */
    uint8_t *data = malloc(size ? size : 1);
    bool is_read = file && data && fread(data, 1, size, file) == size;

    if (is_read) {
        /* The last name printed is that of the file which failed. */
        puts(path);
        fflush(stdout);
        LLVMFuzzerTestOneInput(data, size);
        replayed++;
    }
    free(data);
    if (file)
        fclose(file);
    return is_read ? 0 : -1;
}

static void run_mutants(unsigned long count)
{
    static uint8_t data[LONGEST_INPUT];

    for (size_t size = 0; replayed < count && LLVMFuzzerCustomMutator; replayed++) {
        size = LLVMFuzzerCustomMutator(data, replayed % CHANGES_PER_INPUT ? size : 0, sizeof data,
                                       (unsigned)replayed);
        LLVMFuzzerTestOneInput(data, size);
    }
}

int main(int argc, char **argv)
{
    bool mutates = argc == 3 && strcmp(argv[1], "--mutate") == 0;

    if (mutates)
        run_mutants(strtoul(argv[2], NULL, 10));
    for (int i = 1; i < argc && !mutates; i++)
        if (nftw(argv[i], replay_file, OPEN_FOLDERS, 0) != 0) {
            perror(argv[i]);
            return 2;
        }
    if (replayed == 0) {
        fprintf(stderr, "no input; usage: %s FILE_OR_FOLDER...\n", argv[0]);
        return 2;
    }
    printf("inputs replayed: %zu\n", replayed);
    return 0;
}
