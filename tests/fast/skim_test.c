/* Holds each skim against the plain parser, record by record. */
#include "core/cdb/entry.h"
#include "core/dr4/row.h"
#include "core/nabladb/entry.h"
#include "core/stream/skim.h"
#include "tests/fast/samples.h"

enum {
    SOME_CRC = 0x1234ABCD
};

struct subject {
    const struct syntax *syntax;
    struct skimmer skimmers[2]; /* portable, and the best */
    struct bytes filler;        /* a small record */
};

static struct subject *subject_of(const struct syntax *syntax, struct dialect dialect,
                                  struct bytes filler)
{
    struct subject *subject = scrap(sizeof *subject);

    subject->syntax = syntax;
    subject->filler = filler;
    for (enum code_path path = PATH_PORTABLE; path <= PATH_BEST; path++) {
        struct skimmer *skimmer = &subject->skimmers[path - PATH_PORTABLE];

        skimmer_prepare(skimmer, syntax, dialect, path);
        skimmer->largest = SIZE_MAX;
    }
    return subject;
}

static struct subject *cdb_subject(void)
{
    return subject_of(&cdb_syntax, cdb_syntax.dialects[0], BYTES("\1a\2\0\0\0b\n\3"));
}

static struct subject *nabladb_subject(void)
{
    return subject_of(&nabladb_syntax, nabladb_syntax.dialects[0], BYTES("\1\2\0\0\0\0\0\0\0a\0"));
}

static struct bytes row_of(struct dialect dialect, const struct bytes *fields, size_t count)
{
    struct pile offsets = {0};
    struct pile body = {0};

    for (size_t i = 0; i < count; i++) {
        pile_put(&offsets, little(body.size, dialect.unit));
        pile_put(&body, fields[i]);
    }

    size_t size = (2 + count) * dialect.unit + body.size + 1 - dialect.uncounted;

    return JOIN(little(size, dialect.unit), little(count, dialect.unit), pile_bytes(&offsets),
                pile_bytes(&body), zeros(1));
}

static struct subject *dr4_subject(struct dialect dialect)
{
    return subject_of(&dr4_syntax, dialect, row_of(dialect, &BYTES("\1"), 1));
}

static struct skimmed skim_plainly(const struct subject *subject, struct bytes view)
{
    struct skimmed skimmed = {0};

    for (size_t at = 0, count = 0;; count++) {
        struct cursor cursor = cursor_over(after(view, at));

        if (!subject->syntax->parse(&cursor, &subject->skimmers[0].dialect) || cursor.irregular)
            return skimmed;
        skimmed = (struct skimmed){at, count};
        at += cursor.at;
    }
}

/* The skims agree with each other, and pass no more than the parser. Returns what they pass. */
static struct skimmed compare(const struct subject *subject, struct bytes view)
{
    struct skimmed portable = subject->skimmers[0].skim(&subject->skimmers[0], view);
    struct skimmed best = subject->skimmers[1].skim(&subject->skimmers[1], view);
    struct skimmed plain = skim_plainly(subject, view);
    uint32_t crc = SOME_CRC;
    struct skimmed digested =
        subject->skimmers[1].skim_and_digest(&subject->skimmers[1], view, &crc);

    assert_memory_equal(&digested, &best, sizeof best);
    assert_int_equal(crc, crc_update(SOME_CRC, slice(view, 0, best.last)));
    if (portable.last != best.last || portable.count != best.count || best.count > plain.count
        || (best.count == plain.count) != (best.last == plain.last))
        fail_msg("portable %zu, best %zu, plain %zu records in %s", portable.count, best.count,
                 plain.count, as_hex(view));
    return best;
}

/* Vector kernels take only records that have many bytes behind them. */
static struct bytes embedded(const struct subject *subject, struct bytes record)
{
    return JOIN(subject->filler, record, subject->filler, subject->filler,
                zeros(2 * (size_t)VECTOR_REACH));
}

static bool passes(const struct subject *subject, struct bytes record)
{
    size_t mark = scrap_mark();
    bool has_passed = compare(subject, embedded(subject, record)).count == 3;

    scrap_release(mark);
    return has_passed;
}

static void change_each_byte(const struct subject *subject, struct bytes record)
{
    static const uint8_t values[] = {0, 1, 2, 3, '\n', 14, 15, 16, 0x7F, 0x80, 0xC3, 0xE1, 0xFF};
    struct bytes whole = embedded(subject, record);
    uint8_t *copy = at_end_of_memory(whole);

    assert_true(passes(subject, record));
    for (size_t at = subject->filler.size; at <= subject->filler.size + record.size; at++) {
        for (size_t i = 0; i < COUNT_OF(values) + 2; i++) {
            copy[at] = i < 2 ? (uint8_t)(whole.data[at] + 2 * i - 1) : values[i - 2];
            compare(subject, (struct bytes){copy, whole.size});
        }
        copy[at] = whole.data[at];
    }
}

