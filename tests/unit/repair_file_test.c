/* Damage in transit, and what no repair can help, in all formats. */
#include "tests/unit/samples.h"

enum {
    FORMATS = 4,
    WITH_CHECKSUM = 1
};

/* Each has line feeds among its binary bytes, and one has a CRLF of its own. */
static struct bytes sample(size_t which)
{
    struct bytes samples[FORMATS] = {cdb_sample(),
                                     ndb_sealed(overwritten(ndb_sample(), 30, BYTES("\n\r\n\n"))),
                                     cy_wrapped(), overwritten(dr4_sample(), 82, BYTES("\nx\n"))};

    return samples[which];
}

static const char *sure_of(size_t which, const char *code)
{
    return formatted("%s %s", code, which == WITH_CHECKSUM ? "proven" : "inferred");
}

TEST(converted_line_ends)
{
    assert_repair(REPAIR(with_crlf(cdb_sample())),
                  "repaired: file.line-ends inferred 15-1 29-1 43-1 59-1 66-1", cdb_sample());
    for (size_t i = 0; i < FORMATS; i++)
        assert_claims(REPAIR(with_crlf(sample(i))),
                      formatted("repaired: %s", sure_of(i, "file.line-ends")), sample(i));
}

TEST(a_crlf_that_belongs_to_the_data_stays)
{
    struct bytes file = overwritten(dr4_sample(), 82, BYTES("\r\n"));

    assert_claims(REPAIR(cut_by(file, 1)), "repaired: dr4.bad-terminator inferred", file);
}

TEST(bytes_in_front)
{
    struct bytes fronts[] = {BYTE_ORDER_MARK, BYTES("\n"), zeros(4096),
                             BYTES("Content-Type: application/octet-stream\r\n\r\n")};

    for (size_t i = 0; i < FORMATS; i++)
        for (size_t j = 0; j < COUNT_OF(fronts); j++)
            assert_repair(
                REPAIR(JOIN(fronts[j], sample(i))),
                formatted("repaired: %s 0-%zu", sure_of(i, "file.leading-bytes"), fronts[j].size),
                sample(i));
}

TEST(saved_by_a_text_editor)
{
    for (size_t i = 0; i < FORMATS; i++)
        assert_claims(REPAIR(JOIN(BYTE_ORDER_MARK, with_crlf(sample(i)))),
                      formatted("repaired: %s, %s", sure_of(i, "file.line-ends"),
                                sure_of(i, "file.leading-bytes")),
                      sample(i));
}

TEST(converted_and_then_cut)
{
    assert_claims(REPAIR(cut_by(with_crlf(cdb_sample()), 6)),
                  "salvaged: file.line-ends inferred, cdb.truncated inferred lossy",
                  cut_to(cdb_sample(), 43));
}

TEST(no_empty_database_is_written_for_one_that_had_records)
{
    struct bytes files[] = {cut_to(cdb_sample(), 20), cut_to(ndb_sample(), 28),
                            cut_to(cy_sample(), CY_HEADER + 3), cut_to(dr4_sample(), 27)};

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct repaired repaired = REPAIR(files[i]);

        assert_plan(repaired, "failed");
        assert_contains(repaired.outcome.failure, "no record survives");
    }
}

TEST(a_database_that_had_no_records_is_mended)
{
    struct bytes files[] = {ndb_file(NOTHING), cy_table(8, 0),
                            JOIN(dr4_head(DR4_NEWEST, 8), DR4_END)};

    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_bytes_equal(REPAIR(cut_by(files[i], 2)).result, files[i]);
}

TEST(a_file_that_ends_in_its_header)
{
    for (size_t i = 0; i < FORMATS; i++)
        assert_plan(REPAIR(cut_to(sample(i), i == 3 ? 7 : 11)), "failed");
}

TEST(what_is_no_database_fails_with_its_cause)
{
    assert_contains(REPAIR(NOTHING).outcome.failure, "empty");
    assert_contains(REPAIR(zeros(99), .format = "dr4").outcome.failure, "all zeros");
    assert_contains(REPAIR(BYTES("<html>"), .file_name = "a.ndb").outcome.failure, "web page");
}

TEST(converted_line_ends_in_a_table_whose_header_is_damaged_too)
{
    assert_bytes_equal(REPAIR(with_crlf(with_byte(cy_wrapped(), 20, 0))).result, cy_wrapped());
    assert_bytes_equal(REPAIR(with_crlf(with_byte(cy_wrapped(), 68, 7))).result, cy_wrapped());
}
