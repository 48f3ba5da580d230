/* The size and the values of an entry that has been accepted. */
#ifndef CORE_CDB_DESCRIBE_H
#define CORE_CDB_DESCRIBE_H

#include "core/stream/syntax.h"

size_t cdb_entry_size(struct bytes rest, const struct dialect *dialect);
void cdb_describe_entry(struct bytes entry, const struct dialect *dialect, struct emitter *out);

#endif
