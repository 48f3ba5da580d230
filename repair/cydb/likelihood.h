/* What it costs, in sixteenths of a bit, to explain a table's bytes as records or as noise. */
#ifndef REPAIR_CYDB_LIKELIHOOD_H
#define REPAIR_CYDB_LIKELIHOOD_H

#include "repair/cydb/oddness.h"

enum {
    BIT = 16
};

struct price_list {
    uint16_t in_record[MODEL_COLUMNS][BYTE_KINDS];
};

/* The logarithm of a number above 0. */
uint32_t cost_of_choice(uint64_t choices);

uint32_t cost_as_noise(uint8_t byte);

/* `learned` is how many slots the model has taken in. */
void price_columns(struct price_list *prices, const struct slot_model *model, unsigned learned);

/* Of a slot's first MODEL_COLUMNS bytes. */
uint32_t cost_as_record(const struct price_list *prices, struct bytes slot);

#endif
