/* Seeded valid files, with a map of what their bytes are for. */
#ifndef TESTS_SUPPORT_SPECIMEN_H
#define TESTS_SUPPORT_SPECIMEN_H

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
    size_t data_end;      /* leftovers may follow */
    size_t ending_size;   /* of the terminator that ends there; 0 if there is none */
    struct bytes sibling; /* CYDB: a table with the same fields and another capacity */
};

const char *family_name(enum family family);

/* The variants are the dialects and ring states of a format. */
size_t variant_count(enum family family);

/* A file of about `records` records, where the variant leaves that open. */
struct specimen make_specimen(enum family family, size_t variant, size_t records,
                              struct dice *dice);

#endif
