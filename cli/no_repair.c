/* Keeps the program linking while repair/ has no sources. */
#include <dbmend/repair.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

void dbmend_options_set_reference(dbmend_options *options, const dbmend_source *reference)
{
}
void dbmend_options_set_scratch(dbmend_options *options, dbmend_read_at_fn *read_at,
                                dbmend_write_at_fn *write_at, void *context)
{
}
void dbmend_plan_free(dbmend_plan *plan)
{
}
const dbmend_outcome *dbmend_plan_outcome(const dbmend_plan *plan)
{
    return NULL;
}
dbmend_status dbmend_repair(const dbmend_source *input, const dbmend_options *options,
                            dbmend_plan **plan)
{
    *plan = NULL;
    return DBMEND_BAD_ARGUMENT;
}
dbmend_status dbmend_plan_walk(const dbmend_plan *plan, dbmend_fix_fn *on_fix,
                               dbmend_edit_fn *on_edit, void *context)
{
    return DBMEND_BAD_ARGUMENT;
}
