#ifndef CLI_DUMP_JSON_LINES_H
#define CLI_DUMP_JSON_LINES_H

#include "cli/dump/states.h"
#include "cli/files/output.h"

enum {
    QUOTED_KEYS = 64
};

/* A key with its quotes and colon. */
struct quoted_key {
    const char *key;
    size_t size;
    char text[32];
};

struct json_lines {
    struct output *out;
    struct state_cursor states;
    struct quoted_key keys[QUOTED_KEYS]; /* by their address; zeros at first */
};

/* A dbmend_record_fn that prints one line of JSON. Its context is a struct json_lines. */
bool print_json_line(void *context, const dbmend_record *record);

#endif
