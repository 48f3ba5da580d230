/* Passes CYDB slots that are empty or sound. A slot is one of those if it has none of the bits that
 * its bitmap forbids: spare bits, padding, a bool's upper bits, and all of a null field. */
#ifndef CORE_CYDB_SKIM_H
#define CORE_CYDB_SKIM_H

#include "core/cydb/table.h"
#include "core/fast/cpu.h"

enum {
    VECTOR_SIZE = 32,
    VECTOR_BITMAP = 16
};

/* The test of up to 8 bytes that one bit of the bitmap decides on. */
struct word_test {
    uint32_t at;
    uint32_t field;
    uint64_t forbidden[2]; /* by the field's bit */
};

/* The test of 32 bytes, whose fields have their bits in the 16 bytes at `bitmap_at`. */
struct vector_test {
    uint8_t bitmap_byte[VECTOR_SIZE];
    uint8_t bit[VECTOR_SIZE];
    uint8_t forbidden[VECTOR_SIZE];
    uint8_t forbidden_if_null[VECTOR_SIZE];
    uint32_t at;
    uint32_t bitmap_at;
};

struct slot_skimmer;

/* How many of the `count` groups at `groups` pass, before the first that does not. */
typedef size_t skim_groups_fn(const struct slot_skimmer *skimmer, const uint8_t *groups,
                              size_t count);

struct slot_skimmer {
    skim_groups_fn *skim; /* NULL if the table has no fast path */
    size_t group_slots;   /* narrow slots are tested several at a time */
    size_t group_size;
    size_t reach; /* the bytes that the tests of a group read */
    size_t test_count;
    struct word_test *words;
    struct vector_test *vectors;
};

/* False if memory runs out; then no slot passes. Close the skimmer either way. */
bool slot_skimmer_open(struct slot_skimmer *skimmer, const struct table *table,
                       enum code_path path);
void slot_skimmer_close(struct slot_skimmer *skimmer);

/* How many slots at the start of `slots` pass. It may leave out the last few that would. */
size_t skim_slots(const struct slot_skimmer *skimmer, struct bytes slots);

#if HAS_AVX2_KERNELS
skim_groups_fn cydb_skim_avx2;
#endif

#endif
