/* dump and build, without the program around them. */
#ifndef TESTS_VIEWS_DUMPS_H
#define TESTS_VIEWS_DUMPS_H

#include "cli/build/json/dump.h"
#include "tests/support/scrap.h"

struct bytes dump_of(struct bytes database);

/* Hands the database's values to the builder as they come, with no text between. Does not finish.
 */
dbmend_status pour(struct bytes database, dbmend_builder *builder);

/* The database in hex, or "LINE: KEY: REASON". The text is read `chunk` bytes at a time. */
const char *built_from(struct bytes text, size_t chunk);

#endif
