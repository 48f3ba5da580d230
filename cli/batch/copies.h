/* The other copies that --fill-from names, for one file of a repair. */
#ifndef CLI_BATCH_COPIES_H
#define CLI_BATCH_COPIES_H

#include <limits.h>

#include "cli/files/input.h"
#include "cli/reports/report.h"

struct job;
struct task;

/* Must stay where it is while open. */
struct copies {
    size_t open_count;
    struct input inputs[DBMEND_MOST_COPIES];
    const dbmend_source *sources[DBMEND_MOST_COPIES];
    struct copy_report
        reports[DBMEND_MOST_COPIES]; /* the open ones first, in the library's order */
    char paths[DBMEND_MOST_COPIES][PATH_MAX];
    const char *unopened; /* one that is in its folder, but could not be opened */
    int error;            /* why; or 0 */
};

/* Whether each copy exists, and lies where the run cannot write. Complains if not. */
bool copies_are_usable(const struct run *run);

/* Where a task's copy is, if `copy` is what the user named. Returns 0 or an error number. */
int path_of_copy(const char *copy, const struct task *task, char path[PATH_MAX]);

/* Opens the job's copies, and lends them to its options. False if that puts the job in trouble. */
bool copies_open(struct job *job);
void copies_close(struct copies *copies);

/* The copy that could not be read; or NULL. */
const struct input *copies_failure(const struct copies *copies);

/* Counts what each copy lent to the job's plan. False if that puts the job in trouble, as does a
 * copy that could not be opened for a file that needs repair. */
bool copies_count(struct job *job);

/* Whether writing to `path` would change a copy, or a folder of them. */
bool is_among_copies(const struct job *job, const char *path);

#endif
