#ifndef CLI_SHOW_JSON_LINES_H
#define CLI_SHOW_JSON_LINES_H

#include <dbmend/core.h>

/* A dbmend_record_fn that prints one line of JSON. Its context is a struct output. */
bool print_json_line(void *context, const dbmend_record *record);

#endif
