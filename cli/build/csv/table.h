/* CSV rows that are the records of a table: an index or a time, and a value for each field. */
#ifndef CLI_BUILD_CSV_TABLE_H
#define CLI_BUILD_CSV_TABLE_H

#include "cli/build/text.h"
#include "cli/formats/header.h"

/* Puts the records, and closes `text`. */
dbmend_status build_table(struct build_text *text, const struct header *header);

#endif
