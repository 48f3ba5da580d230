/* Which dialects the rows at an offset speak for. A set of them has a bit for each one's number. */
#ifndef REPAIR_DR4_DIALECTS_H
#define REPAIR_DR4_DIALECTS_H

#include "repair/dr4/dr4.h"

enum {
    TELLING_ROWS = 2
};

/* How many rows follow at an offset, in each dialect. A search keeps the last as its format's data.
 */
struct dialects_at {
    uint64_t at;
    uint8_t rows[DR4_DIALECTS];
    uint8_t most; /* of those */
};

bool dr4_is_near_magic(struct bytes glance);

/* Whether the file ends at `at`, or a document starts there. */
bool dr4_is_boundary(struct stream *stream, uint64_t at);

/* Whether the file ends there, or a terminator stands there that is no part of a wipe. */
bool dr4_ends_document(struct stream *stream, uint64_t at);

/* Counts up to TELLING_ROWS. A row that ends its document tells as much. */
unsigned dr4_rows_in(struct stream *stream, uint64_t at, const struct dialect *dialect);

struct dialects_at dr4_count_rows(struct stream *stream, uint64_t at);

/* No header says whether a size counts itself, and a damaged row may fit either way. So that is
 * left to the first rows from `first` on that agree. Returns the dialects that count the other way.
 */
uint32_t dr4_miscounting_dialects(struct stream *stream, uint64_t first);

/* Those that a header in front of `at` cannot have had, since the rows speak for another. */
uint32_t dr4_outvoted_dialects(struct stream *stream, uint64_t at);

#endif
