/* A specimen while the generator of its format writes it. */
#ifndef TESTS_SUPPORT_DRAFT_H
#define TESTS_SUPPORT_DRAFT_H

#include "tests/support/literal.h"
#include "tests/support/specimen.h"

struct draft {
    struct dice *dice;
    struct pile file;
    struct pile records;
    struct pile structure;
    struct specimen specimen;
};

struct generator {
    const char *name;
    const char *file_name;
    size_t variants;
    void (*write)(struct draft *draft, size_t variant, size_t records);
    void (*write_lifelike)(struct draft *draft, size_t records);
};

extern const struct generator cdb_generator, nabladb_generator, cydb_generator, dr4_generator;

void mark_structure(struct draft *draft, size_t at, size_t count);
void mark_record(struct draft *draft, size_t at, size_t size);

/* Each appends bytes, and returns their offset. */
size_t put_structure(struct draft *draft, struct bytes run);
size_t put_record(struct draft *draft, struct bytes run);

#endif
