/* Which records of a repair's result are not intact, and where others are missing. */
#ifndef CLI_REPORTS_ASSESSMENT_H
#define CLI_REPORTS_ASSESSMENT_H

#include "cli/formats/header.h"
#include "cli/reports/counts.h"
#include "cli/reports/stretches.h"

#define NOT_ASSESSED "which records these are is not shown: memory ran out, or a read failed"

struct assessment {
    const dbmend_outcome *outcome;
    struct header header; /* the result's */
    uint64_t records;     /* in the result */
    /* In a format without an index, the lost stretches are gaps. The intact list stays empty. */
    struct stretch_list by_state[STATES];
    bool has_gaps;
    bool is_end_unknown; /* any number of records may have followed */
};

/* `plan` has a result, and `input` is what it was made of. False if memory runs out or a read
 * fails; call assessment_free either way. */
bool assess(struct assessment *assessment, const dbmend_plan *plan, const dbmend_source *input);
void assessment_free(struct assessment *assessment);

#endif