static void cut_at_each_byte(const struct subject *subject, struct bytes records)
{
    for (size_t size = 0; size <= records.size; size++) {
        struct bytes view = {at_end_of_memory(slice(records, 0, size)), size};

        /* An array needs the byte behind it. */
        assert_true(compare(subject, view).count + 1 >= skim_plainly(subject, view).count);
    }
}

typedef void add_fn(struct maker *maker, struct dialect dialect);

static void add_cdb(struct maker *maker, struct dialect dialect)
{
    (void)dialect;
    add_cdb_entry(maker, roll_count(maker, 20, 255));
}

static void add_nabladb(struct maker *maker, struct dialect dialect)
{
    (void)dialect;
    add_nabladb_entry(maker, roll_count(maker, 20, 150));
}

static void try_random_records(const struct subject *subject, add_fn *add, size_t count)
{
    struct dialect dialect = subject->skimmers[0].dialect;
    struct maker maker = {.seed = dialect.unit + 8U * dialect.uncounted, .is_varied = true};
    struct pile all = {0};

    for (size_t i = 0; i < 10 * count; i++) {
        maker.is_foreign = i % 4 == 0;
        add(&maker, dialect);

        struct bytes record = finish(&maker);

        if (i < count)
            change_each_byte(subject, record);
        pile_put(&all, record);
    }
    pile_put(&all, subject->filler);
    assert_int_equal(compare(subject, pile_bytes(&all)).count, 10 * count);
    cut_at_each_byte(subject, slice(pile_bytes(&all), 0, 30 * count));
}

TEST(cdb_entries_changed_and_cut)
{
    try_random_records(cdb_subject(), add_cdb, 200);
}

TEST(nabladb_entries_changed_and_cut)
{
    try_random_records(nabladb_subject(), add_nabladb, 200);
}

TEST(dr4_rows_changed_and_cut)
{
    for (size_t i = 0; i < dr4_syntax.dialect_count; i++)
        try_random_records(dr4_subject(dr4_dialect(i)), add_dr4_row, 60);
}

static struct bytes entry_of(struct bytes command, struct bytes package)
{
    return JOIN(little(command.size, 1), command, little(package.size + 1, 4), package,
                BYTES("\n\3"));
}

static struct bytes nabladb_string(struct bytes name, struct bytes value)
{
    return JOIN(BYTES("\7"), little(name.size + 1, 4), little(value.size + 1, 4), name, zeros(1),
                value, zeros(1));
}

static void try_text(struct bytes character, bool is_valid)
{
    const struct subject *cdb = cdb_subject();
    const struct subject *nabladb = nabladb_subject();
    /* The low byte of this list's size would finish a character that the command leaves open. */
    struct bytes long_package = repeated(BYTES("a"), 0x8F);

    for (size_t place = 0; place < 132; place++) {
        struct bytes text = JOIN(repeated(BYTES("a"), place), character);

        assert_int_equal(passes(cdb, entry_of(text, BYTES("a"))), is_valid);
        assert_int_equal(passes(cdb, entry_of(text, long_package)), is_valid);
        assert_int_equal(passes(cdb, entry_of(BYTES("a"), text)), is_valid);
        assert_int_equal(passes(nabladb, nabladb_string(text, NOTHING)), is_valid);
        assert_int_equal(passes(nabladb, nabladb_string(BYTES("a"), text)), is_valid);
    }
}

TEST(characters_across_the_edges_of_vectors)
{
    static const char *const valid[] = {"\xC2\x80", "\xE0\xA0\x80", "\xED\x9F\xBF",
                                        "\xF0\x90\x80\x80", "\xF4\x8F\xBF\xBF"};
    static const char *const invalid[] = {
        "\x80",         "\xC2",         "\xE1\x80",         "\xF1\x80\x80",     "\xC1\xBF",
        "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80", "\xC2\x80\x80"};

    for (size_t i = 0; i < COUNT_OF(valid); i++)
        try_text(from_text(valid[i]), true);
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        try_text(from_text(invalid[i]), false);
}

TEST(every_start_of_a_character)
{
    const struct subject *subject = nabladb_subject();
    size_t passed = 0;

    for (size_t tails = 0; tails < 3; tails++) {
        struct bytes text = JOIN(BYTES("ab"), repeated(BYTES("\x80"), tails));
        struct bytes whole = embedded(subject, nabladb_string(text, NOTHING));
        uint8_t *copy = at_end_of_memory(whole);

        for (unsigned pair = 0x8000; pair <= 0xFFFF; pair++) {
            copy[subject->filler.size + 9] = (uint8_t)(pair >> 8);
            copy[subject->filler.size + 10] = (uint8_t)pair;
            passed += compare(subject, (struct bytes){copy, whole.size}).count == 3;
        }
    }
    /* The characters of 2 bytes; one in 64 of those of 3; one in 64 * 64 of those of 4. */
    assert_int_equal(passed, 0x780 + (0xF800 - 0x800) / 64 + 0x100000 / 4096);
}

