/* Writes a file so that it appears whole or not at all. Each function returns 0 or an error number
 * for error_text. */
#ifndef CLI_SAFE_FILE_H
#define CLI_SAFE_FILE_H

#include <limits.h>
#include <sys/stat.h>

#include "cli/output.h"

struct safe_file {
    struct output out; /* write here; safe_file_commit reports its failure */
    const char *path;  /* the target, where a link is replaced */
    bool replaces;
    bool is_named; /* whether `temporary` exists */
    bool is_committed;
    char target[PATH_MAX];
    char folder[PATH_MAX];
    char temporary[PATH_MAX];
};

/* Fails with EEXIST if `path` exists, unless `replace`; only a regular file is, through a link too.
 * `like` lends its owner and permissions; with NULL they are the replaced file's, or the usual. */
int safe_file_open(struct safe_file *file, const char *path, bool replace, const struct stat *like);

/* Gives the file the access control list of `fd`, or none if that has none. */
int safe_file_copy_access_list(struct safe_file *file, int fd);

/* Puts the bytes on the disk, still under no name that anyone looks for. Optional. */
int safe_file_sync(struct safe_file *file);

/* Syncs the file, and gives it its name. */
int safe_file_commit(struct safe_file *file);

/* Always call this last, also after a failed open. It removes what was not committed. */
void safe_file_close(struct safe_file *file);

int sync_folder(const char *folder);

/* Creates the folders that lead to `path`: all before its last slash. */
int make_parents(const char *path);

#endif
