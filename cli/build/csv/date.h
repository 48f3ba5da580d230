/* Times as spreadsheets write them. A cell such as 01/02/03 can be read in several ways. */
#ifndef CLI_BUILD_CSV_DATE_H
#define CLI_BUILD_CSV_DATE_H

#include <stdbool.h>
#include <stdint.h>

enum date_reading {
    AS_WRITTEN, /* its year and month are plain to see */
    DAY_FIRST,
    MONTH_FIRST,
    YEAR_FIRST,
    AS_SECONDS, /* a number: seconds since 1970 */
    AS_DAYS,    /* or a spreadsheet's own count of days */
    DATE_READINGS
};

struct date {
    unsigned tried; /* the readings that its form allows, one bit each */
    unsigned valid; /* those of them that give a time */
    int64_t seconds[DATE_READINGS];
    int64_t precision; /* 60 if it shows no seconds, and a day if it shows no time */
};

/* It is in UTC unless it names an offset. `valid` is 0 if the cell is no date. */
struct date read_date(const char *cell);

#endif
