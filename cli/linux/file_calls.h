/* What POSIX cannot do with a file. Each that returns an int fails as its POSIX kin does: with -1,
 * and the reason in errno. */
#ifndef CLI_LINUX_FILE_CALLS_H
#define CLI_LINUX_FILE_CALLS_H

#include <dirent.h>
#include <stdbool.h>
#include <sys/types.h>

/* The unit of st_blocks. */
enum {
    STAT_BLOCK_SIZE = 512
};

/* Each opens a new file in `folder` that has no name, or fails with ENOTSUP if the system has no
 * such files. The first can never get one; the second can, and is open only for writing. */
int open_nameless(const char *folder);
int open_nameless_for_linking(const char *folder, mode_t mode);

/* Opens a file only for link_open_file, which takes no right to read it. */
int open_for_linking(const char *path);
int link_open_file(int fd, const char *path);

/* Fails with EEXIST if `to` exists, and with ENOTSUP if the system cannot promise that. */
int rename_exclusively(const char *from, const char *to);

/* As lseek, to the next byte of a hole, or the next that is in none. */
off_t seek_hole(int fd, off_t offset);
off_t seek_data(int fd, off_t offset);

/* The S_IFMT bits of an entry's mode; 0 if it takes a stat to know them. */
mode_t listed_type(const struct dirent *entry);

#endif
