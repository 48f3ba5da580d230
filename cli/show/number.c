#include "cli/show/number.h"

#include <math.h>
#include <string.h>

#include "cli/show/shortest.h"

enum {
    GROUP = 100000000, /* eight digits */
    MOST_DIGITS = 20,
    /* Outside these, a number keeps its exponent. A reader takes digits without a point for an
     * integer, so those must stay below 2^53. */
    LEAST_PLAIN_EXPONENT = -5,
    MOST_PLAIN_EXPONENT = 14
};

/* The eight digits of `group`, one in each byte, with the first in the lowest. The lanes of a word
 * are split together: into fours, pairs and single digits. */
static uint64_t spread_digits(uint32_t group)
{
    uint64_t fours = group / 10000 | (uint64_t)(group % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007F0000007F;
    uint64_t pairs = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (pairs * 103 >> 10) & 0x000F000F000F000F;

    return tens | (pairs - 10 * tens) << 8;
}

static void store_digits(char *at, uint64_t digits)
{
    digits |= 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(at, &digits, sizeof digits);
}

static char *write_first_group(char *at, uint32_t group)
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
