#include "cli/build/csv/date.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "cli/build/csv/number.h"
#include "cli/linux/extensions.h"

enum {
    MINUTE = 60,
    HOUR = 60 * MINUTE,
    DAY = 24 * HOUR,
    /* Spreadsheets count days from the end of 1899, and up to the year 9999. */
    DAYS_AT_1970 = 25569,
    MOST_DAYS = 2958466,
    /* As in POSIX, 69 is 1969 and 68 is 2068. */
    FIRST_SHORT_YEAR = 69
};

struct part {
    int value;
    size_t digits;
};

struct parts {
    struct part numbers[3];
    size_t count;
    int named_month; /* from 1, or 0 */
    bool has_dots;
    int hour, minute, second;
    int offset; /* from UTC */
    int64_t precision;
};

/* Takes up to four digits. */
static struct part take_part(const char **at)
{
    struct part part = {0};

    for (; isdigit((unsigned char)**at) && part.digits < 4; part.digits++)
        part.value = 10 * part.value + *(*at)++ - '0';
    return part;
}

static bool take_sixtieths(const char **at, int *value)
{
    ++*at;

    struct part part = take_part(at);

    *value = part.value;
    return part.digits == 2 && part.value < 60;
}

/* "+01:00", "-0500" or "+01". */
static bool take_offset(const char **at, struct parts *parts)
{
    int sign = *(*at)++ == '-' ? -1 : 1;
    struct part part = take_part(at);
    int hours = part.digits == 4 ? part.value / 100 : part.value;
    int minutes = part.digits == 4 ? part.value % 100 : 0;
    bool is_sound = **at != ':' || take_sixtieths(at, &minutes);

    parts->offset = sign * (hours * HOUR + minutes * MINUTE);
    return is_sound && part.digits && hours < 24 && minutes < 60;
}

static bool take_clock(const char **at, struct parts *parts, int hour)
{
    if (parts->precision != DAY || hour > 23 || !take_sixtieths(at, &parts->minute))
        return false;
    parts->hour = hour;
    parts->precision = **at == ':' ? 1 : MINUTE;
    if (**at == ':' && !take_sixtieths(at, &parts->second))
        return false;
    if ((**at == '.' || **at == ',') && (*at)[1] == '0')
        *at += 1 + strspn(*at + 1, "0");
    return !isdigit((unsigned char)**at);
}

static bool take_number(const char **at, struct parts *parts)
{
    struct part part = take_part(at);

    if (**at == ':')
        return take_clock(at, parts, part.value);
    if (parts->count == 3 || isdigit((unsigned char)**at))
        return false;
    parts->numbers[parts->count++] = part;
    parts->has_dots |= **at == '.';
    return true;
}

/* Its place from 1 among names that it spells in full or in at least three letters; or 0. */
static int place_of(const char *word, size_t length, const char *const *names)
{
    for (int i = 0; names[i]; i++)
        if ((length >= 3 || length == strlen(names[i])) && strncasecmp(word, names[i], length) == 0)
            return i + 1;
    return 0;
}

static bool take_word(const char **at, struct parts *parts)
{
    static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                         "june",     "july",     "august", "september", "october",
                                         "november", "december", NULL};
    static const char *const halves[] = {"am", "pm", NULL};
    static const char *const fillers[] = {"t",      "z",        "utc",       "gmt",
                                          "monday", "tuesday",  "wednesday", "thursday",
                                          "friday", "saturday", "sunday",    NULL};
    const char *word = *at;
    size_t length = 0;

    while (isalpha((unsigned char)word[length]))
        length++;
    *at += length;

    int half = place_of(word, length, halves);

    if (half && parts->precision != DAY && parts->hour >= 1 && parts->hour <= 12) {
        parts->hour = parts->hour % 12 + 12 * (half - 1);
        return true;
    }
    if (place_of(word, length, fillers))
        return true;
    if (parts->named_month)
        return false;
    parts->named_month = place_of(word, length, months);
    return parts->named_month != 0;
}

static bool split_date(const char *at, struct parts *parts)
{
    bool is_sound = true;

    while (*at && is_sound) {
        if (isdigit((unsigned char)*at))
            is_sound = take_number(&at, parts);
        else if (isalpha((unsigned char)*at))
            is_sound = take_word(&at, parts);
        else if ((*at == '+' || *at == '-') && parts->precision != DAY && parts->count >= 2)
            is_sound = take_offset(&at, parts);
        else if (strncmp(at, "\xE2\x80\xAF", 3) == 0) /* the narrow space before AM */
            at += 3;
        else
            is_sound = strchr(" ,./-", *at++) != NULL;
    }
    return is_sound && parts->count == (parts->named_month ? 2U : 3U);
}

static void try_reading(struct date *date, enum date_reading reading, const struct parts *parts,
                        struct part year, int month, int day)
{
    int century = year.value < FIRST_SHORT_YEAR ? 2000 : 1900;
    struct tm fields = {.tm_year = year.value + (year.digits == 2 ? century : 0) - 1900,
                        .tm_mon = month - 1,
                        .tm_mday = day};
    int clock = parts->hour * HOUR + parts->minute * MINUTE + parts->second;

    date->tried |= 1U << reading;
    date->seconds[reading] = (int64_t)utc_seconds(&fields) + clock - parts->offset;
    /* utc_seconds turns the 31st of April into a day of May. */
    if ((year.digits == 2 || year.digits == 4) && fields.tm_mon == month - 1
        && fields.tm_mday == day)
        date->valid |= 1U << reading;
}

static struct date date_of_parts(const struct parts *parts)
{
    const struct part *numbers = parts->numbers;
    struct date date = {.precision = parts->precision};
    bool starts_with_year = numbers[0].digits == 4;

    if (parts->named_month) {
        try_reading(&date, AS_WRITTEN, parts, numbers[!starts_with_year], parts->named_month,
                    numbers[starts_with_year].value);
    } else if (starts_with_year) {
        try_reading(&date, AS_WRITTEN, parts, numbers[0], numbers[1].value, numbers[2].value);
    } else {
        try_reading(&date, DAY_FIRST, parts, numbers[2], numbers[1].value, numbers[0].value);
        if (!parts->has_dots)
            try_reading(&date, MONTH_FIRST, parts, numbers[2], numbers[0].value, numbers[1].value);
        if (!parts->has_dots && numbers[2].digits == 2)
            try_reading(&date, YEAR_FIRST, parts, numbers[0], numbers[1].value, numbers[2].value);
    }
    return date;
}

static struct date date_of_number(const struct number *number)
{
    struct date date = {.tried = 1U << AS_SECONDS | 1U << AS_DAYS, .precision = 1};
    double days = strtod(number->text, NULL);

    errno = 0;
    date.seconds[AS_SECONDS] = strtoll(number->text, NULL, 10);
    if (number->is_plain_integer && !errno)
        date.valid |= 1U << AS_SECONDS;
    if (days >= 1 && days < MOST_DAYS) {
        date.seconds[AS_DAYS] = (int64_t)(days * DAY + 0.5) - (int64_t)DAYS_AT_1970 * DAY;
        date.valid |= 1U << AS_DAYS;
    }
    return date;
}

struct date read_date(const char *cell)
{
    struct parts parts = {.precision = DAY};
    struct number number;

    if (read_number(cell, DECIMAL_POINT, &number) || read_number(cell, DECIMAL_COMMA, &number))
        return date_of_number(&number);
    return split_date(cell, &parts) ? date_of_parts(&parts) : (struct date){0};
}
