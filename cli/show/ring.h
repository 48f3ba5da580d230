#ifndef CLI_SHOW_RING_H
#define CLI_SHOW_RING_H

#include "cli/output.h"
#include "cli/show/header.h"

/* Draws which slots are live, by the stored positions. */
void print_ring(struct output *out, const struct table_header *header);

#endif
