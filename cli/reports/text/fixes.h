/* A plan's fixes in the text report. */
#ifndef CLI_REPORTS_TEXT_FIXES_H
#define CLI_REPORTS_TEXT_FIXES_H

#include "cli/reports/report.h"

/* What the advice needs to know of the fixes. */
struct review {
    dbmend_confidence weakest;
    uint64_t losses;
    uint64_t first_loss_offset;
    uint64_t first_loss_length;
};

/* Lists the fixes of a repair; for check, only what they add to the findings. */
struct review print_fixes(struct output *out, const struct run *run,
                          const struct file_report *file);

/* Whether no record can be missing from the result. */
bool is_surely_whole(const dbmend_outcome *outcome, const struct review *review);

#endif
