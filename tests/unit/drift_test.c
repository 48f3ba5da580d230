/* What the values of a table's one field say: of its type, and of the slots that are missing. */
#include "repair/cydb/drift.h"
#include "tests/support/test.h"

enum {
    SLOTS = 100,
    /* The runs on the two sides of the place that is measured start here. */
    BEFORE = 40,
    BEHIND = 60
};

#define COUNTER_BREAK BITS(100)

struct column {
    struct table table;
    struct bytes file;
    struct drift drift;
};

static uint64_t stored_as(int type, double value)
{
    float single = (float)value;
    uint32_t narrow;
    uint64_t wide;

    memcpy(&narrow, &single, sizeof narrow);
    memcpy(&wide, &value, sizeof wide);
    return type == CY_F32 ? narrow : type == CY_F64 ? wide : (uint64_t)(int64_t)value;
}

static struct bytes slot_of(int type, double value)
{
    return JOIN(BYTES("\1"), little(stored_as(type, value), cy_type_size(type)));
}

/* The values go up by `step`, and every other one is `wobble` higher. Free its table. */
static struct column *column_of(int type, double first, double step, double wobble)
{
    struct column *column = scrap(sizeof *column);
    struct cy_layout layout = {&type, 1, SLOTS, false, 0};
    struct bytes header = cy_header(&layout, (struct cy_index){0, 0, 0, SLOTS - 1, SLOTS - 1});
    struct bytes before = NOTHING;
    struct pile file = {0};
    struct fault fault;

    assert_int_equal(cydb_read_table(header, &column->table, &fault), TABLE_SOUND);
    drift_open(&column->drift, &column->table);
    pile_put(&file, header);
    for (int i = 0; i < SLOTS; i++) {
        struct bytes slot = slot_of(type, first + i * step + i % 2 * wobble);

        drift_learn(&column->drift, slot, before);
        pile_put(&file, before = slot);
    }
    drift_settle(&column->drift);
    column->file = pile_bytes(&file);
    return column;
}

static struct trends trends_of(const struct column *column, size_t before, size_t behind)
{
    dbmend_source source = source_of_bytes(column->file);
    struct window window;
    struct trends trends;

    window_open(&window, &source, 1);
    drift_measure(&column->drift, &window,
                  (struct slot_run){cydb_offset_of(&column->table, BEFORE - before), before},
                  (struct slot_run){cydb_offset_of(&column->table, BEHIND), behind}, &trends);
    window_close(&window);
    return trends;
}

static bool drifts(int type, double step, double wobble)
{
    struct column *column = column_of(type, 0, step, wobble);

    cydb_free_table(&column->table);
    return column->drift.count > 0;
}

TEST(a_field_drifts_if_it_goes_further_than_it_wobbles)
{
    assert_true(drifts(CY_U8, 1, 0));
    assert_true(drifts(CY_S32, -1, 8));
    assert_false(drifts(CY_S32, -1, 16));
    assert_false(drifts(CY_S32, 0, 0));
    assert_false(drifts(CY_S32, 0, 5));
    assert_false(drifts(CY_BOOL, 0, 1));
    assert_false(drifts(CY_F64, 1e200, 0));
}

TEST(a_counter_of_any_type_tells_how_many_slots_are_missing)
{
    for (int type = CY_S8; type <= CY_F64; type++)
        for (int step = -1; step <= 1; step += 2) {
            struct column *column = column_of(type, step < 0 ? SLOTS : 0, step, 0);
            struct trends trends = trends_of(column, TREND_SLOTS, TREND_SLOTS);

            assert_int_equal(trends_estimate(&trends), BEHIND - BEFORE);
            assert_true(trends.fields[0].is_exact);
            assert_true(trends_price(&trends, BEHIND - BEFORE, COUNTER_BREAK) < 0);
            assert_int_equal(trends_price(&trends, BEHIND - BEFORE - 1, COUNTER_BREAK),
                             COUNTER_BREAK);
            assert_int_equal(trends_price(&trends, BEHIND - BEFORE + 1, COUNTER_BREAK),
                             COUNTER_BREAK);
            cydb_free_table(&column->table);
        }
}

TEST(a_small_counter_goes_on_where_it_wraps)
{
    static const int types[] = {CY_U8, CY_U16, CY_U32};

    for (size_t i = 0; i < COUNT_OF(types); i++)
        for (int wrap = BEFORE - 4; wrap < BEHIND + 8; wrap += 7)
            for (int step = -1; step <= 1; step += 2) {
                struct column *column = column_of(types[i], -step * wrap, step, 0);
                struct trends trends = trends_of(column, TREND_SLOTS, TREND_SLOTS);

                assert_int_equal(trends_estimate(&trends), BEHIND - BEFORE);
                cydb_free_table(&column->table);
            }
}

