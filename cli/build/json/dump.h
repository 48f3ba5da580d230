/* Reads the JSON that `dump` prints, as people edit it, and builds its database. */
#ifndef CLI_BUILD_JSON_DUMP_H
#define CLI_BUILD_JSON_DUMP_H

#include "cli/build/text.h"

/* Both finish a new `builder`, and fail as build_text_close does. */
dbmend_status build_from_stream(dbmend_builder *builder, dbmend_read_fn *read, void *source,
                                struct build_result *result);
dbmend_status build_from_text(dbmend_builder *builder, const void *text, size_t size,
                              struct build_result *result);

#endif
