/* Each record of a result says how far it can be trusted, and each loss says where it lies. */
#include "tests/unit/samples.h"

static struct bytes noise(size_t count)
{
    return repeated(BYTES("\xaa"), count);
}

static void assert_states(struct bytes damaged, const char *states, uint64_t lost)
{
    struct repaired repaired = REPAIR(damaged);

    assert_string_equal(broken_rule(&repaired), "");
    assert_string_equal(repaired.states, states);
    assert_int_equal(repaired.outcome.records_lost, lost);
}

static dbmend_plan *plan_for(const dbmend_source *source)
{
    dbmend_plan *plan;

    assert_int_equal(dbmend_repair(source, NULL, &plan), DBMEND_OK);
    return plan;
}

static void assert_run(const dbmend_plan *plan, uint64_t from, dbmend_state state, uint64_t count)
{
    dbmend_state found_state;
    uint64_t found_count;

    assert_int_equal(dbmend_plan_state(plan, from, &found_state, &found_count), DBMEND_OK);
    assert_int_equal(found_count, count);
    if (count)
        assert_int_equal(found_state, state);
}

TEST(a_run_of_states_can_be_asked_for_from_any_record_in_any_order)
{
    struct bytes table = overwritten(cy_table(40, 40), cy_slot_at(10), noise((size_t)3 * CY_SLOT));
    dbmend_source *source = source_for(&(struct job){.input = table});
    dbmend_plan *plan = plan_for(source);

    assert_run(plan, 39, DBMEND_INTACT, 1);
    assert_run(plan, 11, DBMEND_LOST, 2);
    assert_run(plan, 0, DBMEND_INTACT, 10);
    assert_run(plan, 13, DBMEND_DOUBTFUL, 1);
    assert_run(plan, 14, DBMEND_INTACT, 26);
    assert_run(plan, 10, DBMEND_LOST, 3);
    assert_run(plan, 40, DBMEND_INTACT, 0);
    assert_run(plan, UINT64_MAX, DBMEND_INTACT, 0);
    dbmend_plan_free(plan);
    dbmend_source_free(source);
}

TEST(a_valid_file_is_one_intact_run_and_a_failed_plan_has_none)
{
    for (size_t is_valid = 0; is_valid < 2; is_valid++) {
        struct job job = {.input = cut_to(cdb_sample(), is_valid ? 64 : 20)};
        dbmend_source *source = source_for(&job);
        dbmend_plan *plan = plan_for(source);

        assert_run(plan, 0, DBMEND_INTACT, is_valid ? 3 : 0);
        dbmend_plan_free(plan);
        dbmend_source_free(source);
    }
}

TEST(a_record_that_one_answer_fits_is_mended)
{
    assert_states(flipped(cdb_items(0, 60), 12 + 20 * CDB_ITEM, 0x80), "mended 20", 0);
    assert_states(flipped(cdb_items(0, 60), 12 + 20 * CDB_ITEM + 22, 0x80), "mended 20", 0);
    assert_states(flipped(ndb_items(0, 60), 16 + 20 * NDB_ITEM + 17, 4), "mended 20", 0);
    assert_states(flipped(dr4_items(0, 60), 8 + 20 * DR4_ITEM + 4, 4), "mended 20", 0);
    assert_states(flipped(dr4_items(0, 60), 8 + 20 * DR4_ITEM + 30, 4), "mended 20", 0);
}

TEST(a_fix_of_the_header_leaves_the_records_intact)
{
    assert_states(flipped(cdb_sample(), 1, 1), "", 0);
    assert_states(flipped(ndb_sample(), 13, 1), "", 0);
    assert_states(with_byte(cy_sample(), 20, 0), "", 0);
    assert_states(with_byte(dr4_sample(), 6, 8), "", 0);
}

TEST(only_the_records_that_touch_a_gap_are_doubtful)
{
    assert_states(overwritten(cdb_items(0, 60), 12 + 20 * CDB_ITEM + 13, noise(5)),
                  "doubtful 19-20", 1);
    assert_states(overwritten(ndb_items(0, 60), 16 + 20 * NDB_ITEM + 9, noise(10)),
                  "doubtful 19-20", 1);
    assert_states(overwritten(dr4_items(0, 60), 8 + 20 * DR4_ITEM + 10, noise(15)),
                  "doubtful 19-20", 1);
}

