/* Numbers as spreadsheets write them: 1234.5, 1234,5, 1,234.5, 1.234,5, 1 234,5 or 1.2345E+03. */
#ifndef CLI_BUILD_CSV_NUMBER_H
#define CLI_BUILD_CSV_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* A set of decimal marks. The mark that is not the decimal one may group the digits. */
enum {
    DECIMAL_POINT = 1,
    DECIMAL_COMMA = 2,
    EITHER_MARK = DECIMAL_POINT | DECIMAL_COMMA
};

struct number {
    char text[400];        /* as C writes it */
    size_t whole_size;     /* of that text, before a point or an exponent */
    size_t digits;         /* before the point, from the first that is not 0 */
    size_t significant;    /* of those, up to the last that is not 0 */
    bool is_plain_integer; /* it has no exponent, and only zeros behind the point */
    bool lacks_units;      /* its exponent leaves out digits before the point, as in 1.2E+18 */
};

/* False if the cell is no number with this one mark. */
bool read_number(const char *cell, unsigned mark, struct number *number);

/* The marks with which the cell is a number, if it holds a point or a comma; otherwise 0. */
unsigned marks_that_fit(const char *cell);

#endif
