/* Valid headers and random valid records, written without the project's encoders. */
#ifndef TESTS_BENCH_RECORDS_H
#define TESTS_BENCH_RECORDS_H

#include "core/stream/syntax.h"
#include "tests/bench/maker.h"

enum {
    MOST_FIELDS = 300
};

void add_cdb_header(struct maker *maker, bool is_ordered);
void add_cdb_entry(struct maker *maker, size_t command_size);

/* `data_crc` is that of the entries and the end tag. */
void add_nabladb_header(struct maker *maker, uint32_t data_size, uint32_t data_crc);
void add_nabladb_entry(struct maker *maker, size_t name_size);

void add_dr4_header(struct maker *maker, struct dialect dialect);
void add_dr4_row(struct maker *maker, struct dialect dialect);

struct schema {
    size_t field_count;
    uint8_t types[MOST_FIELDS];
    uint16_t offsets[MOST_FIELDS];
    size_t slot_size;
};

/* Places the fields one behind the other: in their own order, or in a random one. */
void lay_out_schema(struct maker *maker, struct schema *schema, bool is_padded, bool is_shuffled);

/* The `count` live slots, at least one, start at position `oldest`. */
void add_cydb_header(struct maker *maker, const struct schema *schema, uint32_t capacity,
                     uint32_t oldest, uint32_t count);
void add_cydb_slot(struct maker *maker, const struct schema *schema);

#endif
