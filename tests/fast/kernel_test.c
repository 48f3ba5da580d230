/* A vector kernel that leaves every record to the portable skim is right, and slow. These tests
 * count what it leaves. */
#include "core/cdb/entry.h"
#include "core/cdb/skim.h"
#include "core/cydb/skim.h"
#include "core/dr4/row.h"
#include "core/dr4/skim.h"
#include "core/nabladb/entry.h"
#include "core/nabladb/skim.h"
#include "tests/fast/samples.h"

enum {
    RECORDS = 1000
};

/* The records and fields that the portable code took, with a vector's reach behind them. */
static size_t left;

static size_t counted(size_t size, struct bytes rest)
{
    left += size && rest.size >= VECTOR_REACH;
    return size;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
measure_fn __real_cdb_measure, __wrap_cdb_measure;
measure_fn __real_nabladb_measure, __wrap_nabladb_measure;
measure_fn __real_dr4_measure, __wrap_dr4_measure;
measure_fn __real_dr4_measure_field, __wrap_dr4_measure_field;
skim_fn __real_dr4_skim, __wrap_dr4_skim;
/* NOLINTEND(bugprone-reserved-identifier) */

size_t __wrap_cdb_measure(const struct skimmer *skimmer, struct bytes rest)
{
    return counted(__real_cdb_measure(skimmer, rest), rest);
}

size_t __wrap_nabladb_measure(const struct skimmer *skimmer, struct bytes rest)
{
    return counted(__real_nabladb_measure(skimmer, rest), rest);
}

size_t __wrap_dr4_measure(const struct skimmer *skimmer, struct bytes rest)
{
    return counted(__real_dr4_measure(skimmer, rest), rest);
}

size_t __wrap_dr4_measure_field(const struct skimmer *skimmer, struct bytes rest)
{
    left++;
    return __real_dr4_measure_field(skimmer, rest);
}

struct skimmed __wrap_dr4_skim(const struct skimmer *skimmer, struct bytes view)
{
    size_t before = left;
    struct skimmed skimmed = __real_dr4_skim(skimmer, view);

    /* Some linkers wrap its own calls of dr4_measure too. */
    left = before + skimmed.count;
    return skimmed;
}

static bool has_kernels(void)
{
    return BEST_KERNEL(PATH_BEST, false, true);
}

/* Without kernels there is nothing to leave. */
static size_t left_of(const struct syntax *syntax, struct dialect dialect, struct bytes records,
                      size_t count)
{
    struct skimmer skimmer = {.largest = SIZE_MAX};

    skimmer_prepare(&skimmer, syntax, dialect, PATH_BEST);
    left = 0;
    assert_int_equal(skimmer.skim(&skimmer, JOIN(records, zeros(VECTOR_REACH))).count, count - 1);
    return has_kernels() ? left : 0;
}

TEST(the_cdb_kernel_takes_every_entry)
{
    struct maker maker = {.seed = 1, .is_varied = true};

    for (size_t i = 0; i < RECORDS; i++) {
        maker.is_foreign = i % 4 == 0;
        add_cdb_entry(&maker, 1 + i / 4);
    }
    assert_int_equal(left_of(&cdb_syntax, cdb_syntax.dialects[0], finish(&maker), RECORDS), 0);
}

TEST(the_nabladb_kernel_takes_every_entry)
{
    struct maker maker = {.seed = 1, .is_varied = true};

    for (size_t i = 0; i < RECORDS; i++) {
        maker.is_foreign = i % 4 == 0;
        add_nabladb_entry(&maker, 1 + i % 150);
    }
    assert_int_equal(left_of(&nabladb_syntax, nabladb_syntax.dialects[0], finish(&maker), RECORDS),
                     0);
}

TEST(the_dr4_kernel_leaves_one_usual_row_for_each_full_backlog)
{
    for (size_t i = 0; i < dr4_syntax.dialect_count; i++) {
        struct maker maker = {.seed = i};

        for (size_t row = 0; row < RECORDS; row++)
            add_dr4_row(&maker, dr4_dialect(i));
        assert_in_range(left_of(&dr4_syntax, dr4_dialect(i), finish(&maker), RECORDS), 0,
                        RECORDS / 50);
    }
}

static size_t left_of_rows(size_t unit, struct bytes field, size_t length, size_t count)
{
    struct bytes *fields = scrap(length * sizeof *fields);
    struct dialect dialect = {DR4_1_0_0, (uint8_t)unit, 0, false};

    for (size_t i = 0; i < length; i++)
        fields[i] = field;
    return left_of(&dr4_syntax, dialect, repeated(dr4_row(unit, fields, length), count), count);
}

TEST(short_dr4_rows_of_fixed_fields_and_strings_need_no_backlog)
{
    const struct bytes fields[] = {BYTES("\1"), BYTES("\2\1"), BYTES("\16\0"), BYTES("\16text\0")};

    for (size_t unit = 1; unit <= 4; unit *= 2)
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            for (size_t length = 1; length <= 8; length++)
                assert_int_equal(left_of_rows(unit, fields[i], length, RECORDS), 0);
}

TEST(the_dr4_backlog_takes_blobs_pairs_and_long_rows)
{
    const struct bytes fields[] = {BYTES("\2\1"), BYTES("\16text\0"), BYTES("\17\2\0\0\0ab"),
                                   BYTES("\20\1\2\1"), BYTES("\20\16text\0\17\1\0\0\0\0")};

    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        assert_int_equal(left_of_rows(2, fields[i], 3, 100), 0);
        assert_int_equal(left_of_rows(2, fields[i], 9, 50), 0);
        assert_int_equal(left_of_rows(4, fields[i], 256, 2), 0);
    }
}

static struct slot_skimmer skimmer_for(size_t field_count, int type, enum code_path path)
{
    int *types = scrap(field_count * sizeof *types);
    struct cy_layout layout = {types, field_count, 1, false, 0};
    struct slot_skimmer skimmer;
    struct table table;
    struct fault fault;

    for (size_t i = 0; i < field_count; i++)
        types[i] = type;
    assert_int_equal(cydb_read_table(cy_header(&layout, (struct cy_index){0}), &table, &fault),
                     TABLE_SOUND);
    assert_true(slot_skimmer_open(&skimmer, &table, path));
    slot_skimmer_close(&skimmer);
    cydb_free_table(&table);
    return skimmer;
}

TEST(slots_take_as_few_tests_as_their_size_allows)
{
    static const struct {
        size_t fields;
        int type;
        size_t vectors, slots_in_vector;
    } cases[] = {{1, CY_U8, 1, 8},   {1, CY_U16, 1, 6}, {1, CY_U32, 1, 4}, {7, CY_U16, 1, 2},
                 {4, CY_U32, 1, 1},  {31, CY_U8, 2, 1}, {3, CY_F64, 1, 1}, {4, CY_F64, 2, 1},
                 {15, CY_U16, 1, 1}, {27, CY_U8, 1, 1}, {200, CY_U8, 8, 1}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct slot_skimmer words = skimmer_for(cases[i].fields, cases[i].type, PATH_PORTABLE);
        struct slot_skimmer best = skimmer_for(cases[i].fields, cases[i].type, PATH_BEST);

        assert_in_range(words.test_count, cases[i].fields,
                        cases[i].fields + words.group_size / 8 + 1);
        assert_int_equal(best.test_count, has_kernels() ? cases[i].vectors : words.test_count);
        assert_int_equal(best.group_slots, has_kernels() ? cases[i].slots_in_vector : 1);
    }
}
