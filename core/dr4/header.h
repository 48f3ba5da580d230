/* A document's header, read together with the rows that confirm it. */
#ifndef CORE_DR4_HEADER_H
#define CORE_DR4_HEADER_H

#include "core/dr4/row.h"
#include "core/stream/scan.h"

struct document {
    struct dialect dialect;
    uint8_t sizer; /* as stated, where 0 means 32 */
    bool is_log;   /* the appender's: a bare magic, and no terminator */
};

/* Whether the magic at `at` opens an appender's rows, and not a header. */
bool dr4_is_bare_magic(struct scan *scan, uint64_t at);

/* Reads the 8-byte header at `at`, and reports its faults. */
struct document dr4_read_header(struct scan *scan, uint64_t at);

/* The finding for a header with these values, which do not state the dialect of its rows. */
enum code dr4_misfit(enum dr4_version version, uint8_t sizer, struct dialect dialect);

/* The 8 bytes that state a dialect. */
struct patch dr4_header_bytes(struct dialect dialect);

#endif
