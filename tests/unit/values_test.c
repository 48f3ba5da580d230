/* What the decoders make of every type and dialect. */
#include "tests/unit/samples.h"

static struct checked read_valid(struct bytes file)
{
    struct job job = {.input = file, .wants_records = true};
    struct checked checked = run_check(job);

    assert_int_equal(checked.status, DBMEND_OK);
    assert_int_equal(checked.report.errors, 0);
    assert_int_equal(checked.report.size, file.size);
    assert_int_equal(checked.report.records, checked.record_count);
    assert_string_equal(difference_by_delivery(job), "");
    return checked;
}

static const char *records_of(struct bytes file)
{
    struct checked checked = read_valid(file);

    return records_text(&checked);
}

TEST(cdb_entries)
{
    struct checked checked = read_valid(cdb_sample());

    assert_string_equal(records_text(&checked), "{command='ls' packages={'coreutils'}}\n"
                                                "{command='git' packages={'git'}}\n"
                                                "{command='make' packages={'make' 'bmake'}}");
    assert_int_equal(checked.records[1].offset, 30);
    assert_int_equal(checked.records[1].length, 13);
}

TEST(cdb_dialects)
{
    for (unsigned i = 0; i < 4; i++) {
        struct bytes header = i < 2 ? CDB_CURRENT : CDB_SPECIFIED;
        const char *magic = i < 2 ? "long" : "short";

        assert_string_equal(
            read_valid(with_u32(header, header.size - 4, i % 2)).header,
            formatted("{format='cdb' dialect='%s magic, version %u' magic='%s' version=%u}", magic,
                      i % 2, magic, i % 2));
    }
}

TEST(cdb_longest_command_and_a_long_list)
{
    const char *command = formatted("%0255d", 7);
    const char *package = formatted("%070000d", 8);

    assert_string_equal(
        records_of(JOIN(CDB_CURRENT, cdb_entry(command, formatted("%s\n", package)))),
        formatted("{command='%s' packages={'%s'}}", command, package));
}

TEST(nabladb_types_alone_and_in_arrays)
{
    const struct {
        unsigned type;
        struct bytes stored;
        const char *text;
    } values[] = {
        {NDB_NULL, NOTHING, "type='null' value=null"},
        {NDB_BYTE, BYTES("\xff"), "type='byte' value=255"},
        {NDB_WORD, BYTES("\x01\x80"), "type='word' value=32769"},
        {NDB_DWORD, little(UINT32_MAX, 4), "type='dword' value=4294967295"},
        {NDB_QWORD, little(UINT64_MAX, 8), "type='qword' value=18446744073709551615"},
        {NDB_BOOL, BYTES("\0"), "type='bool' value=false"},
        {NDB_BOOL, BYTES("\1"), "type='bool' value=true"},
        {NDB_BOOL, BYTES("\2"), "type='bool' value=true raw=<02>"},
        {NDB_UTF8, with_nul(""), "type='utf8' value=''"},
        {NDB_UTF8, with_nul("\xc3\xa9\n"), "type='utf8' value='\xc3\xa9\n'"},
        {NDB_TIMESTAMP, little(UINT64_C(1) << 63, 8),
         "type='timestamp' value=9223372036854775808s"},
        {NDB_UUID, BYTES("\x00\x11\x22\x33\x44\x55\x66\x77\x88\x99\xaa\xbb\xcc\xdd\xee\xff"),
         "type='uuid' value='00112233-4455-6677-8899-aabbccddeeff'"},
        {NDB_FLOAT, little(0xC1480000, 4), "type='float' value=-12.5f"},
        {NDB_FLOAT, little(0x7F800000, 4), "type='float' value=inff"},
        {NDB_FLOAT, little(0x7FC00000, 4), "type='float' value=nanf"},
        {NDB_FLOAT, little(0x7FC00001, 4), "type='float' value=nanf raw=<0100c07f>"},
        {NDB_DOUBLE, little(0x3FD0000000000000, 8), "type='double' value=0.25"},
        {NDB_DOUBLE, little(0x7FF8000000000000, 8), "type='double' value=nan"},
        {NDB_DOUBLE, little(0x7FF8000000000001, 8),
         "type='double' value=nan raw=<010000000000f87f>"},
        {NDB_MULTIBYTE, NOTHING, "type='multibyte' value=<>"},
        {NDB_MULTIBYTE, BYTES("\0\xab"), "type='multibyte' value=<00ab>"},
    };

    for (size_t i = 0; i < COUNT_OF(values); i++) {
        struct bytes element = ndb_element(values[i].type, values[i].stored);
        const char *text = values[i].text;

        assert_string_equal(records_of(ndb_file(ndb_entry(values[i].type, "a", values[i].stored))),
                            formatted("{name='a' %s}", text));
        assert_string_equal(records_of(ndb_file(ndb_array("a", 2, JOIN(element, element)))),
                            formatted("{name='a' type='array' value={{%s} {%s}}}", text, text));
    }
    assert_string_equal(records_of(ndb_file(ndb_array("", 0, NOTHING))),
                        "{name='' type='array' value={}}");
}

