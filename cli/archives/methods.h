/* The ways to unpack. Their library is loaded only on demand: with all that it needs in turn, it
 * would take longer to start than a small check takes. */
#ifndef CLI_ARCHIVES_METHODS_H
#define CLI_ARCHIVES_METHODS_H

#include "cli/archives/layer.h"

/* Returns NULL, or what is missing. Call it before any thread starts. */
const char *load_methods(void);

const struct method *method_for(enum archive_kind kind);

/* What follows is for the methods' own files. */

/* Sets the function pointer at `function`. False if the library lacks it. */
bool find_function(void *library, const char *name, void *function);

bool bind_libarchive(void *library);
bool bind_zlib(void *library);

extern const struct method libarchive_method;
extern const struct method gzip_method;

#endif
