/* Makes folders, and makes them last. Each function returns 0 or an error number. */
#ifndef CLI_FILES_FOLDERS_H
#define CLI_FILES_FOLDERS_H

#include <stddef.h>

int sync_folder(const char *folder);

/* Creates the folders that lead to `path`. The last `mirrored` of them take after those that lead
 * to `original`, which may be NULL for none. */
int make_parents(const char *path, const char *original, size_t mirrored);

#endif
