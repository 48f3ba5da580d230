/* The size and the values of an entry that has been accepted. */
#ifndef CORE_NABLADB_DESCRIBE_H
#define CORE_NABLADB_DESCRIBE_H

#include "core/stream/syntax.h"

size_t nabladb_entry_size(struct bytes rest, const struct dialect *dialect);
void nabladb_describe_entry(struct bytes entry, const struct dialect *dialect, struct emitter *out);

#endif
