#include "cli/dump/states.h"

bool state_cursor_advance(struct state_cursor *cursor)
{
    if (cursor->plan && cursor->next == cursor->run_end) {
        uint64_t count = 0;

        cursor->status = dbmend_plan_state(cursor->plan, cursor->next, &cursor->state, &count);
        cursor->run_end += count;
    }
    cursor->next++;
    return cursor->status == DBMEND_OK;
}