TEST(a_trend_takes_three_points_more_than_its_two_lines_use_up)
{
    struct column *column = column_of(CY_U32, 0, 10, 0);

    for (size_t before = 0; before <= TREND_SLOTS; before++)
        for (size_t behind = 0; behind <= TREND_SLOTS; behind++) {
            struct trends trends = trends_of(column, before, behind);
            size_t spare = (before > 2 ? before - 2 : 0) + (behind > 2 ? behind - 2 : 0);
            bool has_trend = before && behind && spare >= 3;

            assert_int_equal(trends.count, has_trend);
            assert_int_equal(trends_estimate(&trends), has_trend ? BEHIND - BEFORE : 0);
            assert_true(!has_trend || trends.fields[0].is_exact == (spare >= TREND_SLOTS));
        }
    cydb_free_table(&column->table);
}

TEST(a_measurement_prices_a_count_by_how_far_it_misses)
{
    struct column *column = column_of(CY_F64, 0, 10, 2);
    struct trends trends = trends_of(column, TREND_SLOTS, TREND_SLOTS);
    cost right = trends_price(&trends, BEHIND - BEFORE, COUNTER_BREAK);
    cost near = trends_price(&trends, BEHIND - BEFORE + 1, COUNTER_BREAK);

    assert_false(trends.fields[0].is_exact);
    assert_true(right < 0 && right < near && near < UNEXPLAINED_BREAK / 2);
    assert_int_equal(trends_price(&trends, 0, COUNTER_BREAK), UNEXPLAINED_BREAK / 2);
    cydb_free_table(&column->table);
}

static double leap_between(const struct column *column, struct bytes before, struct bytes slot)
{
    return drift_leap(&column->drift, (struct slot_pair){before, slot});
}

TEST(a_leap_is_measured_in_the_noise_of_the_steps)
{
    /* Steps of 68 and 132 have a noise of 16. */
    struct column *column = column_of(CY_S32, 0, 100, 32);
    struct bytes before = slot_of(CY_S32, 1000);

    assert_int_equal(leap_between(column, before, slot_of(CY_S32, 1132 + 8 * 16)), 0);
    assert_int_equal(leap_between(column, before, slot_of(CY_S32, 1132 + 9 * 16)), 9);
    assert_int_equal(leap_between(column, before, slot_of(CY_S32, 1132 - 90 * 16)), 90);
    assert_int_equal(leap_between(column, before, zeros(5)), 0);
    assert_false(drift_would_show(&column->drift, 0));
    assert_true(drift_would_show(&column->drift, 1));
    cydb_free_table(&column->table);
}

static uint32_t likeliest(int type, double first, double step, uint32_t stored_code)
{
    struct column *column = column_of(type, first, step, 0);
    dbmend_source source = source_of_bytes(column->file);
    dbmend_plan plan = {.options = options_or_defaults(NULL), .input = &source};
    uint32_t code = cydb_likeliest_type(&plan, &column->table, 0, stored_code);

    cydb_free_table(&column->table);
    return code;
}

TEST(values_show_their_type_among_those_of_one_size)
{
    for (int type = CY_S8; type <= CY_F64; type++) {
        bool is_unsigned = type < CY_F32 && type % 2;

        /* Small values fit both signs, and the code is nearer to the unsigned types. */
        assert_int_equal(likeliest(type, is_unsigned ? 1 : -50, 2, 0xF1), type);
    }
    assert_int_equal(likeliest(CY_BOOL, 1, 0, 0xF0), CY_BOOL);
    assert_int_equal(likeliest(CY_U8, 2, 0, 0xF1), CY_U8);
}

TEST(a_real_is_believed_within_40_binary_orders_of_1)
{
    for (int type = CY_F32; type <= CY_F64; type++) {
        assert_int_equal(likeliest(type, 0x1p40, 0, 0xF0), type);
        assert_int_equal(likeliest(type, 0x1p-40, 0, 0xF0), type);
        assert_int_not_equal(likeliest(type, 0x1p41, 0, 0xF0), type);
        assert_int_not_equal(likeliest(type, 0x1p-41, 0, 0xF0), type);
    }
}

TEST(the_damaged_code_settles_what_the_values_leave_open)
{
    assert_int_equal(likeliest(CY_U32, 5, 1, 0x40 | CY_S32), CY_S32);
    assert_int_equal(likeliest(CY_U32, 5, 1, 0x40 | CY_U32), CY_U32);
    assert_int_equal(likeliest(CY_U32, 0, 0, 0x40 | CY_F32), CY_F32);
    assert_int_equal(likeliest(CY_U32, 5, 1, 0x100 | CY_F32), CY_F32);
    assert_int_equal(likeliest(CY_U32, 5, 1, 0x100 | CY_U8), CY_U32);
}
