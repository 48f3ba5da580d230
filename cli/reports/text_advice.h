/* The end of a file's text report: what cannot be known, and what to do next. */
#ifndef CLI_TEXT_ADVICE_H
#define CLI_TEXT_ADVICE_H

#include "cli/report.h"

/* What the advice needs to know of a plan's fixes. */
struct review {
    dbmend_confidence weakest; /* starts as DBMEND_PROVEN */
    uint64_t losses;
    uint64_t first_loss_offset;
    uint64_t first_loss_length;
};

void review_fix(struct review *review, const dbmend_fix *fix);

void advise_after_check(struct output *out, const struct run *run, const struct file_report *file,
                        const struct review *review);
void advise_after_repair(struct output *out, const struct run *run, const struct file_report *file,
                         const struct review *review);

#endif
