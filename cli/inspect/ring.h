#ifndef CLI_INSPECT_RING_H
#define CLI_INSPECT_RING_H

#include "cli/files/output.h"
#include "cli/formats/header.h"

enum {
    SLOT_TEXT = 96
};

/* Draws which slots are live, by the stored positions. */
void print_ring(struct output *out, const struct header *header);

/* "record 24, 2023-11-15 00:00:00 UTC", or "unused". False if the index values disagree. */
bool describe_slot(char text[SLOT_TEXT], const struct header *ring, int64_t position);

#endif
