/* Seeded valid files, with a map of what their bytes are for. */
#ifndef TESTS_SUPPORT_SPECIMEN_H
#define TESTS_SUPPORT_SPECIMEN_H

#include "tests/support/literal.h"
#include "tests/support/random.h"

enum family {
    CDB,
    NABLADB,
    CYDB,
    DR4,
    FAMILIES
};

struct span {
    size_t start;
    size_t end;
};

struct specimen {
    enum family family;
    struct bytes file;
    const struct span *records; /* in the order in which a check gives them */
    size_t record_count;
    /* The offsets of bytes that say where things are, and that the rest of the file pins down. */
    const size_t *structure;
    size_t structure_count;
    size_t header_size;
    size_t data_end;    /* leftovers may follow */
    size_t ending_size; /* of the terminator that ends there; 0 if there is none */
    bool is_lifelike;
    /* The rest is CYDB's. */
    struct cy_layout layout;
    struct cy_index index;
    bool has_counter;     /* a field that rises steadily, and so shows where a slot belongs */
    struct bytes sibling; /* a table with the same fields and another capacity */
};

const char *family_name(enum family family);

/* A name with the format's extension. */
const char *file_name_for(enum family family);

/* The variants are the dialects and ring states of a format. */
size_t variant_count(enum family family);

/* A file of about `records` records with random values, where the variant leaves that open. */
struct specimen make_specimen(enum family family, size_t variant, size_t records,
                              struct dice *dice);

/* A file as one in use: about `records` records of one schema, whose values drift. The dice pick
 * its dialect. */
struct specimen make_lifelike(enum family family, size_t records, struct dice *dice);

/* The record that lies last in the file, of a specimen that has some. */
struct span last_in_file(const struct specimen *specimen);

#endif
