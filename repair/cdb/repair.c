#include "repair/cdb/cdb.h"
#include "repair/repairer.h"
#include "repair/warnings.h"

static void repair_cdb(dbmend_plan *plan)
{
    struct stream stream = {.plan = plan, .rules = &cdb_rules};

    stream_search(&stream, (struct place_on_path){0, CDB_BEFORE_HEADER, NOWHERE});
    states_free(&stream.accepted.changed);
    if (plan_check(plan)->seen[CDB_OUT_OF_ORDER])
        cdb_sort(plan);
}

static void tidy_cdb(dbmend_plan *plan)
{
    cure_warnings(plan);
    if (plan_check(plan)->seen[CDB_UNSORTED])
        cdb_sort(plan);
}

const struct repairer cdb_repairer = {.repair = repair_cdb, .tidy = tidy_cdb};
