#include "cli/linux/extensions.h"

#include <fcntl.h>
#include <search.h>
#include <string.h>
#include <unistd.h>

bool contains_in_any_case(const char *text, const char *part)
{
    return strcasestr(text, part) != NULL;
}

time_t utc_seconds(struct tm *fields)
{
    return timegm(fields);
}

void free_tree(void *tree, void (*free_key)(void *key))
{
    tdestroy(tree, free_key);
}

int open_private_pipe(int ends[2])
{
    return pipe2(ends, O_CLOEXEC);
}

int poll_with_mask(struct pollfd *waits, nfds_t count, const struct timespec *time,
                   const sigset_t *blocked)
{
    return ppoll(waits, count, time, blocked);
}
