#include "tests/unit/findings/provoke.h"

static struct bytes sample_with(size_t at, unsigned byte)
{
    return with_byte(dr4_sample(), at, byte);
}

static struct bytes old_document(struct bytes version, unsigned sizer, size_t unit)
{
    return JOIN(dr4_head(version, sizer), repeated(dr4_old_row(unit, 0x01020304), 4), DR4_END);
}

TEST(dr4_valid)
{
    assert_findings("", dr4_sample(), .strict = true);
    assert_findings("", sample_with(6, 0));
    assert_findings("", JOIN(dr4_head(DR4_MIDDLE, 8), DR4_END));
    assert_findings("", JOIN(dr4_sample(), old_document(DR4_OLDEST, 16, 2), dr4_sample()));
}

TEST(dr4_zero_length)
{
    assert_findings("dr4.zero-length 38+4", sample_with(38, 0));
}

TEST(dr4_size_mismatch)
{
    assert_findings("dr4.size-mismatch 34+4", sample_with(34, 28));
    assert_findings("dr4.size-mismatch 34+4", with_u32(dr4_sample(), 34, UINT32_MAX));
    assert_findings("dr4.size-mismatch 34+8", sample_with(38, 200));
    assert_contains(CHECK(sample_with(34, 99)).details, "row[1].size|27|99|");
}

TEST(dr4_one_document_counts_sizes_one_way)
{
    assert_findings("dr4.field-overrun 85+0", sample_with(61, 25));
    assert_findings("dr4.field-overrun 77+5", sample_with(61, 27 - 4));
}

TEST(dr4_bad_offset)
{
    assert_findings("dr4.bad-offset 42+4", sample_with(42, 2));
    assert_findings("dr4.bad-offset 46+4", sample_with(46, 3));
    assert_findings("dr4.bad-offset 50+4", sample_with(50, 2));
    assert_findings("dr4.bad-offset 50+4", sample_with(53, 0x80));
    assert_findings("", with_byte(sample_with(46, 5), 50, 2));
}

TEST(dr4_unknown_mark)
{
    struct bytes nested = DR4_ROW(4, BYTES("\20\20\1\1\1"));
    struct bytes middle = JOIN(dr4_head(DR4_MIDDLE, 8), DR4_ROW(1, BYTES("\3a")),
                               DR4_ROW(1, BYTES("\3b")), DR4_ROW(1, BYTES("\16c\0")), DR4_END);

    assert_findings("dr4.unknown-mark 56+1", sample_with(56, 17));
    assert_findings("dr4.unknown-mark 56+1", sample_with(56, 0));
    assert_findings("dr4.unknown-mark 47+1", spliced(dr4_sample(), 34, 0, nested));
    assert_findings("dr4.unknown-mark 23+1", middle);
    assert_findings("dr4.unknown-mark 56+1", with_byte(old_document(DR4_OLDEST, 32, 4), 56, 5));
}

TEST(dr4_field_overrun)
{
    assert_findings("dr4.field-overrun 29+1", sample_with(32, 'c'));
    assert_findings("dr4.field-overrun 59+1", sample_with(59, 3));
    assert_findings("dr4.field-overrun 77+5", with_u32(dr4_sample(), 78, UINT32_MAX));
}

TEST(dr4_missing_stop_byte)
{
    assert_findings("dr4.missing-stop-byte 60+1", sample_with(60, 1));
    assert_findings("dr4.missing-stop-byte 60+1", spliced(dr4_sample(), 60, 1, NOTHING));
}

TEST(dr4_cut_anywhere_in_a_row)
{
    for (size_t size = 62; size < 88; size++)
        assert_findings(formatted("dr4.truncated 61+%zu", size - 61), cut_to(dr4_sample(), size));
}

TEST(dr4_bad_terminator)
{
    for (size_t left = 0; left < 4; left++) {
        const char *expected = formatted("dr4.bad-terminator 88+%zu", left);

        assert_findings(expected, cut_to(dr4_sample(), 88 + left));
        assert_findings(expected, JOIN(cut_to(dr4_sample(), 88 + left), dr4_sample()));
        assert_findings("dr4.bad-terminator 88+4", sample_with(88 + left, 1));
    }
    assert_findings("dr4.bad-terminator 44+1", cut_by(old_document(DR4_OLDEST, 8, 1), 3));
    assert_findings("dr4.bad-terminator 8+0", dr4_head(DR4_NEWEST, 32));
}

TEST(dr4_data_after_terminator)
{
    assert_findings("dr4.data-after-terminator 92+4", JOIN(dr4_sample(), BYTES("junk")));
    assert_findings("dr4.data-after-terminator 34+27", sample_with(34, 0));
    assert_int_equal(CHECK(sample_with(34, 0)).report.records, 2);
}

TEST(dr4_wrong_dialect)
{
    assert_findings("dr4.wrong-dialect 6+1", old_document(DR4_OLDEST, 16, 4));
    assert_findings("dr4.wrong-dialect 3+3", old_document(DR4_NEWEST, 32, 4));
    assert_findings("dr4.wrong-dialect 3+3", JOIN(dr4_head(BYTES("\7\7\7"), 32), DR4_END));
    assert_findings("dr4.wrong-dialect 6+1", JOIN(dr4_head(DR4_OLDEST, 9), DR4_END));
}

TEST(dr4_unstated_dialect)
{
    assert_findings("dr4.unstated-dialect 6+1", old_document(DR4_OLDEST, 0, 1));
    assert_findings("dr4.unstated-dialect 6+1", old_document(DR4_OLDEST, 9, 2));
    assert_findings("dr4.unstated-dialect 3+3", old_document(BYTES("\7\7\7"), 32, 4));
    assert_findings("dr4.unstated-dialect 3+4", old_document(BYTES("\7\7\7"), 7, 4));
}

TEST(dr4_reserved_byte)
{
    assert_findings("dr4.reserved-byte 7+1", sample_with(7, 0xFF));
}

TEST(dr4_extra_zeros)
{
    assert_findings("dr4.extra-zeros 92+1", JOIN(dr4_sample(), zeros(1)));
    assert_findings("dr4.extra-zeros 92+420", JOIN(dr4_sample(), zeros(420), dr4_sample()));
}

TEST(dr4_bool_above_one)
{
    assert_findings("dr4.bool-above-one 55+1", sample_with(55, 2));
}

TEST(dr4_habits_of_the_appender)
{
    assert_findings("dr4.bare-magic 0+3, dr4.repeated-magic 39+3, dr4.unterminated-log 60+0",
                    dr4_log());
    assert_findings("dr4.bare-magic 0+3, dr4.unterminated-log 3+0", BYTES("S^y"));
    assert_findings("dr4.bare-magic 0+3, dr4.repeated-magic 3+3, dr4.unterminated-log 6+0",
                    BYTES("S^yS^y"));
    assert_findings("dr4.bare-magic 0+3", JOIN(cut_to(dr4_log(), 39), DR4_END));
}

TEST(dr4_a_document_behind_the_runs_of_an_appender)
{
    struct bytes log = cut_to(dr4_log(), 39);
    struct bytes empty = JOIN(dr4_head(DR4_NEWEST, 8), DR4_END);
    const char *expected = "dr4.bare-magic 0+3, dr4.bad-terminator 39+0";

    assert_findings(expected, JOIN(log, dr4_sample()));
    assert_findings(expected, JOIN(log, empty));
    assert_findings(expected, JOIN(log, empty, dr4_sample()));
    assert_findings("dr4.bare-magic 0+3, dr4.bad-terminator 39+2", JOIN(log, zeros(2)));
}
