#ifndef CLI_BUILD_JSON_RECORD_H
#define CLI_BUILD_JSON_RECORD_H

#include "cli/build/text.h"

/* Hands the builder one JSON object, which starts at this line and column. */
dbmend_status put_json_record(struct build_text *text, struct text_span json, uint64_t line,
                              uint64_t column);

#endif