TEST(cydb_types_in_every_slot_layout)
{
    static const int types[] = {CY_UNSPECIFIED, CY_VOID, CY_BOOL, CY_S8,  CY_U8,  CY_S16, CY_U16,
                                CY_S32,         CY_U32,  CY_S64,  CY_U64, CY_F32, CY_F64};
    struct bytes values =
        JOIN(BYTES("\1\x80\xff"), little(0x8000, 2), little(0xFFFF, 2), little(0x80000000, 4),
             little(UINT32_MAX, 4), little(UINT64_C(1) << 63, 8), little(UINT64_MAX, 8),
             little(0x41480000, 4), little(0xBFD0000000000000, 8));

    for (size_t i = 0; i < 4; i++) {
        struct cy_layout layout = {types, COUNT_OF(types), 2, i % 2, i / 2 * 3};
        struct bytes slot = JOIN(little(0x1FFC, cy_bitmap_size(&layout)), values);
        struct bytes file = JOIN(cy_header(&layout, (struct cy_index){0, 0, 0, 1, 1}),
                                 overwritten(zeros(2 * cy_slot_size(&layout)), 0, slot));

        assert_string_equal(read_valid(file).report.dialect,
                            layout.is_padded ? "padded slots" : "packed slots");
        assert_string_equal(records_of(file),
                            "{index=0 time=1000s values={null null true -128 255 -32768 65535 "
                            "-2147483648 4294967295 -9223372036854775808 18446744073709551615 "
                            "12.5f -0.25}}\n"
                            "{index=1 time=1060s values={null null null null null null null null "
                            "null null null null null}}");
    }
}

TEST(cydb_header)
{
    assert_string_equal(
        read_valid(cy_sample()).header,
        "{format='cydb' dialect='padded slots' capacity=8 origin=1000 duration=60 bitmap_size=1 "
        "record_size=25 fields={{name='f0' type='u16' offset=0} {name='f1' type='bool' offset=2} "
        "{name='f2' type='s32' offset=3}} "
        "ring={first_index=-2 min_index=0 min_position=0 max_index=4 max_position=4}}");
    assert_contains(read_valid(with_u32(cy_sample(), 48, SPECIFIED_NONE)).header, "first_index=-1");
    assert_contains(read_valid(with_byte(cy_sample(), 89, 0xE9)).header, "offset=0 raw=<e930>}");
}

TEST(cydb_times)
{
    struct bytes file = cy_table(1, 3);

    assert_string_equal(records_of(file), "{index=2 time=1120s values={16674 false 1632781110}}");
    assert_contains(records_of(overwritten(file, 32, little((uint64_t)-600, 8))), " time=-200s ");
    assert_contains(records_of(overwritten(file, 32, zeros(8))), "{index=2 values=");
}

TEST(cydb_keeps_what_a_value_cannot_say)
{
    struct cy_layout layout = {LIST_OF(int, CY_VOID, CY_F32), 1, false, 0};

    assert_contains(records_of(JOIN(cy_header(&layout, (struct cy_index){0, 0, 0, 0, 0}),
                                    BYTES("\3\1\0\xc0\x7f"))),
                    "values={null nanf} raw={{field=0 bytes=<>} {field=1 bytes=<0100c07f>}}}");
}

