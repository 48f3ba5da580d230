/* Bytes being edited, in memory of a fixed size. An edit that does not fit spoils the draft. */
#ifndef FUZZ_MUTATOR_DRAFT_H
#define FUZZ_MUTATOR_DRAFT_H

#include "fuzz/mutator/dice.h"

/* Room for any record that is invented. */
enum {
    PIECE = 4096
};

struct draft {
    uint8_t *data;
    size_t size;
    size_t capacity;
    bool spoilt;
};

#define DRAFT_IN(array) ((struct draft){.data = (array), .capacity = sizeof(array)})

static inline struct bytes drafted(const struct draft *draft)
{
    return (struct bytes){draft->data, draft->size};
}

/* Replaces up to `remove` bytes with `count` zeros, and returns those; NULL if it does not fit. */
uint8_t *draft_open(struct draft *draft, size_t at, size_t remove, size_t count);

/* `insert` must lie outside the draft. */
void draft_splice(struct draft *draft, size_t at, size_t remove, struct bytes insert);
void draft_noise(struct draft *draft, size_t at, size_t remove, size_t count, struct dice *dice);

void draft_set(struct draft *draft, size_t at, size_t width, uint64_t value);
void draft_adjust(struct draft *draft, size_t at, size_t width, int64_t change);

void draft_append(struct draft *draft, struct bytes run);
void draft_append_text(struct draft *draft, const char *text);
void draft_append_number(struct draft *draft, size_t width, uint64_t value);

#endif
