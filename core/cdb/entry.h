#ifndef CORE_CDB_ENTRY_H
#define CORE_CDB_ENTRY_H

#include "core/cdb/layout.h"
#include "core/stream/syntax.h"

extern const struct syntax cdb_syntax;

/* How many bytes at the start of `run` are not control bytes. */
size_t cdb_text_length(struct bytes run);

/* The size of the sound header at the start of `run`; or 0. */
size_t cdb_header_size(struct bytes run);

/* Whether `rest`, a glance that is not empty, is what editors and old transfer programs append. */
bool cdb_is_text_padding(struct bytes rest, size_t last_length);

#endif
