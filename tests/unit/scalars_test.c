/* What the builder makes of a value, at each edge of each kind. */
#include <dbmend/build.h>

#include "tests/support/test.h"

#define REFUSED "refused"

static void put_value(dbmend_builder *builder, const char *key, dbmend_value value)
{
    value.key = key;
    (void)dbmend_builder_put(builder, &value);
}

static dbmend_value as_text(const char *text)
{
    return (dbmend_value){DBMEND_TEXT, .as.bytes = {text, strlen(text)}};
}

static void put_mark(dbmend_builder *builder, dbmend_kind kind, const char *key)
{
    put_value(builder, key, (dbmend_value){.kind = kind});
}

/* The bytes in hex that a dr4 field of this type stores. */
static const char *stored_value(const char *type, dbmend_value value)
{
    /* The header, then the row's size, length, offset and mark; its stop byte, and the terminator.
     */
    enum {
        BEFORE = 8 + 12 + 1,
        BEHIND = 1 + 4
    };
    dbmend_builder *builder = dbmend_builder_new();
    const char *hex = REFUSED;
    const void *data;
    size_t size;

    put_mark(builder, DBMEND_OBJECT, NULL);
    put_value(builder, "format", as_text("dr4"));
    put_mark(builder, DBMEND_END, NULL);
    put_mark(builder, DBMEND_OBJECT, NULL);
    put_mark(builder, DBMEND_LIST, "values");
    put_mark(builder, DBMEND_OBJECT, NULL);
    put_value(builder, "type", as_text(type));
    put_value(builder, "value", value);
    for (int i = 0; i < 3; i++)
        put_mark(builder, DBMEND_END, NULL);
    if (dbmend_builder_finish(builder, &data, &size) == DBMEND_OK)
        hex = as_hex(slice((struct bytes){data, size}, BEFORE, size - BEFORE - BEHIND));
    dbmend_builder_free(builder);
    return hex;
}

static const char *stored(const char *type, const char *text)
{
    return stored_value(type, as_text(text));
}

static const char *as_seconds(int64_t seconds)
{
    return as_hex(little((uint64_t)seconds, 8));
}

static const char *midnight(int year, int month, int day)
{
    return stored("unxt", formatted("%04d-%02d-%02d 00:00:00", year, month, day));
}

TEST(each_month_starts_where_the_last_one_ends)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const int64_t day = 86400;
    int64_t start = -62135596800;

    for (int year = 1; year <= 9999; year++)
        for (int month = 1; month <= 12; month++) {
            bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            int days = lengths[month - 1] + (month == 2 && is_leap);

            if (year < 5 || year == 1900 || (year >= 1999 && year <= 2001) || year == 9999) {
                assert_string_equal(midnight(year, month, 0), REFUSED);
                assert_string_equal(midnight(year, month, 1), as_seconds(start));
                assert_string_equal(midnight(year, month, days),
                                    as_seconds(start + (days - 1) * day));
                assert_string_equal(midnight(year, month, days + 1), REFUSED);
            }
            start += days * day;
        }
    assert_string_equal(midnight(0, 12, 31), REFUSED);
}

TEST(a_day_ends_at_its_last_second)
{
    assert_string_equal(stored("unxt", "1970-01-01 23:59:59"), as_seconds(86399));
    assert_string_equal(stored("unxt", "1970-01-01 24:00:00"), REFUSED);
    assert_string_equal(stored("unxt", "1970-01-01 00:60:00"), REFUSED);
    assert_string_equal(stored("unxt", "1970-01-01 00:00:60"), REFUSED);
    assert_string_equal(stored("unxt", "1970-01-01 00:00:0"), REFUSED);
    assert_string_equal(stored("unxt", "1970"), as_seconds(1970));
}

TEST(just_the_digits_are_digits)
{
    for (int letter = 1; letter < 256; letter++) {
        static const char digits[] = "0123456789abcdefABCDEF";
        const char *found = strchr(digits, letter);
        int place = found ? (int)(found - digits) : 99;
        int worth = place < 16 ? place : place - 6;

        assert_string_equal(stored("rawb", formatted("%c0", letter)),
                            found ? formatted("01000000%x0", worth) : REFUSED);
        assert_string_equal(stored("rawb", formatted("0%c", letter)),
                            found ? formatted("010000000%x", worth) : REFUSED);
        assert_string_equal(stored("ui08", formatted("0%c", letter)),
                            place < 10 ? formatted("%02x", worth) : REFUSED);
        assert_string_equal(stored("unxt", formatted("1970-01-01 00:00:1%c", letter)),
                            place < 10 ? as_seconds(10 + worth) : REFUSED);
    }
}

TEST(each_integer_type_takes_its_range_and_no_more)
{
    static const struct {
        const char *type, *text, *hex;
    } cases[] = {{"ui08", "255", "ff"},
                 {"ui08", "256", REFUSED},
                 {"ui08", "-0", "00"},
                 {"ui08", "-1", REFUSED},
                 {"ui08", "-", REFUSED},
                 {"ui08", "", REFUSED},
                 {"si08", "127", "7f"},
                 {"si08", "128", REFUSED},
                 {"si08", "-128", "80"},
                 {"si08", "-129", REFUSED},
                 {"ui32", "4294967295", "ffffffff"},
                 {"ui32", "4294967296", REFUSED},
                 {"ui64", "18446744073709551615", "ffffffffffffffff"},
                 {"ui64", "18446744073709551616", REFUSED},
                 {"ui64", "18446744073709551620", REFUSED},
                 {"si64", "9223372036854775807", "ffffffffffffff7f"},
                 {"si64", "9223372036854775808", REFUSED},
                 {"si64", "-9223372036854775808", "0000000000000080"},
                 {"si64", "-9223372036854775809", REFUSED},
                 {"si64", "-18446744073709551617", REFUSED},
                 {"dbfn", "-2", "00000000000000c0"},
                 {"dbfn", "18446744073709551616", REFUSED},
                 {"SGFN", "-INFINITY", "000080ff"},
                 {"sgfn", "nan", "0000c07f"}};

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(stored(cases[i].type, cases[i].text), cases[i].hex);
}

TEST(a_real_is_stored_only_where_it_fits)
{
    static const struct {
        const char *type;
        double real;
        const char *hex;
    } cases[] = {{"sgfn", 0x1.fffffefffffffp127, "ffff7f7f"},
                 {"sgfn", 0x1.ffffffp127, REFUSED},
                 {"sgfn", -0x1.ffffffp127, REFUSED},
                 {"sgfn", 0x1p-149, "01000000"},
                 {"sgfn", 0x1p-151, REFUSED},
                 {"sgfn", 0, "00000000"},
                 {"ui64", 0x1p53 - 1, "ffffffffffff1f00"},
                 {"ui64", 0x1p53, REFUSED},
                 {"ui64", 0x1p64, REFUSED},
                 {"si08", -1, "ff"},
                 {"si08", 0.5, REFUSED}};

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(
            stored_value(cases[i].type, (dbmend_value){DBMEND_DOUBLE, .as.real = cases[i].real}),
            cases[i].hex);
}
