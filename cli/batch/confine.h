/* Enters the sandbox for a check or a repair. */
#ifndef CLI_BATCH_CONFINE_H
#define CLI_BATCH_CONFINE_H

#include "cli/batch/path_list.h"
#include "cli/reports/report.h"

/* --in-place must read `list` for that, and leaves it at its start. Complains and returns false if
 * it cannot. */
bool confine_run(const struct run *run, struct path_list *list);

#endif
