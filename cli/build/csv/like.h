/* Reads back what `dump --csv` writes, as spreadsheets save it. The database that it came from
 * lends what CSV leaves out: the header, and the types of the columns. */
#ifndef CLI_BUILD_CSV_LIKE_H
#define CLI_BUILD_CSV_LIKE_H

#include "cli/build/text.h"
#include "cli/formats/header.h"

/* A database without errors. */
struct like {
    const dbmend_source *source;
    const struct header *header;
};

/* Whether the CSV of this format holds all that its records do. */
bool csv_holds_records(const struct schema *schema);

/* Finishes a new `builder`. Fails as build_text_close does, or as a check of the database does. */
dbmend_status build_from_csv(dbmend_builder *builder, const struct like *like, dbmend_read_fn *read,
                             void *source, struct build_result *result);

#endif
