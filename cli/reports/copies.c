#include "cli/reports/copies.h"

#include <inttypes.h>
#include <stdio.h>

const char *loan_text(const struct copy_report *copy, char room[LOAN_ROOM])
{
    if (copy->places)
        (void)snprintf(room, LOAN_ROOM, " lent bytes in %" PRIu64 " place%s", copy->places,
                       copy->places == 1 ? "" : "s");
    else if (copy->reason)
        (void)snprintf(room, LOAN_ROOM, " lent nothing (%s)", copy->reason);
    else
        (void)snprintf(room, LOAN_ROOM, "%s lent nothing",
                       copy->is_missing ? " does not exist, and" : "");
    return room;
}
