/* A link in a folder of copies can make any file a copy, also one that the run would replace before
 * it comes to the file whose copy that is. */
#ifndef CLI_BATCH_LINKED_COPIES_H
#define CLI_BATCH_LINKED_COPIES_H

#include "cli/batch/task_queue.h"
#include "cli/reports/report.h"

/* If the run may replace files, adds the real path of each copy that lies outside its folder. The
 * queue is left at its start. Complains if it returns false. */
bool find_linked_copies(const struct run *run, struct task_queue *queue, struct claims *linked);

bool is_linked_copy(const struct claims *linked, const char *path);

#endif
