/* What a file's name says of its format. */
#ifndef CORE_FILE_NAME_H
#define CORE_FILE_NAME_H

#include "core/format.h"

/* By its extension or usual name, in any letter case, which may be followed by what marks a copy.
 * NULL if it says nothing. */
const struct format *format_named_by(const char *path);

#endif
