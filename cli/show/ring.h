#ifndef CLI_SHOW_RING_H
#define CLI_SHOW_RING_H

#include "cli/output.h"
#include "cli/show/header.h"

enum {
    SLOT_TEXT = 96
};

/* Draws which slots are live, by the stored positions. */
void print_ring(struct output *out, const struct table_header *header);

/* "record 24, 2023-11-15 00:00:00 UTC", or "unused". False if the index values disagree. */
bool describe_slot(char text[SLOT_TEXT], const struct table_header *ring, int64_t position);

#endif
