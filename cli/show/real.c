#include "cli/show/real.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef DBMEND_HAS_TO_CHARS
#define scientific fast_scientific
#else
#define scientific plain_scientific
#endif

enum {
    /* Outside these, a number keeps its exponent. A reader takes digits without a point for an
     * integer, so those must stay below 2^53. */
    LEAST_PLAIN_EXPONENT = -5,
    MOST_PLAIN_EXPONENT = 14
};

static bool reads_back(const char *text, double real, bool is_single)
{
    return is_single ? strtof(text, NULL) == (float)real : strtod(text, NULL) == real;
}

size_t plain_scientific(char text[REAL_TEXT], double real, bool is_single)
{
    for (int digits = 1; digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(text, REAL_TEXT, "%.*e", digits - 1, real);
        if (reads_back(text, real, is_single))
            break;

        /* A power of two has more room above than below, so the next decimal up may fit. */
        char *last = text + strcspn(text, "e") - 1;

        if (++*last <= '9' && reads_back(text, real, is_single))
            break;
    }
    return strlen(text);
}

/* Writes `count` digits, the first of which is worth 10 to the `exponent`. */
static size_t place_point(char *text, const char *digits, int count, int exponent)
{
    size_t length = 0;
    int last = count - 1 > exponent ? count - 1 : exponent;

    for (int i = exponent < 0 ? exponent : 0; i <= last; i++) {
        if (i == exponent + 1)
            text[length++] = '.';
        text[length++] = (char)(i >= 0 && i < count ? digits[i] : '0');
    }
    return length;
}

size_t format_real(char text[REAL_TEXT], double real, bool is_single)
{
    char digits[REAL_TEXT];
    size_t sign = signbit(real) != 0;
    size_t length = scientific(digits, fabs(real), is_single);
    const char *tail = digits + length - 4; /* "e+01", unless the exponent has three digits */
    int exponent = ((tail[2] - '0') * 10 + tail[3] - '0') * (tail[1] == '-' ? -1 : 1);

    text[0] = '-';
    if (tail[0] != 'e' || exponent < LEAST_PLAIN_EXPONENT || exponent > MOST_PLAIN_EXPONENT) {
        memcpy(text + sign, digits, length);
        return sign + length;
    }

    /* The first digit moves over the point. -0 would read back as the integer 0. */
    int count = length > 5 ? (int)length - 5 : 1;

    digits[1] = digits[0];
    if (sign && real == 0)
        digits[++count] = '0';
    return sign + place_point(text + sign, digits + 1, count, exponent);
}
