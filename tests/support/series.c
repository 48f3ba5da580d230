#include "tests/support/series.h"

#include "tests/support/literal.h"

struct series start_series(struct column column, struct dice *dice)
{
    static const struct {
        size_t least, most;
    } starts[] = {[COUNTER] = {0, 50000}, [CLOCK] = {1500000000, 1800000000},
                  [WAVE] = {1000, 9000},  [GRADUAL] = {2000, 30000},
                  [FROST] = {100, 900},   [SETTING] = {20000, 30000},
                  [LEVEL] = {0, 5},       [FLAG] = {0, 1}};
    struct series series = {.column = column};

    series.value = between(dice, starts[column.drift].least, starts[column.drift].most);
    series.period = between(dice, 40, 700);
    series.age = below(dice, 1400);
    return series;
}

/* Parabolas, in turn above and below the middle. */
static uint64_t next_of_wave(struct series *series, struct dice *dice)
{
    bool is_narrow = series->column.width == 1;
    uint64_t middle = is_narrow ? 120 : series->value;
    uint64_t period = series->period;
    uint64_t phase = ++series->age % period;
    uint64_t height = 2 * middle * phase * (period - phase) / (period * period);

    return (series->age / period % 2 ? middle - height : middle + height)
           + below(dice, is_narrow ? 2 : 8);
}

static uint64_t next_value(struct series *series, struct dice *dice)
{
    switch (series->column.drift) {
    case COUNTER:
        return ++series->value;
    case CLOCK:
        return series->value += one_in(dice, 8) ? between(dice, 59, 61) : 60;
    case WAVE:
        return next_of_wave(series, dice);
    case GRADUAL:
        return series->value = max_u64(series->value, 2) + below(dice, 5) - 2;
    case FROST:
        series->value = max_u64(series->value, 21) + below(dice, 41) - 20;
        return 0 - series->value;
    case SETTING:
        return series->value += one_in(dice, 60) ? between(dice, 1, 50) : 0;
    case LEVEL:
        return series->value = one_in(dice, 30) ? below(dice, 6) : series->value;
    default:
        return series->value ^= one_in(dice, 25);
    }
}

/* IEEE 754 by long division, rounded down. */
static uint64_t float_bits(uint64_t hundredths, size_t width)
{
    uint64_t bits = width == 4 ? 127 : 1023;
    uint64_t rest = hundredths;
    uint64_t unit = 100;

    if (!rest)
        return 0;
    for (; rest >= 2 * unit; unit *= 2)
        bits++;
    for (; rest < unit; rest *= 2)
        bits--;
    for (int digits = width == 4 ? 23 : 52; digits > 0; digits--) {
        rest = 2 * (rest >= unit ? rest - unit : rest);
        bits = bits << 1 | (rest >= unit);
    }
    return bits;
}

uint64_t next_bits(struct series *series, struct dice *dice)
{
    uint64_t value = next_value(series, dice);

    return series->column.notation == AS_FLOAT ? float_bits(value, series->column.width) : value;
}

struct bytes next_bytes(struct series *series, struct dice *dice)
{
    static const char *const words[] = {"idle",        "link up",  "charging",    "ok",
                                        "fan stalled", "draining", "20 \302\260C"};
    uint64_t bits = next_bits(series, dice);

    return series->column.notation == AS_TEXT ? with_nul(words[bits % COUNT_OF(words)])
                                              : little(bits, series->column.width);
}
