/* Passes CYDB slots that are empty or sound. A slot is one of those if it has none of the bits that
 * its bitmap forbids: spare bits, padding, a bool's upper bits, and all of a null field. */
#ifndef CORE_FAST_SIEVE_H
#define CORE_FAST_SIEVE_H

#include "core/cydb/table.h"
#include "core/fast/cpu.h"

enum {
    MESH_SIZE = 32,
    MESH_BITMAP = 16
};

/* The test of up to 8 bytes that one bit of the bitmap decides on. */
struct word_test {
    uint32_t at;
    uint32_t field;
    uint64_t forbidden[2]; /* by the field's bit */
};

/* The test of 32 bytes, whose fields have their bits in the 16 bytes at `bitmap_at`. */
struct mesh {
    uint8_t bitmap_byte[MESH_SIZE];
    uint8_t bit[MESH_SIZE];
    uint8_t forbidden[MESH_SIZE];
    uint8_t forbidden_if_null[MESH_SIZE];
    uint32_t at;
    uint32_t bitmap_at;
};

struct sieve;

/* How many of the `count` groups at `groups` pass, before the first that does not. */
typedef size_t sift_fn(const struct sieve *sieve, const uint8_t *groups, size_t count);

struct sieve {
    sift_fn *sift;      /* NULL if the table has no fast path */
    size_t group_slots; /* narrow slots are tested several at a time */
    size_t group_size;
    size_t reach; /* the bytes that the tests of a group read */
    size_t test_count;
    struct word_test *words;
    struct mesh *meshes;
};

/* False if memory runs out; then no slot passes. Close the sieve either way. */
bool sieve_open(struct sieve *sieve, const struct table *table, enum path path);
void sieve_close(struct sieve *sieve);

/* How many slots at the start of `slots` pass. It may leave out the last few that would. */
size_t sieve_pass(const struct sieve *sieve, struct bytes slots);

#if HAS_AVX2_KERNELS
sift_fn sift_avx2;
#endif

#endif
