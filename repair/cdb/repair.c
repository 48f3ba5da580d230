#include "repair/cdb/cdb.h"
#include "repair/cures.h"
#include "repair/repairer.h"

static void repair_cdb(dbmend_plan *plan)
{
    if (plan_check(plan)->report.errors)
        (void)salvage_records(plan, &(struct salvage){.propose_all = cdb_propose});
    if (plan_check(plan)->seen[CDB_OUT_OF_ORDER])
        cdb_sort(plan);
}

const struct repairer cdb_repairer = {.repair = repair_cdb, .tidy = cure_warnings};
