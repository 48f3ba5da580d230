#include "repair/cures.h"
#include "repair/cydb/cydb.h"
#include "repair/repairer.h"

static void run_step(dbmend_plan *plan, void (*step)(struct open_table *, struct layer *))
{
    struct open_table open;

    if (!cydb_open(plan, &open))
        return;

    struct layer *layer = plan_begin(plan);

    if (layer)
        step(&open, layer);
    cydb_close(&open);
    (void)plan_push(plan, layer);
}

static bool has_any(dbmend_plan *plan, const enum code *codes)
{
    for (; *codes != CODE_COUNT; codes++)
        if (plan_check(plan)->seen[*codes])
            return plan_running(plan);
    return false;
}

#define HAS_ANY(plan, ...) has_any(plan, (const enum code[]){__VA_ARGS__, CODE_COUNT})

/* Each step relies on the ones before: the geometry, then the slots' places, then the index. */
static void repair_cydb(dbmend_plan *plan)
{
    if (HAS_ANY(plan, FILE_BAD_MAGIC, FILE_HEADER_LOST, FILE_HEADER_CUT, CYDB_NO_FIELDS,
                CYDB_NO_CAPACITY, CYDB_HEADER_SIZE, CYDB_BITMAP_SIZE, CYDB_UNKNOWN_TYPE,
                CYDB_FIELD_SIZE, CYDB_FIELD_PLACEMENT, CYDB_TRUNCATED, CYDB_TRAILING_BYTES,
                CYDB_SPARE_BIT, CYDB_BOOL))
        cydb_mend_header(plan);
    if (HAS_ANY(plan, CYDB_TRUNCATED, CYDB_TRAILING_BYTES, CYDB_SPARE_BIT, CYDB_BOOL))
        run_step(plan, cydb_realign);
    if (HAS_ANY(plan, CYDB_HALF_EMPTY_INDEX, CYDB_INDEX_MISMATCH, CYDB_FIRST_INDEX))
        run_step(plan, cydb_rebuild_index);
    /* Damaged slots can hide records that the index does not reach, and the other way round. */
    for (int round = 0; round < 2; round++) {
        if (HAS_ANY(plan, CYDB_UNREACHED))
            run_step(plan, cydb_extend_index);
        if (HAS_ANY(plan, CYDB_SPARE_BIT, CYDB_BOOL))
            run_step(plan, cydb_clear_slots);
    }
}

static void tidy_cydb(dbmend_plan *plan)
{
    cure_warnings(plan);
    run_step(plan, cydb_tidy_table);
}

const struct repairer cydb_repairer = {
    .repair = repair_cydb,
    .tidy = tidy_cydb,
    .accepts_reference = cydb_accepts_reference,
    .keeps_lost_as_nulls = true,
};
