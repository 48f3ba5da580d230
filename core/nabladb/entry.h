#ifndef CORE_NABLADB_ENTRY_H
#define CORE_NABLADB_ENTRY_H

#include "core/nabladb/layout.h"
#include "core/stream/syntax.h"

extern const struct syntax nabladb_syntax;

/* The size of the well-formed array element at the start of `run`; or 0. */
size_t nabladb_element_size(struct bytes run);

#endif
