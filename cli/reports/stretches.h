/* The stretches of records that share a state, in bounded memory. A list that grows too long joins
 * neighbours, so it gets coarser but leaves nothing out. */
#ifndef CLI_REPORTS_STRETCHES_H
#define CLI_REPORTS_STRETCHES_H

#include <dbmend/core.h>

enum {
    MOST_STRETCHES = 1000,
    LONGEST_SHOWN_NAME = 60
};

struct short_name {
    size_t size; /* of the whole name, which may be more than is kept */
    char text[LONGEST_SHOWN_NAME];
};

/* Records are counted by their position in the result. In a gap, the records are gone: it lies in
 * front of the record at `start`, and `end` is the same unless gaps were joined. */
struct stretch {
    uint64_t start, end;
    uint64_t records;              /* in a gap, those known to be gone */
    uint64_t places;               /* above 1, other records lie between */
    uint64_t bytes;                /* that a gap held */
    struct short_name first, last; /* of its ends, or of the records around a gap */
    struct short_name first_lost;  /* in a gap */
};

/* Starts as zeros. */
struct stretch_list {
    struct stretch *items;
    size_t count, capacity;
    uint64_t reach; /* stretches that are no further apart are joined */
};

/* In any order. False if memory runs out. */
bool stretches_add(struct stretch_list *list, const struct stretch *stretch);

/* Puts the list in order, and joins the closest neighbours until at most `most` > 0 are left. */
void stretches_settle(struct stretch_list *list, size_t most);

struct short_name shorten_name(const dbmend_value *name);

#endif
