/* Parses JSON into memory of our own. Jansson's lexer overlooks a failed allocation, and goes on
 * with a token that lacks characters; here the parse ends at once instead. */
#ifndef CLI_BUILD_JSON_ARENA_H
#define CLI_BUILD_JSON_ARENA_H

#include <jansson.h>
#include <stdbool.h>

struct parsed_json {
    json_t *root; /* NULL if the text is not JSON. Only for reading: never call json_decref. */
    json_error_t error;
    struct arena_block *blocks;
};

/* False if memory runs out. Jansson's allocator is global, so no other thread may use Jansson
 * meanwhile. Call parsed_json_free either way. */
bool parse_json(const char *text, size_t size, size_t flags, struct parsed_json *parsed);
void parsed_json_free(struct parsed_json *parsed);

#endif
