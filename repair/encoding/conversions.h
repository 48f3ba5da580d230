/* Undoes what a program that took the file for text did to all of it. */
#ifndef REPAIR_ENCODING_CONVERSIONS_H
#define REPAIR_ENCODING_CONVERSIONS_H

#include "repair/plan/plan.h"

/* A conversion damages each record in which it changes a byte. So where a check finds records, it
 * cannot have changed more bytes than are faulty, and the search for it ends early. */
static inline uint64_t most_converted(dbmend_plan *plan)
{
    const struct summary *found = plan_check(plan);

    return found->report.records ? found->faulty_bytes + SECTOR : UINT64_MAX;
}

/* Adds a layer and its price, if the top looks converted in that way; and returns whether. It then
 * also sets what the traces of the conversion cost in a story without it. */
typedef bool undo_fn(dbmend_plan *plan, cost *if_chance);

undo_fn undo_utf8;
undo_fn undo_line_ends;

/* This one has no rival. */
bool undo_utf16(dbmend_plan *plan);

/* Adds the first layer of a plan that has unread bytes. */
void blank_unread_bytes(dbmend_plan *plan);

/* Removes what a check of the top finds in front of the magic. */
void remove_leading_bytes(dbmend_plan *plan);

#endif
