/* Turns a value back into its stored bytes: the reverse of core/emitter.h. */
#ifndef CORE_BUILD_SCALAR_H
#define CORE_BUILD_SCALAR_H

#include "core/build/getters.h"
#include "core/value_type.h"

/* Appends the bytes of any type but a pair; a string comes without a NUL, and a blob without its
 * size. `raw` may be NULL, and is used only while it means the same as `value`. */
bool put_scalar(dbmend_builder *builder, const struct value_type *type, const struct node *value,
                const struct node *raw);

/* The members of a {"type", "value", "raw"} object. A type without bytes needs no "value". */
bool put_typed(dbmend_builder *builder, const struct value_type *type, const struct node *object);

/* Ends the string that was appended from `start` on, which must not hold a NUL itself. */
bool end_string(dbmend_builder *builder, const struct node *node, size_t start);

#endif
