#include "tests/unit/findings/provoke.h"

/* The sample with another entry in place of the one at 30. */
static struct bytes with_second(const char *command, const char *packages)
{
    return spliced(cdb_sample(), 30, 13, cdb_entry(command, packages));
}

TEST(cdb_valid)
{
    assert_findings("", cdb_sample(), .strict = true);
    assert_findings("", CDB_CURRENT);
    assert_findings("", CDB_SPECIFIED);
    assert_findings("", with_second("git", "git\ngit\n"), .strict = true);
}

TEST(cdb_unknown_version)
{
    assert_findings("cdb.unknown-version 8+4", with_u32(cdb_sample(), 8, 2));
    assert_findings("cdb.unknown-version 4+4", with_u32(CDB_SPECIFIED, 4, 0x100));
}

TEST(cdb_empty_name)
{
    assert_findings("cdb.empty-name 30+1", with_second("", "git\n"));
    assert_findings("cdb.empty-name 38+1", with_second("git", "\n"));
    assert_findings("cdb.empty-name 42+1", with_second("git", "git\n\ntig\n"));
}

TEST(cdb_empty_list)
{
    assert_findings("cdb.empty-list 34+4", with_second("git", ""));
}

TEST(cdb_control_byte)
{
    assert_findings("cdb.control-byte 32+1", with_second("g\x1ft", "git\n"));
    assert_findings("cdb.control-byte 33+1", with_second("gi\x7f", "git\n"));
    assert_findings("cdb.control-byte 39+1", with_second("git", "g\tt\n"));
    assert_findings("cdb.control-byte 38+1", with_second("git", "\x7fit\n"));
    assert_findings("", with_second("g ~", " ~\n"));
}

TEST(cdb_bad_utf8)
{
    static const char *const wrong[] = {"\x80",
                                        "\xc1\xbf",
                                        "\xc2",
                                        "\xc2\xc0",
                                        "\xe0\x9f\xbf",
                                        "\xed\xa0\x80",
                                        "\xe2\x82",
                                        "\xe2\x82z",
                                        "\xff",
                                        "\xf0\x8f\xbf\xbf",
                                        "\xf4\x90\x80\x80",
                                        "\xf5\x80\x80\x80"};
    static const char *const right[] = {"\xc2\x80",        "\xdf\xbf",     "\xe0\xa0\x80",
                                        "\xed\x9f\xbf",    "\xee\x80\x80", "\xf0\x90\x80\x80",
                                        "\xf4\x8f\xbf\xbf"};

    assert_findings("cdb.bad-utf8 32+1", with_second("g\xe9t", "git\n"));
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_findings("cdb.bad-utf8 39+1", with_second("git", formatted("g%s\n", wrong[i])));
    for (size_t i = 0; i < COUNT_OF(right); i++)
        assert_findings("", with_second("git", formatted("g%s\n", right[i])));
}

TEST(cdb_size_mismatch)
{
    assert_findings("cdb.size-mismatch 34+4", with_u32(cdb_sample(), 34, 5));
    assert_findings("cdb.size-mismatch 34+4", with_u32(cdb_sample(), 34, UINT32_MAX));
    assert_contains(CHECK(with_u32(cdb_sample(), 34, 900)).details,
                    "entry[1].package_length|4|900|'git'|");
}

TEST(cdb_missing_newline)
{
    assert_findings("cdb.missing-newline 41+1", with_byte(cdb_sample(), 41, 'x'));
    assert_findings("cdb.missing-newline 41+1", spliced(cdb_sample(), 41, 1, NOTHING));
}

TEST(cdb_missing_etx)
{
    assert_findings("cdb.missing-etx 42+1", with_byte(cdb_sample(), 42, 0));
    assert_findings("cdb.missing-etx 42+1", spliced(cdb_sample(), 42, 1, NOTHING));
}

TEST(cdb_cut_anywhere_in_an_entry)
{
    for (size_t size = 44; size < 64; size++)
        assert_findings(formatted("cdb.truncated 43+%zu", size - 43), cut_to(cdb_sample(), size));
    assert_findings("", cut_to(cdb_sample(), 43));
}

TEST(cdb_trailing_bytes)
{
    assert_findings("cdb.trailing-bytes 64+1", JOIN(cdb_sample(), BYTES("\n")));
    assert_findings("cdb.trailing-bytes 64+3", JOIN(cdb_sample(), BYTES("\r\n\x1a")));
    assert_findings("cdb.trailing-bytes 64+448", JOIN(cdb_sample(), zeros(448)));
}

TEST(cdb_order_matters_under_the_long_magic)
{
    struct bytes file = with_second("g", "git\n");

    assert_findings("cdb.out-of-order 30+11", file);
    assert_findings("cdb.unsorted-commands 30+11", with_u32(file, 8, 0));
    assert_findings("cdb.unsorted-commands 30+11",
                    JOIN(with_u32(file, 8, 0), cdb_entry("z", "zsh\n")));
    assert_findings("", with_u32(cdb_sample(), 8, 0));
    assert_findings("cdb.unknown-version 8+4", with_u32(file, 8, 2));
    assert_findings("", spliced(file, 0, 12, CDB_SPECIFIED));
    assert_findings("", with_u32(spliced(file, 0, 12, CDB_SPECIFIED), 4, 1));
    assert_findings("", with_second("aa", "git\n"));
}

TEST(cdb_unsorted_commands_are_sorted_only_when_strict)
{
    struct bytes header = with_u32(CDB_CURRENT, 8, 0);
    struct bytes entries[] = {cdb_entry("a", "x\n"), cdb_entry("bb", "x\n"),
                              cdb_entry("ccc", "x\n")};
    struct bytes file = JOIN(header, entries[2], entries[1], entries[0]);

    assert_claims(REPAIR(file), "unchanged", file);
    assert_claims(REPAIR(file, .strict = true), "repaired: cdb.unsorted-commands inferred",
                  JOIN(header, entries[0], entries[1], entries[2]));
}

TEST(cdb_duplicate_command_only_when_strict)
{
    assert_findings("", with_second("ls", "busybox\n"));
    assert_findings("cdb.duplicate-command 31+2", with_second("ls", "busybox\n"), .strict = true);
}

TEST(cdb_goes_on_past_damage)
{
    struct bytes file = with_byte(with_byte(cdb_sample(), 13, 0x1B), 63, 0);

    assert_findings("cdb.control-byte 13+1, cdb.missing-etx 63+1", file);
    assert_int_equal(CHECK(file).report.records, 1);
}

TEST(cdb_second_header)
{
    struct bytes entry = cdb_entry("a", "b\n");

    assert_findings("cdb.second-header 64+12", JOIN(cdb_sample(), CDB_CURRENT, entry));
    assert_findings("cdb.second-header 64+8", JOIN(cdb_sample(), CDB_SPECIFIED, entry));
}
