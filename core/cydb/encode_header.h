#ifndef CORE_CYDB_ENCODE_HEADER_H
#define CORE_CYDB_ENCODE_HEADER_H

#include "core/build/scalar.h"
#include "core/cydb/table.h"

/* Appends the header without its index, and reads it back into `table`, which the caller frees.
 * The table's index is the one that the header record gave; its capacity is 1 if it gave none. */
bool cydb_put_header(dbmend_builder *builder, const struct node *header, struct table *table);

#endif
