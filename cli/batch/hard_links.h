/* Repairs a file with several hard links once, in place: its later names are linked to the result.
 */
#ifndef CLI_BATCH_HARD_LINKS_H
#define CLI_BATCH_HARD_LINKS_H

#include "cli/batch/job.h"

/* Such a job must wait until all earlier ones are done. Only it may be given to what follows. */
bool job_has_other_names(const struct job *job);

/* Notes that the job's file has been replaced, or in a dry run would be. */
void note_replacement(struct claims *replaced, const struct job *job);

/* False if the job's file needs a repair of its own. */
bool follow_replacement(struct claims *replaced, struct job *job);

#endif
