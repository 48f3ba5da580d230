/* True and false as spreadsheets and people write them. */
#ifndef CLI_BUILD_CSV_TRUTH_H
#define CLI_BUILD_CSV_TRUTH_H

#include <stdbool.h>

/* TRUE or FALSE in capitals, in the language of the spreadsheet. */
bool is_spreadsheet_truth(const char *cell, bool *truth);

/* The same in any letter case; or 1, 0, yes or no. */
bool read_truth(const char *cell, bool *truth);

#endif
