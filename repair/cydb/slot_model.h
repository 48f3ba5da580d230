/* What a table's slots are like: the usual bytes of each column, and how they drift. */
#ifndef REPAIR_CYDB_SLOT_MODEL_H
#define REPAIR_CYDB_SLOT_MODEL_H

#include "repair/cydb/drift.h"
#include "repair/search/model.h"

struct slot_model {
    struct model bytes;
    struct drift drift;
    size_t values_end; /* only padding follows */
    bool is_untidy;
    uint64_t slots;
    uint64_t nonzero_bytes;
    cost total;
    cost usual_slot;
    cost usual_byte; /* that is not zero */
};

/* Learns from sound slots all over the table. Close its `bytes` afterwards. */
void slot_model_learn(struct slot_model *model, struct open_table *open);

/* The cost of the byte in this column of `slot`. `step` is what it has grown by since the slot
 * before, or NO_STEP. */
#define NO_STEP (-1)
cost slot_byte_cost(const struct slot_model *model, size_t column, uint8_t byte, bool follows_zero,
                    int step);

/* `before` may be empty. No slot costs much more than its values would as noise. */
cost slot_cost(const struct slot_model *model, struct bytes slot, struct bytes before);

/* The lead of "one spare bit was set in this byte of the bitmap" over wider damage. */
cost lead_of_spare_bit(const struct slot_model *model, const struct table *table, struct bytes slot,
                       size_t at);

/* Whether noise that ran from one slot into the next would show in between. */
static inline bool has_telling_padding(const struct slot_model *model, const struct table *table)
{
    return !model->is_untidy && table->record_size >= model->values_end + 2;
}

/* What a slot that is like none of the others costs. */
static inline cost unusual_slot_cost(const struct slot_model *model)
{
    return NOISE_BYTE * (cost)model->values_end + BITS(2);
}

#endif
