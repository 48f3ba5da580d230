/* What the copies of --fill-from lent to a repair. */
#ifndef CLI_REPORTS_COPIES_H
#define CLI_REPORTS_COPIES_H

#include "cli/files/output.h"

struct copy_report {
    const char *path;
    uint64_t places;    /* the fixes whose bytes it lent */
    bool is_missing;    /* from its folder */
    const char *reason; /* why it lent nothing that was needed; or NULL */
};

enum {
    LOAN_ROOM = 128
};

/* What follows the copy's name: " lent bytes in 2 places", or " lent nothing". Returns `room`. */
const char *loan_text(const struct copy_report *copy, char room[LOAN_ROOM]);

#endif
