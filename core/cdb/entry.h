#ifndef CORE_CDB_ENTRY_H
#define CORE_CDB_ENTRY_H

#include "core/cdb/layout.h"
#include "core/stream/syntax.h"

extern const struct syntax cdb_syntax;

/* How many bytes at the start of `run` are not control bytes. */
size_t cdb_text_length(struct bytes run);

#endif
