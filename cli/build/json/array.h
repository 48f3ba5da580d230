/* A dump as one JSON array. It is parsed a record at a time, so it takes no more memory than lines.
 */
#ifndef CLI_BUILD_JSON_ARRAY_H
#define CLI_BUILD_JSON_ARRAY_H

#include "cli/build/text.h"

/* Reads from the line at hand, which opens the array, to the end of the text. */
dbmend_status put_json_array(struct build_text *text);

#endif
