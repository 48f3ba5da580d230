/* Runs a target on files, and on the files in folders, with no fuzzing engine: for the tests,
 * Valgrind and debuggers. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#include "fuzz/oracles/require.h"

enum {
    OPEN_FOLDERS = 8
};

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

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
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
