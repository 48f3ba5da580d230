/* The databases in corpus/examples, which the manual uses. */
#include "tests/unit/samples.h"

static struct bytes example(const char *name)
{
    return file_content(formatted("%s/corpus/examples/%s", DBMEND_SOURCE_DIR, name));
}

TEST(the_originals_have_no_findings)
{
    static const char *const names[] = {"commands.cdb", "driver.ndb", "weather.cydb",
                                        "weather-sibling.cydb", "events.dr4"};

    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_string_equal(CHECK(example(names[i]), .strict = true).findings, "");
}

TEST(mended_twins_are_their_originals)
{
    assert_claims(REPAIR(example("commands-crlf.cdb")), "repaired: file.line-ends inferred",
                  example("commands.cdb"));
    assert_repair(REPAIR(example("driver-flipped-bit.ndb")),
                  "repaired: nabladb.crc-mismatch proven 40-1+36", example("driver.ndb"));
    assert_claims(REPAIR(example("driver-leftovers.ndb"), .strict = true),
                  "repaired: nabladb.leftover-bytes inferred", example("driver.ndb"));
    assert_repair(REPAIR(example("weather-bad-index.cydb")),
                  "repaired: cydb.index-mismatch inferred 68-4+09000000", example("weather.cydb"));
    assert_repair(REPAIR(example("events-bad-size.dr4")),
                  "repaired: dr4.size-mismatch inferred 8-1+2b", example("events.dr4"));
}

/* The salvage has exactly those records of the original that lie outside the lost bytes. */
static void assert_salvage(const char *damaged, const char *original, size_t start, size_t end)
{
    struct checked whole = CHECK(example(original), .wants_records = true);
    struct checked salvage = CHECK(REPAIR(example(damaged)).result, .wants_records = true);
    struct pile spared = {0};

    for (size_t i = 0; i < whole.record_count; i++)
        if (whole.records[i].offset + whole.records[i].length <= start
            || whole.records[i].offset >= end)
            pile_say(&spared, "\n", whole.records[i].text);
    assert_in_range(salvage.record_count, 1, whole.record_count - 1);
    assert_string_equal(records_text(&salvage), pile_text(&spared));
}

TEST(salvaged_twins_have_every_spared_record)
{
    assert_salvage("commands-zeroed-sector.cdb", "commands.cdb", 1024, 1536);
    assert_salvage("events-cut.dr4", "events.dr4", example("events-cut.dr4").size, SIZE_MAX);
}

TEST(the_table_without_a_header_gets_its_slots_back_from_its_sibling)
{
    struct repaired repaired =
        REPAIR(example("weather-lost-header.cydb"), .reference = example("weather-sibling.cydb"));

    assert_int_equal(repaired.outcome.records_kept, 24);
    assert_bytes_equal(after(repaired.result, 80), after(example("weather.cydb"), 80));
}