TEST(an_empty_package_name_anywhere_in_a_long_list)
{
    const struct subject *subject = cdb_subject();

    for (size_t place = 1; place < 132; place++) {
        struct bytes name = repeated(BYTES("a"), place);

        assert_true(passes(subject, entry_of(BYTES("a"), JOIN(name, BYTES("\n"), name))));
        assert_false(passes(subject, entry_of(BYTES("a"), JOIN(name, BYTES("\n\n"), name))));
    }
}

TEST(a_skim_stops_at_an_entry_out_of_order_or_too_large)
{
    struct subject *subject = cdb_subject();
    struct bytes entry = entry_of(BYTES("ab"), BYTES("c"));

    assert_true(passes(subject, entry));
    subject->skimmers[0].largest = subject->skimmers[1].largest = entry.size - 1;
    assert_int_equal(compare(subject, embedded(subject, entry)).count, 0);
    subject = subject_of(&cdb_syntax, (struct dialect){.ordered = true}, subject->filler);
    assert_int_equal(compare(subject, embedded(subject, entry)).count, 1);
}

TEST(a_string_in_each_lane_and_up_to_the_end_of_a_block)
{
    struct dialect dialect = {DR4_1_0_0, 2, 0, false};
    const struct subject *subject = dr4_subject(dialect);

    for (size_t size = 0; size < 64; size++) {
        struct bytes fields[8];

        for (size_t i = 0; i < COUNT_OF(fields); i++)
            fields[i] = BYTES("\1");
        fields[size % 8] = JOIN(BYTES("\16"), repeated(BYTES("a"), size), zeros(1));
        change_each_byte(subject, row_of(dialect, fields, COUNT_OF(fields)));
    }
}

TEST(a_row_among_its_like_changed_and_cut)
{
    struct bytes flag = BYTES("\2\1");
    struct bytes number = BYTES("\5\1\2\3\4");
    struct bytes text = BYTES("\16text\0");
    struct bytes longest = JOIN(BYTES("\16"), repeated(BYTES("a"), 63), zeros(1));
    const struct bytes schemas[][8] = {
        {flag},
        {text},
        {number, text, flag},
        {text, BYTES("\16\0"), BYTES("\1"), text, flag},
        {text, text, text, text},
        {number, number, number, number, number, number, BYTES("\1")},
        {number, number, number, number, number, number, flag},
        {longest, flag, longest, number, longest, number, number, flag},
        {JOIN(BYTES("\16a"), after(longest, 1)), flag},
    };

    for (uint8_t unit = 1; unit <= 4; unit *= 2)
        for (size_t i = 0; i < COUNT_OF(schemas); i++) {
            struct dialect dialect = {DR4_1_0_0, unit, unit == 2 ? unit : 0, false};
            size_t length = 0;

            while (length < COUNT_OF(schemas[i]) && schemas[i][length].size)
                length++;

            struct bytes row = row_of(dialect, schemas[i], length);
            struct subject *subject = subject_of(&dr4_syntax, dialect, row);

            change_each_byte(subject, row);
            subject->skimmers[0].largest = subject->skimmers[1].largest = row.size - 1;
            assert_int_equal(compare(subject, embedded(subject, row)).count, 0);
            subject->skimmers[0].largest = subject->skimmers[1].largest = row.size;
            cut_at_each_byte(subject, repeated(row, 600 / row.size + 2));
        }
}

TEST(entries_of_any_size_keep_the_checksum_behind_them)
{
    const struct subject *subject = nabladb_subject();

    for (size_t size = 1; size <= 150; size += 7) {
        struct bytes entry = nabladb_string(BYTES("name"), repeated(BYTES("v"), size));
        struct bytes entries = repeated(entry, 1000);

        assert_int_equal(compare(subject, entries).count, 999);
        assert_int_equal(compare(subject, with_byte(entries, 700 * entry.size, 0x55)).count, 699);
    }
}

TEST(rows_of_any_width)
{
    static const size_t lengths[] = {8, 9, 256, 257, 1000};
    struct dialect dialect = {DR4_1_0_0, 4, 0, false};
    const struct subject *subject = dr4_subject(dialect);
    struct bytes fields[1001];

    for (size_t i = 0; i < COUNT_OF(fields); i++)
        fields[i] = i % 2 ? BYTES("\20\16text\0\17\1\0\0\0\0") : BYTES("\2\1");
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        /* Each ends in a bool. */
        struct bytes row = row_of(dialect, fields + COUNT_OF(fields) - lengths[i], lengths[i]);
        struct bytes rows = JOIN(repeated(row, 9), zeros(VECTOR_REACH));

        assert_int_equal(compare(subject, rows).count, 8);
        assert_int_equal(compare(subject, with_byte(rows, 7 * row.size - 2, 2)).count, 5);
    }
}
