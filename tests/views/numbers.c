/* Numbers as dump prints them, held against the C library's printf and strtod. */
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/text/number.h"
#include "cli/text/shortest.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

static const char *real_text(double real, bool is_single)
{
    static char text[NUMBER_ROOM];

    *write_real(text, real, is_single) = '\0';
    return text;
}

static bool reads_back(const char *text, double real, bool is_single)
{
    return is_single ? strtof(text, NULL) == (float)real : strtod(text, NULL) == real;
}

static bool decimal_reads_back(uint64_t digits, int exponent, double real, bool is_single)
{
    char text[NUMBER_ROOM];

    (void)snprintf(text, sizeof text, "%" PRIu64 "e%d", digits, exponent);
    return reads_back(text, real, is_single);
}

static void assert_shortest(double real, bool is_single)
{
    if (!isfinite(real) || real == 0)
        return;

    struct decimal decimal = shortest_decimal(real, is_single);
    const char *text = real_text(real, is_single);
    char nearest[NUMBER_ROOM];
    int count = snprintf(nearest, sizeof nearest, "%" PRIu64, decimal.digits);

    assert_true(reads_back(text, real, is_single));
    /* If any shorter decimal reads back, one of these two neighbours does. */
    for (uint64_t up = 0; up < 2 && count > 1; up++)
        assert_false(
            decimal_reads_back(decimal.digits / 10 + up, decimal.exponent + 1, real, is_single));
    (void)snprintf(nearest, sizeof nearest, "%.*e", count - 1, real);
    if (reads_back(nearest, real, is_single))
        assert_true(strtold(nearest, NULL) == strtold(text, NULL));
}

static void assert_shortest_bits(uint64_t bits, bool is_single)
{
    uint32_t narrow = (uint32_t)bits;
    float single;
    double real;

    memcpy(&single, &narrow, sizeof single);
    memcpy(&real, &bits, sizeof real);
    assert_shortest(fabs(is_single ? (double)single : real), is_single);
}

TEST(doubles_have_their_usual_spelling)
{
    static const struct {
        double real;
        const char *text;
    } cases[] = {
        {0, "0"},
        {-0.0, "-0.0"},
        {12.5, "12.5"},
        {-101325, "-101325"},
        {0.3, "0.3"},
        {1e-5, "0.00001"},
        {1.5e-6, "1.5e-06"},
        {1e14, "100000000000000"},
        {1e15, "1e+15"},
        {1e23, "1e+23"},
        {DBL_TRUE_MIN, "5e-324"},
        {DBL_MAX, "1.7976931348623157e+308"},
        {HUGE_VAL, "Infinity"},
        {-HUGE_VAL, "-Infinity"},
        {NAN, "NaN"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(real_text(cases[i].real, false), cases[i].text);
}

TEST(floats_are_printed_at_their_own_precision)
{
    assert_string_equal(real_text((float)0.1, true), "0.1");
    assert_string_equal(real_text(FLT_MAX, true), "3.4028235e+38");
    assert_string_equal(real_text((float)FLT_TRUE_MIN, true), "1e-45");
}

TEST(powers_of_two_and_their_neighbours_are_shortest)
{
    for (uint64_t power = 0; power < 2048; power++)
        for (uint64_t step = 0; step < 3; step++) {
            assert_shortest_bits((power << 52) + step - 1, false);
            if (power < 256)
                assert_shortest_bits((power << 23) + step - 1, true);
        }
}

TEST(random_numbers_are_shortest)
{
    struct dice dice = {.state = 1};

    for (int i = 0; i < 10000; i++) {
        assert_shortest_bits(roll(&dice), i % 2);
        assert_shortest_bits(i % 2 ? (uint64_t)i : roll(&dice) >> 20, i % 2);
    }
}

TEST(readings_with_two_places_are_shortest_at_every_size)
{
    for (int64_t hundredths = 1; hundredths < INT64_C(1) << 56; hundredths += 1 + hundredths / 97) {
        assert_shortest((double)hundredths / 100, false);
        assert_shortest((double)(float)((double)hundredths / 100), true);
    }
}

TEST(integers_of_every_length)
{
    char text[NUMBER_ROOM];

    for (uint64_t power = 1, length = 0; length < 20; power *= 10, length++)
        for (uint64_t natural = power - 1; natural <= power + 1; natural++) {
            *write_natural(text, natural) = '\0';
            assert_string_equal(text, formatted("%" PRIu64, natural));
        }
    *write_natural(text, UINT64_MAX) = '\0';
    assert_string_equal(text, "18446744073709551615");
    *write_integer(text, INT64_MIN) = '\0';
    assert_string_equal(text, "-9223372036854775808");
}