/* Each letter is a slot, and counts up from 'a' for the oldest record. */
static void assert_ring(const char *picture, uint32_t none)
{
    struct cy_layout layout = {LIST_OF(int, CY_U8), strlen(picture), false, 0};
    struct cy_index index = {picture[0] == '.' ? none : 50U + (uint32_t)(picture[0] - 'a'), none,
                             none, none, none};
    struct pile slots = {0};
    struct pile expected = {0};

    for (const char *slot = picture; *slot; slot++)
        pile_put(&slots, *slot == '.' ? zeros(2) : JOIN(BYTES("\1"), little((uint8_t)*slot, 1)));
    for (int age = 0; strchr(picture, 'a' + age); age++) {
        index.min = 50;
        index.min_position = (uint32_t)(strchr(picture, 'a') - picture);
        index.max = 50 + (uint32_t)age;
        index.max_position = (uint32_t)(strchr(picture, 'a' + age) - picture);
        pile_say(
            &expected, "\n",
            formatted("{index=%d time=%ds values={%d}}", 50 + age, 4000 + 60 * age, 'a' + age));
    }

    struct bytes file = JOIN(cy_header(&layout, index), pile_bytes(&slots));

    assert_string_equal(CHECK(file).findings,
                        index.min == SPECIFIED_NONE ? "cydb.minus-one-marks 56+4" : "");
    assert_string_equal(records_of(file), pile_text(&expected));
}

TEST(cydb_all_12_ring_states_with_both_marks_for_none)
{
    static const char *const states[12] = {"......", "a.....", "...a..", ".....a",
                                           "abcd..", "abcdef", "..abc.", "..abcd",
                                           "de.abc", "bc...a", "efabcd", "bcdefa"};

    for (size_t i = 0; i < COUNT_OF(states); i++) {
        assert_ring(states[i], REAL_NONE);
        assert_ring(states[i], SPECIFIED_NONE);
    }
}

TEST(cydb_from_a_pipe_gives_records_in_the_order_of_the_file)
{
    struct checked checked = CHECK(cy_wrapped(), .delivery = FROM_PIPE, .wants_records = true);

    assert_int_equal(checked.record_count, 8);
    assert_contains(checked.records[0].text, "{index=8 ");
    assert_contains(checked.records[3].text, "{index=3 ");
}

TEST(cydb_gives_the_whole_records_of_a_damaged_ring)
{
    struct bytes file = with_byte(cut_to(cy_wrapped(), cy_slot_at(5) + 9), cy_slot_at(1), 0xFF);
    struct checked checked = CHECK(file, .wants_records = true);
    static const size_t positions[] = {3, 4, 0, 2};

    assert_int_equal(checked.record_count, COUNT_OF(positions));
    for (size_t i = 0; i < COUNT_OF(positions); i++)
        assert_int_equal(checked.records[i].offset, cy_slot_at(positions[i]));
}

static void assert_dr4_field(size_t version, struct bytes field, const char *text)
{
    static const char *const names[] = {"0.0.0", "0.0.1", "1.0.0"};
    struct bytes versions[] = {DR4_OLDEST, DR4_MIDDLE, DR4_NEWEST};

    for (size_t i = 0; i < 6; i++) {
        size_t unit = (size_t)1 << i / 2;
        struct bytes row = DR4_ROW(unit, field);
        struct checked checked = read_valid(JOIN(dr4_head(versions[version], 8 * (unsigned)unit),
                                                 i % 2 ? dr4_uncounted(row, unit) : row, DR4_END));

        assert_string_equal(records_text(&checked), formatted("{values={{%s}}}", text));
        assert_contains(checked.header,
                        formatted("version='%s' sizer=%zu size_counts_itself=%s}", names[version],
                                  8 * unit, i % 2 ? "false" : "true"));
    }
}

