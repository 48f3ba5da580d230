#include "cli/text/number.h"

#include <math.h>
#include <string.h>

#include "cli/text/shortest.h"

enum {
    GROUP = 100000000, /* eight digits */
    MOST_DIGITS = 20,
    /* Outside these, a number keeps its exponent. A reader takes digits without a point for an
     * integer, so those must stay below 2^53. */
    LEAST_PLAIN_EXPONENT = -5,
    MOST_PLAIN_EXPONENT = 14
};

/* Each puts one more digit, as a byte, above those that it is given. */
/* clang-format off */
#define FOURTH(low) \
    0x0##low, 0x1##low, 0x2##low, 0x3##low, 0x4##low, \
    0x5##low, 0x6##low, 0x7##low, 0x8##low, 0x9##low
#define THIRD(low) \
    FOURTH(00##low), FOURTH(01##low), FOURTH(02##low), FOURTH(03##low), FOURTH(04##low), \
    FOURTH(05##low), FOURTH(06##low), FOURTH(07##low), FOURTH(08##low), FOURTH(09##low)
#define SECOND(low) \
    THIRD(00##low), THIRD(01##low), THIRD(02##low), THIRD(03##low), THIRD(04##low), \
    THIRD(05##low), THIRD(06##low), THIRD(07##low), THIRD(08##low), THIRD(09##low)
/* clang-format on */

/* The digits of each number below 10,000, with the first in the lowest byte. */
static const uint32_t fours[] = {SECOND(00), SECOND(01), SECOND(02), SECOND(03), SECOND(04),
                                 SECOND(05), SECOND(06), SECOND(07), SECOND(08), SECOND(09)};

static uint64_t spread_digits(uint32_t group)
{
    return fours[group / 10000] | (uint64_t)fours[group % 10000] << 32;
}

static void store_digits(char *at, uint64_t digits)
{
    digits |= 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(at, &digits, sizeof digits);
}

static inline char *write_first_group(char *at, uint32_t group)
{
    uint64_t digits = spread_digits(group);
    int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;

    store_digits(at, digits >> 8 * zeros);
    return at + 8 - zeros;
}

static char *write_group(char *at, uint64_t natural)
{
    store_digits(at, spread_digits((uint32_t)(natural % GROUP)));
    return at + 8;
}

char *write_natural(char *at, uint64_t natural)
{
    uint64_t above = natural / GROUP;

    if (natural < GROUP)
        return write_first_group(at, (uint32_t)natural);
    if (above < GROUP)
        at = write_first_group(at, (uint32_t)above);
    else
        at = write_group(write_first_group(at, (uint32_t)(above / GROUP)), above);
    return write_group(at, natural);
}

char *write_integer(char *at, int64_t integer)
{
    *at = '-';
    return write_natural(at + (integer < 0),
                         integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer);
}

/* Opens a gap for the point after `whole` digits, unless no more follow. */
static char *write_with_point(char *at, const char *digits, int count, int whole)
{
    memcpy(at, digits, MOST_DIGITS);
    at[whole] = '.';
    memcpy(at + whole + 1, digits + whole, MOST_DIGITS);
    return at + count + (count > whole);
}

static char *write_decimal(char *at, struct decimal decimal)
{
    char digits[NUMBER_ROOM] = {0};
    int count = (int)(write_natural(digits, decimal.digits) - digits);
    int exponent = decimal.exponent + count - 1; /* of the first digit */

    if (exponent < LEAST_PLAIN_EXPONENT || exponent > MOST_PLAIN_EXPONENT) {
        unsigned size = (unsigned)(exponent < 0 ? -exponent : exponent);

        at = write_word(write_with_point(at, digits, count, 1), exponent < 0 ? "e-" : "e+");
        *at = '0';
        return write_natural(at + (size < 10), size);
    }
    if (exponent < 0) {
        write_word(at, "0.0000");
        memcpy(at + 1 - exponent, digits, MOST_DIGITS);
        return at + 1 - exponent + count;
    }
    memset(digits + count, '0', MOST_PLAIN_EXPONENT);
    return write_with_point(at, digits, count > exponent ? count : exponent + 1, exponent + 1);
}

char *write_real(char *at, double real, bool is_single)
{
    bool is_negative = signbit(real) != 0;

    if (isnan(real))
        return write_word(at, "NaN");
    *at = '-';
    at += is_negative;
    if (isinf(real))
        return write_word(at, "Infinity");
    /* -0 would read back as the integer 0. */
    if (real == 0)
        return write_word(at, is_negative ? "0.0" : "0");
    return write_decimal(at, shortest_decimal(fabs(real), is_single));
}
