#ifndef CLI_EDIT_JSON_RECORD_H
#define CLI_EDIT_JSON_RECORD_H

#include "cli/edit/dump_text.h"

/* Hands one JSON object to the builder. If it is not JSON, that fails with DBMEND_BAD_RECORD, sets
 * the result's column and reason, and moves its line on from the object's first to the fault. */
dbmend_status put_json_record(dbmend_builder *builder, const char *json, size_t size,
                              struct build_result *result);

#endif
