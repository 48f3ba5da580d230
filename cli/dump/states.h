/* The state of each record in turn, while a plan's result is read. */
#ifndef CLI_DUMP_STATES_H
#define CLI_DUMP_STATES_H

#include <dbmend/repair.h>

/* Set `plan`, or leave it NULL where every record is intact, and the rest zero. */
struct state_cursor {
    const dbmend_plan *plan;
    dbmend_state state; /* of the record at hand */
    uint64_t next;
    uint64_t run_end;
    dbmend_status status;
};

/* Moves to the next record. False if `status` is a failure. */
bool state_cursor_advance(struct state_cursor *cursor);

#endif
