/* Plans with more edits than fit in memory, and fixes that build on each other. */
#include "repair/plan/plan.h"

#include "core/source.h"
#include "tests/unit/samples.h"

static struct bytes many_entries(size_t count)
{
    return JOIN(CDB_CURRENT, repeated(cdb_entry("a", "b\nc\nd\ne\nf\ng\nh\ni\n"), count));
}

TEST(any_range_of_a_result_can_be_read)
{
    /* Past two million edits, the plan thins out its index of them. */
    struct bytes original = many_entries(270000);
    struct job job = {
        .input = JOIN(CDB_CURRENT, repeated(with_crlf(after(many_entries(1), 12)), 270000))};
    dbmend_source *source = source_for(&job);
    uint8_t part[100];
    dbmend_plan *plan;

    assert_int_equal(dbmend_repair(source, NULL, &plan), DBMEND_OK);

    const dbmend_source *result = dbmend_plan_outcome(plan)->result;

    assert_int_equal(dbmend_source_size(result), original.size);
    for (size_t end = original.size; end > 9973; end -= 9973) {
        assert_int_equal(dbmend_source_read(result, end - sizeof part, part, sizeof part),
                         DBMEND_OK);
        assert_memory_equal(part, original.data + end - sizeof part, sizeof part);
    }
    dbmend_plan_free(plan);
    dbmend_source_free(source);
}

TEST(edits_are_in_the_offsets_of_the_input)
{
    struct bytes file = spliced(cdb_sample(), 12, 18, NOTHING);
    struct bytes damaged = JOIN(BYTE_ORDER_MARK, with_crlf(with_byte(file, 24, 0)));

    assert_repair(REPAIR(damaged),
                  "repaired: file.line-ends inferred 26-1 42-1 49-1, "
                  "file.leading-bytes inferred 0-3, cdb.missing-etx inferred 28-1+03",
                  file);
}

static bool note_extent(void *context, const dbmend_fix *fix)
{
    pile_say(context, " ", formatted("%u+%u", (unsigned)fix->offset, (unsigned)fix->length));
    return true;
}

TEST(a_fix_reaches_from_its_first_edit_to_its_last)
{
    struct job job = {.input = JOIN(BYTE_ORDER_MARK, with_crlf(many_entries(1)))};
    dbmend_source *source = source_for(&job);
    struct pile extents = {0};
    dbmend_plan *plan;

    assert_int_equal(dbmend_repair(source, NULL, &plan), DBMEND_OK);
    assert_int_equal(dbmend_plan_walk(plan, note_extent, NULL, &extents), DBMEND_OK);
    assert_string_equal(pile_text(&extents), "22+22 0+3");
    dbmend_plan_free(plan);
    dbmend_source_free(source);
}

TEST(a_read_gives_zeros_past_the_end_and_after_a_failure)
{
    dbmend_source input = source_of_bytes(BYTES("abc"));
    dbmend_plan plan = {.input = &input};
    uint8_t read[4];

    plan_read(&plan, 1, read, sizeof read);
    assert_memory_equal(read, "bc\0\0", sizeof read);
    plan.store.status = DBMEND_READ_FAILED;
    plan_read(&plan, 0, read, sizeof read);
    assert_memory_equal(read, "\0\0\0\0", sizeof read);
}
