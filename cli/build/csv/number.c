#include "cli/build/csv/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define MINUS_SIGN "\xE2\x88\x92"

/* Of a sign between groups of digits, or 0: the other mark, a space of three kinds, or the
 * apostrophes of Switzerland. */
static size_t group_sign_length(const char *text, unsigned mark)
{
    static const char *const signs[] = {" ", "\xC2\xA0", "\xE2\x80\xAF", "'", "\xE2\x80\x99"};

    if (*text == (mark == DECIMAL_POINT ? ',' : '.'))
        return 1;
    for (size_t i = 0; *text && i < sizeof signs / sizeof *signs; i++)
        if (strncmp(text, signs[i], strlen(signs[i])) == 0)
            return strlen(signs[i]);
    return 0;
}

static size_t copy_digits(const char **from, char **to)
{
    size_t count = 0;

    for (; isdigit((unsigned char)**from); count++)
        *(*to)++ = *(*from)++;
    return count;
}

/* False if the groups are not those of thousands. */
static bool copy_whole_part(const char **from, char **to, unsigned mark)
{
    bool starts_with_zero = **from == '0';
    size_t first = copy_digits(from, to);

    for (size_t sign; (sign = group_sign_length(*from, mark)) != 0;) {
        *from += sign;
        if (first < 1 || first > 3 || starts_with_zero || copy_digits(from, to) != 3)
            return false;
    }
    return true;
}

static void count_digits(struct number *number, const char *start, const char *end)
{
    while (start < end && *start == '0')
        start++;
    number->digits = (size_t)(end - start);
    while (start < end && end[-1] == '0')
        end--;
    number->significant = (size_t)(end - start);
}

bool read_number(const char *cell, unsigned mark, struct number *number)
{
    char *to = number->text;
    size_t decimals = 0;

    if (strlen(cell) >= sizeof number->text)
        return false;
    if (*cell == '-' || strncmp(cell, MINUS_SIGN, 3) == 0) {
        cell += *cell == '-' ? 1 : 3;
        *to++ = '-';
    } else {
        cell += *cell == '+';
    }

    const char *digits = to;

    if (!copy_whole_part(&cell, &to, mark))
        return false;
    count_digits(number, digits, to);
    number->whole_size = (size_t)(to - number->text);
    number->is_plain_integer = to > digits;
    number->lacks_units = false;

    bool has_digits = to > digits;

    if (*cell == (mark == DECIMAL_POINT ? '.' : ',')) {
        size_t zeros = strspn(++cell, "0");

        *to++ = '.';
        decimals = copy_digits(&cell, &to);
        number->is_plain_integer &= zeros == decimals;
    }
    memcpy(to, cell, strlen(cell) + 1);
    if (*cell == 'e' || *cell == 'E') {
        const char *exponent = cell + 1 + (cell[1] == '-' || cell[1] == '+');

        number->is_plain_integer = false;
        number->lacks_units = strtol(cell + 1, NULL, 10) > (long)decimals;
        cell = *exponent ? exponent + strspn(exponent, DIGITS) : cell;
    }
    return (has_digits || decimals) && !*cell;
}

unsigned marks_that_fit(const char *cell)
{
    struct number number;

    if (!strpbrk(cell, ".,"))
        return 0;
    return (read_number(cell, DECIMAL_POINT, &number) ? DECIMAL_POINT : 0U)
           | (read_number(cell, DECIMAL_COMMA, &number) ? DECIMAL_COMMA : 0U);
}
