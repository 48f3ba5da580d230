#ifndef CLI_DUMP_JSON_LINES_H
#define CLI_DUMP_JSON_LINES_H

#include "cli/dump/states.h"
#include "cli/files/output.h"

struct json_lines {
    struct output *out;
    struct state_cursor states;
};

/* A dbmend_record_fn that prints one line of JSON. Its context is a struct json_lines. */
bool print_json_line(void *context, const dbmend_record *record);

#endif