TEST(a_cut_inside_a_record_leaves_the_earlier_ones_intact)
{
    assert_states(cut_to(cdb_items(0, 60), 12 + 20 * CDB_ITEM + 15), "", 1);
    assert_states(cut_to(dr4_items(0, 60), 8 + 20 * DR4_ITEM + 24), "", 1);
}

TEST(a_checksum_that_fails_and_points_nowhere_makes_all_records_doubtful)
{
    struct repaired repaired = REPAIR(overwritten(ndb_items(0, 60), 16 + 17, BYTES("else")));

    assert_string_equal(repaired.states, "doubtful 0-59");
    assert_int_equal(repaired.outcome.records_doubtful, 60);
    assert_int_equal(repaired.outcome.records_kept, 60);
}

TEST(the_states_of_a_ring_count_from_its_oldest_record)
{
    /* Slot 2 holds record 42, and the oldest is 15. The noise may have run on into slot 3. */
    assert_states(overwritten(cy_table(40, 55), cy_slot_at(2), noise(CY_SLOT)),
                  "lost 27, doubtful 28", 1);
}

TEST(a_state_follows_its_entry_when_the_entries_are_sorted)
{
    struct bytes file = JOIN(cdb_items(0, 60), cdb_entry("a", "b\n"));

    assert_states(flipped(file, 12 + 20 * CDB_ITEM + 22, 0x80), "mended 21", 0);
}

TEST(the_slots_behind_a_cut_that_was_padded_are_lost)
{
    struct bytes table = cy_table(200, 200);
    struct repaired repaired =
        REPAIR(JOIN(cut_to(table, cy_slot_at(190)), zeros(8192 - cy_slot_at(190))));

    assert_claims(repaired, "salvaged: cydb.trailing-bytes inferred lossy",
                  cy_nulled(table, 190, 10));
    assert_contains(repaired.states, "lost 190-199");
    assert_int_equal(repaired.outcome.records_lost, 10);
}

TEST(the_slots_under_a_lost_header_are_lost)
{
    struct bytes table = cy_table(40, 40);
    struct repaired repaired =
        REPAIR(overwritten(table, 0, zeros(cy_slot_at(16))), .reference = cy_sample());

    assert_bytes_equal(after(repaired.result, 80), after(cy_nulled(table, 0, 16), 80));
    assert_string_equal(repaired.states, "lost 0-15, doubtful 16-39");
    assert_int_equal(repaired.outcome.records_lost, 16);
}

static bool note_loss(void *context, const dbmend_fix *fix)
{
    const dbmend_value *name = fix->name;

    if (fix->loses_data)
        pile_say(context, ", ",
                 formatted("%u before %u '%.*s'", (unsigned)fix->records_lost,
                           (unsigned)fix->record, name ? (int)name->as.bytes.size : 0,
                           name ? name->as.bytes.data : ""));
    return true;
}

static const char *losses_of(struct bytes damaged)
{
    dbmend_source *source = source_for(&(struct job){.input = damaged});
    dbmend_plan *plan = plan_for(source);
    struct pile losses = {0};

    assert_int_equal(dbmend_plan_walk(plan, note_loss, NULL, &losses), DBMEND_OK);
    dbmend_plan_free(plan);
    dbmend_source_free(source);
    return pile_text(&losses);
}

TEST(a_loss_tells_its_place_in_the_result_and_the_name_that_is_gone)
{
    struct bytes list = overwritten(cdb_items(0, 60), 12 + 20 * CDB_ITEM + 13, noise(5));

    assert_string_equal(losses_of(overwritten(list, 12 + 40 * CDB_ITEM + 13, noise(5))),
                        "1 before 20 'cmd0020', 1 before 39 'cmd0040'");
    assert_string_equal(losses_of(cut_to(ndb_items(0, 60), 16 + 20 * NDB_ITEM + 19)),
                        "1 before 20 'Key0020'");
    assert_string_equal(losses_of(cut_to(dr4_items(0, 60), 8 + 20 * DR4_ITEM + 24)),
                        "1 before 20 ''");
}

TEST(a_loss_does_not_name_what_was_hit_in_its_name)
{
    assert_contains(losses_of(overwritten(cdb_items(0, 60), 12 + 20 * CDB_ITEM + 4, noise(9))),
                    "before 20 ''");
}
