/* Writes a file so that it appears whole or not at all. Each function returns 0 or an error number
 * for error_text. */
#ifndef CLI_FILES_SAFE_FILE_H
#define CLI_FILES_SAFE_FILE_H

#include <limits.h>

#include "cli/files/output.h"
#include "cli/linux/permissions.h"

enum safe_file_allowance {
    MAY_REPLACE = 1,     /* a regular file, through a link too */
    MAY_MAKE_FOLDERS = 2 /* the caller will make them before it creates the file */
};

struct safe_file {
    struct output out; /* write here; safe_file_commit reports its failure */
    const char *path;  /* the target, where a link is replaced */
    bool replaces;
    bool is_named; /* whether `temporary` exists */
    bool is_synced;
    bool is_committed;
    bool has_model;
    struct model model;
    unsigned losses; /* a set of enum loss, once it is synced */
    char target[PATH_MAX];
    char folder[PATH_MAX];
    char temporary[PATH_MAX];
};

/* Comes first, and writes nothing. It fails for all that can be foreseen, and with EEXIST if `path`
 * exists and may not be replaced. `allowed` is a set of safe_file_allowance. */
int safe_file_aim(struct safe_file *file, const char *path, unsigned allowed);

/* The file will take after `model`; with NULL after the file that it replaces, or else get `mode`
 * less the umask. */
int safe_file_create(struct safe_file *file, const struct model *model, mode_t mode);

/* In place of that, makes it another name of an existing file. Only commit may follow. */
int safe_file_adopt(struct safe_file *file, const char *existing);

/* Adds zeros that take no room. */
void safe_file_skip(struct safe_file *file, uint64_t count);

/* Leaves out each block of zeros. `*hole` counts those that the file has yet to skip. */
void safe_file_write_sparsely(struct safe_file *file, const char *data, size_t size,
                              uint64_t *hole);

/* Sets its permissions, and puts it on the disk, still under no name that anyone looks for.
 * Optional; nothing may be written after it. */
int safe_file_sync(struct safe_file *file);

/* Syncs the file, and gives it its name. */
int safe_file_commit(struct safe_file *file);

/* Always call this last, also after a failed aim. It removes what was not committed. */
void safe_file_close(struct safe_file *file);

#endif
