/* Names and values that are valid in every format. Each function appends to `out`. */
#ifndef FUZZ_MUTATOR_INVENT_H
#define FUZZ_MUTATOR_INVENT_H

#include "core/value_type.h"
#include "fuzz/mutator/draft.h"

/* From 1 to 255. */
size_t invent_length(struct dice *dice);

/* Exactly `size` bytes of UTF-8 without control characters. */
void invent_text(struct draft *out, struct dice *dice, size_t size);

/* A string comes with its NUL, a blob without its size, and a pair not at all. */
void invent_value(struct draft *out, struct dice *dice, const struct value_type *type);

#endif
