/* Finds the row of headings, and by it the separator: a title may stand above it. */
#ifndef CLI_BUILD_CSV_HEADINGS_H
#define CLI_BUILD_CSV_HEADINGS_H

#include "cli/build/csv/sheet.h"

/* Fills in the sheet's separator, width, first row and positions, or says which column is amiss. */
dbmend_status find_headings(struct sheet *sheet);

#endif
