/* What build says on standard error of its text and of its result. */
#ifndef CLI_BUILD_MESSAGES_H
#define CLI_BUILD_MESSAGES_H

#include "cli/build/text.h"

enum {
    BUILD_HEAD_SIZE = 128
};

/* Tells why the text was refused. Its `head` may show that it is no text at all. */
void tell_mistake(const char *path, struct text_span head, const struct build_result *result);

/* Tells the warnings on the text, and those of a strict check of the database at `output`. Fails
 * with DBMEND_NO_MEMORY. */
dbmend_status tell_warnings(const char *path, const char *output, bool color,
                            const struct build_result *result);

#endif
