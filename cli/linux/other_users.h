/* Whether another program is using a file that we have open for reading. */
#ifndef CLI_LINUX_OTHER_USERS_H
#define CLI_LINUX_OTHER_USERS_H

#include <stdbool.h>

enum writers {
    NO_WRITER,
    SOME_WRITER,   /* it has the file open or mapped for writing */
    UNSEEN_WRITERS /* only the owner and root can tell, and only on a local file system */
};

enum writers writers_of(int fd);

/* By flock or fcntl, shared or not. */
bool is_locked(int fd);

#endif
