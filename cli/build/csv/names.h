/* CSV rows that are a name and a list of names. */
#ifndef CLI_BUILD_CSV_NAMES_H
#define CLI_BUILD_CSV_NAMES_H

#include "cli/build/text.h"
#include "cli/formats/header.h"

/* Puts the records, and closes `text`. `like` is the database that the rows came from. */
dbmend_status build_names(struct build_text *text, const dbmend_source *like,
                          const struct header *header);

#endif
