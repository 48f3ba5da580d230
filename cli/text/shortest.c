/* Raffaello Giulietti's Schubfach method. The number and both ends of the interval that rounds to
 * it are scaled by a power of ten, chosen so that the interval holds at least one integer and at
 * most one multiple of ten. */
#include "cli/text/shortest.h"

#include <float.h>
#include <pthread.h>
#include <string.h>

enum {
    LEAST_POWER = -292,
    MOST_POWER = 324,
    /* Room for 5^324, and for 128 bits of 5^-292. */
    LIMBS = 27
};

struct wide {
    uint64_t high, low;
};

/* significand * 2^exponent */
struct binary {
    uint64_t significand;
    int exponent;
    bool is_lopsided; /* a power of two, whose neighbour below is nearer than the one above */
};

/* The leading 128 bits of each power of ten, plus one. */
static struct wide powers[MOST_POWER - LEAST_POWER + 1];
static pthread_once_t powers_once = PTHREAD_ONCE_INIT;

static bool bit_at(const uint32_t *limbs, int at)
{
    return at >= 0 && limbs[at / 32] >> at % 32 & 1;
}

static struct wide leading_bits(const uint32_t *limbs)
{
    struct wide bits = {0, 0};
    int used = LIMBS;

    while (!limbs[used - 1])
        used--;
    for (int at = 32 * used - 1; !(bits.high >> 63); at--)
        bits = (struct wide){bits.high << 1 | bits.low >> 63, bits.low << 1 | bit_at(limbs, at)};
    /* No power's low half is all ones, so this does not carry. */
    bits.low++;
    return bits;
}

/* A power of ten has the same leading bits as that power of five. */
static void compute_powers(void)
{
    uint32_t rising[LIMBS] = {1};
    uint32_t falling[LIMBS] = {[LIMBS - 1] = UINT32_C(1) << 31};

    for (int power = 0; power <= MOST_POWER; power++) {
        uint64_t carry = 0;
        uint64_t rest = 0;

        powers[power - LEAST_POWER] = leading_bits(rising);
        if (-power >= LEAST_POWER)
            powers[-power - LEAST_POWER] = leading_bits(falling);
        for (int up = 0, down = LIMBS - 1; up < LIMBS; up++, down--) {
            carry = (carry >> 32) + 5 * (uint64_t)rising[up];
            rising[up] = (uint32_t)carry;
            rest = rest % 5 << 32 | falling[down];
            falling[down] = (uint32_t)(rest / 5);
        }
    }
}

static struct wide multiply(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;

    return (struct wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    uint64_t middle = (a >> 32) * (uint32_t)b + ((a & UINT32_MAX) * (uint32_t)b >> 32);
    uint64_t crossed = (b >> 32) * (uint32_t)a + (uint32_t)middle;

    return (struct wide){(a >> 32) * (b >> 32) + (middle >> 32) + (crossed >> 32), a * b};
#endif
}

/* number * power / 2^128, made odd unless it is exact, so that it compares with even numbers as
 * the exact quotient would. */
static uint64_t scale(uint64_t number, struct wide power)
{
    struct wide product = multiply(number, power.high);
    uint64_t fraction = product.low + multiply(number, power.low).high;

    return (product.high + (fraction < product.low)) | (fraction > 1);
}

/* A logarithm in fixed point, rounded down. The bias keeps what is shifted from being negative. */
static int whole_part(int64_t fixed)
{
    return (int)((fixed + (INT64_C(2048) << 32)) >> 32) - 2048;
}

static struct decimal nearest_inside(struct binary binary)
{
    static const int64_t log10_of_2 = 1292913986;
    static const int64_t log10_of_three_quarters = -536607788;
    static const int64_t log2_of_10 = 14267572527;
    int exponent = whole_part(binary.exponent * log10_of_2
                              + (binary.is_lopsided ? log10_of_three_quarters : 0));
    int shift = binary.exponent + whole_part(-exponent * log2_of_10) + 1;
    struct wide power = powers[-exponent - LEAST_POWER];

    /* All in quarters. A tie rounds to the even significand, so an odd one has neither end. */
    uint64_t quarters = 4 * binary.significand;
    uint64_t is_odd = binary.significand & 1;
    uint64_t least = scale((quarters - 2 + binary.is_lopsided) << shift, power) + is_odd;
    uint64_t most = scale((quarters + 2) << shift, power) - is_odd;
    uint64_t exact = scale(quarters << shift, power);
    uint64_t below = exact / 4;
    uint64_t tens = most / 40;

    if (40 * tens >= least && below >= 10)
        return (struct decimal){tens, exponent + 1};

    bool is_above_nearer = exact % 4 + below % 2 > 2;
    bool rounds_up = (4 * below < least) | (is_above_nearer & (4 * below + 4 <= most));

    return (struct decimal){below + rounds_up, exponent};
}

static struct binary split(uint64_t bits, int precision, int least_exponent)
{
    uint64_t leading_one = UINT64_C(1) << (precision - 1);
    uint64_t fraction = bits & (leading_one - 1);
    int biased = (int)(bits >> (precision - 1));

    if (biased == 0)
        return (struct binary){fraction, least_exponent - precision, false};
    return (struct binary){leading_one | fraction, least_exponent - precision + biased - 1,
                           fraction == 0 && biased > 1};
}

static struct decimal any_decimal(double real, bool is_single)
{
    float single = is_single ? (float)real : 0;
    uint32_t narrow;
    uint64_t wide;

    memcpy(&narrow, &single, sizeof narrow);
    memcpy(&wide, &real, sizeof wide);
    (void)pthread_once(&powers_once, compute_powers);

    struct decimal decimal = nearest_inside(is_single ? split(narrow, FLT_MANT_DIG, FLT_MIN_EXP)
                                                      : split(wide, DBL_MANT_DIG, DBL_MIN_EXP));

    for (; decimal.digits % 10000 == 0; decimal.exponent += 4)
        decimal.digits /= 10000;
    return decimal;
}

/* Most readings have few places. No two decimals of up to 6 digits give the same float, nor two of
 * 15 the same double, so one that reads back is the shortest. Returns 0 if there is none. */
static uint64_t in_hundredths(double real, bool is_single)
{
    if (FLT_EVAL_METHOD != 0 || real >= (is_single ? 1e4 : 1e13))
        return 0;

    int64_t hundredths = (int64_t)(real * 100 + 0.5);
    double read_back = (double)hundredths / 100;

    return (is_single ? (double)(float)read_back : read_back) == real ? (uint64_t)hundredths : 0;
}

struct decimal shortest_decimal(double real, bool is_single)
{
    struct decimal decimal = {in_hundredths(real, is_single), -2};

    if (!decimal.digits)
        decimal = any_decimal(real, is_single);
    for (; decimal.digits % 10 == 0; decimal.exponent++)
        decimal.digits /= 10;
    return decimal;
}
