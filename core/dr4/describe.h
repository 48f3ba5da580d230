/* What a dump says of rows that have been accepted, and of documents, so that a file of several can
 * be built again. */
#ifndef CORE_DR4_DESCRIBE_H
#define CORE_DR4_DESCRIBE_H

#include "core/dr4/header.h"

struct dr4_context {
    struct window *window;
    size_t lookahead;
    struct document document;
    uint64_t later_rows_at; /* the first row of a document that is not the file's first */
};

size_t dr4_row_size(struct bytes rest, const struct dialect *dialect);
void dr4_describe_row(struct bytes row, const struct dialect *dialect, struct emitter *out);

void dr4_describe_header(const struct record *record, struct emitter *out);
void dr4_describe_row_extras(const struct record *record, struct emitter *out);

#endif
