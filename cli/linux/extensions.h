/* Functions that glibc and musl have beyond POSIX.1-2008, under names of our own. */
#ifndef CLI_LINUX_EXTENSIONS_H
#define CLI_LINUX_EXTENSIONS_H

#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <time.h>

bool contains_in_any_case(const char *text, const char *part);

/* As mktime, in UTC. */
time_t utc_seconds(struct tm *fields);

/* Frees a tree that tsearch made. */
void free_tree(void *tree, void (*free_key)(void *key));

/* As pipe, with both ends closed by an exec. */
int open_private_pipe(int ends[2]);

/* As poll, with `blocked` as the signal mask while it waits. */
int poll_with_mask(struct pollfd *waits, nfds_t count, const struct timespec *time,
                   const sigset_t *blocked);

#endif
