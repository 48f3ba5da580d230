/* Gives a new file or folder what its model has besides content, so that nobody gains access. */
#ifndef CLI_LINUX_PERMISSIONS_H
#define CLI_LINUX_PERMISSIONS_H

#include <stdbool.h>
#include <sys/stat.h>

/* Before the umask. */
#define USUAL_FILE_MODE (S_IRUSR | S_IWUSR | S_IRGRP | S_IWGRP | S_IROTH | S_IWOTH)

struct model {
    const char *path; /* NULL for standard input */
    int fd;           /* or -1 */
    struct stat status;
};

/* What could not be kept. */
enum loss {
    LOST_OWNER = 1,      /* or group */
    LOST_ATTRIBUTES = 2, /* some extended attributes, or the access control list */
    LOST_SHARING = 4     /* the rights of all but the owner, since the model's folder hid it */
};

/* Copies owner, group, extended attributes, access control list and mode to `fd`, which lies in
 * `folder` and is its owner's alone. Adds to `*losses`; returns 0 or an error number. */
int take_after(int fd, const char *folder, const struct model *model, unsigned *losses);

/* The mode to create a file with in `folder`, if it is made from `source`: the usual one where
 * everyone who gets there could read the source, and otherwise one for its owner alone. */
mode_t mode_for_product(const struct model *source, const char *folder);

#endif