TEST(dr4_types_in_every_dialect)
{
    const struct {
        const char *versions;
        struct bytes field;
        const char *text;
    } values[] = {
        {"012", BYTES("\1"), "type='none' value=null"},
        {"012", BYTES("\2\0"), "type='bool' value=false"},
        {"012", BYTES("\2\7"), "type='bool' value=true raw=<07>"},
        {"0", BYTES("\3"), "type='wild' value=null"},
        {"0", BYTES("\4\xfe\xff\xff\xff"), "type='si32' value=-2"},
        {"12", BYTES("\3\xff"), "type='ui08' value=255"},
        {"12", BYTES("\4\1\x80"), "type='ui16' value=32769"},
        {"12", BYTES("\5\1\0\0\x80"), "type='ui32' value=2147483649"},
        {"12", BYTES("\6\1\0\0\0\0\0\0\x80"), "type='ui64' value=9223372036854775809"},
        {"12", BYTES("\7\xff"), "type='si08' value=-1"},
        {"12", BYTES("\10\1\x80"), "type='si16' value=-32767"},
        {"12", BYTES("\11\xff\xff\xff\x7f"), "type='si32' value=2147483647"},
        {"12", BYTES("\12\1\0\0\0\0\0\0\x80"), "type='si64' value=-9223372036854775807"},
        {"12", BYTES("\13\0\0\x48\x41"), "type='sgfn' value=12.5f"},
        {"12", BYTES("\14\0\0\0\0\0\0\0\x80"), "type='dbfn' value=-0"},
        {"2", BYTES("\15\xff\xff\xff\xff\xff\xff\xff\xff"), "type='unxt' value=-1s"},
        {"2", BYTES("\16\0"), "type='cstr' value=''"},
        {"2", BYTES("\16a\xff\0"), "type='cstr' value='a\xff' raw=<61ff>"},
        {"2", BYTES("\17\0\0\0\0"), "type='rawb' value=<>"},
        {"2", BYTES("\17\2\0\0\0\0\xab"), "type='rawb' value=<00ab>"},
        {"2", BYTES("\20\16a\0\2\1"),
         "type='pair' value={{type='cstr' value='a'} {type='bool' value=true}}"},
    };

    for (size_t i = 0; i < COUNT_OF(values); i++)
        for (const char *version = values[i].versions; *version; version++)
            assert_dr4_field((size_t)(*version - '0'), values[i].field, values[i].text);
}

TEST(dr4_values_come_in_the_order_of_the_offsets)
{
    assert_string_equal(
        read_valid(with_byte(with_byte(dr4_sample(), 46, 5), 50, 2)).records[1].text,
        "{values={{type='bool' value=true} {type='none' value=null} "
        "{type='ui16' value=8737}} offsets={0 5 2}}");
}

TEST(dr4_shuffled_offsets_in_a_long_row)
{
    struct bytes blob = JOIN(BYTES("\17"), little(3000, 4), zeros(3000));
    struct bytes row =
        with_u32(with_u32(DR4_ROW(4, blob, BYTES("\1"), BYTES("\3a")), 12, 3006), 16, 3005);

    assert_contains(records_of(JOIN(dr4_head(DR4_NEWEST, 0), row, DR4_END)),
                    "{type='ui08' value=97} {type='none' value=null}} offsets={0 3006 3005}}");
}

TEST(dr4_joined_documents_each_have_their_dialect)
{
    struct bytes empty = JOIN(dr4_head(DR4_MIDDLE, 16), DR4_END);
    struct bytes old = JOIN(dr4_head(DR4_OLDEST, 8), dr4_uncounted(dr4_old_row(1, 5), 1), DR4_END);
    struct checked checked = read_valid(JOIN(empty, empty, dr4_sample(), old, empty));

    assert_int_equal(checked.record_count, 4);
    assert_contains(checked.header, "empty_documents={{version='0.0.1' sizer=16}}}");
    assert_contains(checked.records[0].text, "document={version='1.0.0' sizer=32 ");
    assert_string_equal(checked.records[3].text,
                        "{values={{type='si32' value=5}} "
                        "document={version='0.0.0' sizer=8 size_counts_itself=false} "
                        "empty_documents={{version='0.0.1' sizer=16}}}");
}

TEST(dr4_runs_of_the_appender)
{
    assert_string_equal(read_valid(dr4_log()).report.dialect, "0.0.0, 32-bit, appender");
    assert_string_equal(records_of(dr4_log()), "{values={{type='si32' value=1}}}\n"
                                               "{values={{type='si32' value=2}}}\n"
                                               "{values={{type='si32' value=3}}}");
}

TEST(a_database_inside_a_value_stays_a_value)
{
    struct bytes blob = JOIN(BYTES("\17"), little(92, 4), dr4_sample());

    assert_int_equal(read_valid(ndb_file(ndb_entry(NDB_MULTIBYTE, "a", ndb_sample()))).record_count,
                     1);
    assert_int_equal(
        read_valid(JOIN(dr4_head(DR4_NEWEST, 32), DR4_ROW(4, blob), DR4_END)).record_count, 1);
}

TEST(dr4_documents_without_rows_ride_on_the_line_before)
{
    struct bytes empty = JOIN(dr4_head(DR4_OLDEST, 8), DR4_END);

    assert_contains(read_valid(JOIN(dr4_sample(), empty, empty)).records[2].text,
                    " empty_documents={{version='0.0.0' sizer=8} {version='0.0.0' sizer=8}}}");
}
