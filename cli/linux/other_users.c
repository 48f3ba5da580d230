#include "cli/linux/other_users.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <sys/file.h>
#include <sys/vfs.h>

/* These refuse a lease whenever the server has granted none. */
static bool is_remote(int fd)
{
    struct statfs disk;

    if (fstatfs(fd, &disk) != 0)
        return true;

    uint32_t type = (uint32_t)disk.f_type;

    return type == NFS_SUPER_MAGIC || type == CIFS_SUPER_MAGIC || type == SMB2_SUPER_MAGIC;
}

/* The kernel grants a read lease only while nobody has the file open for writing. */
enum writers writers_of(int fd)
{
    /* A writer that comes during the lease raises a signal. SIGIO would end the program. */
    if (fcntl(fd, F_SETSIG, SIGURG) != 0)
        return UNSEEN_WRITERS;
    if (fcntl(fd, F_SETLEASE, F_RDLCK) != 0)
        return errno == EAGAIN && !is_remote(fd) ? SOME_WRITER : UNSEEN_WRITERS;
    (void)fcntl(fd, F_SETLEASE, F_UNLCK);
    return NO_WRITER;
}

bool is_locked(int fd)
{
    /* A lock by flock shows only by trying it, and two threads may have links to one file. */
    static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
    struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_SET};

    if (fcntl(fd, F_GETLK, &range) == 0 && range.l_type != F_UNLCK)
        return true;
    pthread_mutex_lock(&one_at_a_time);

    bool is_held = flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;

    (void)flock(fd, LOCK_UN);
    pthread_mutex_unlock(&one_at_a_time);
    return is_held;
}
