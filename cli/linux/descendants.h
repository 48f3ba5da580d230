/* Keeps hold of all that a process starts. */
#ifndef CLI_LINUX_DESCENDANTS_H
#define CLI_LINUX_DESCENDANTS_H

#include <sys/types.h>

/* From now on, an orphan among this process's descendants becomes its child, and not init's. The
 * process also takes another name, so that it is left to tidy up after `killall -9 dbmend`. */
void adopt_descendants(void);

/* For a new child of `parent`: has the kernel kill it when the parent dies. */
void die_with_parent(pid_t parent);

/* Kills and reaps them all, also those that have left their group or session. */
void end_descendants(void);

#endif
