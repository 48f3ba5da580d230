/* Tells what dump prints from a database, for a user who has mixed them up. */
#ifndef CLI_DUMP_RECOGNISE_H
#define CLI_DUMP_RECOGNISE_H

#include <dbmend/core.h>

struct dump_kind {
    const char *what; /* "the file is ..." */
    const char *help;
};

/* By the first lines of a source that can be read again. NULL if it is no dump, or unreadable. */
const struct dump_kind *recognise_dump(const dbmend_source *source);

#endif
