/* What a table's slots are like: the usual bytes of each column, and how they drift. */
#ifndef REPAIR_CYDB_SLOT_MODEL_H
#define REPAIR_CYDB_SLOT_MODEL_H

#include "repair/cydb/drift.h"
#include "repair/search/model.h"

#define DEAREST_BYTE BITS(12)
#define STRAY_BYTE BITS(14)
/* A little more than noise, since a model of few slots overprices values that are like noise. */
#define FOREIGN_BYTE (NOISE_BYTE + BITS(1) / 4)

enum {
    /* A column has a context for its bytes, one for those behind a zero, and one for its steps. */
    CONTEXTS_PER_COLUMN = 3,
    MOST_COLUMNS = 1024,
    LEAST_HABIT = 8,
    /* So many are compared to tell two lines apart. */
    SLOTS_IN_LINE = 4
};

struct slot_model {
    struct model bytes;
    struct drift drift;
    size_t values_end; /* only padding follows */
    bool is_untidy;
    uint64_t slots;
    uint64_t nonzero_bytes;
    cost total;
    cost usual_byte;   /* that is not zero */
    cost null_records; /* a run of zeros in live slots, by how seldom the writer skips an index */
};

/* Learns from sound slots all over the table. Close its `bytes` afterwards. */
void slot_model_learn(struct slot_model *model, struct open_table *open);

static inline size_t column_context(size_t column)
{
    return column % MOST_COLUMNS * CONTEXTS_PER_COLUMN;
}

/* The cost of the byte in this column of `slot`. `step` is what it has grown by since the slot
 * before, or NO_STEP. */
#define NO_STEP (-1)
static inline cost slot_byte_cost(const struct slot_model *model, size_t column, uint8_t byte,
                                  bool follows_zero, int step)
{
    if (column >= model->values_end)
        return !byte ? 0 : model->is_untidy ? NOISE_BYTE : STRAY_BYTE;

    size_t context = column_context(column);
    uint32_t chance = model_chance(&model->bytes, context + follows_zero, byte);

    /* Zeros come in runs, also in a column where too few have been seen to learn that. */
    if (follows_zero && !byte && model->bytes.contexts[context + 1].total < LEAST_HABIT)
        chance = (uint32_t)max_u64(chance, 1 << (CHANCE_BITS - 1));
    if (step != NO_STEP)
        chance = (chance + model_chance(&model->bytes, context + 2, (uint8_t)step)) / 2;
    return cheaper(cost_of_chance(chance), DEAREST_BYTE);
}

/* `before` may be empty. No slot costs much more than its values would as noise. */
cost slot_cost(const struct slot_model *model, struct bytes slot, struct bytes before);

/* The same for the slot at this offset; 0 if it is empty. */
cost slot_cost_at(const struct slot_model *model, struct open_table *open, uint64_t at);

/* Behind a slip, slots can stay well-formed. Returns how many bytes behind `at` slots start that
 * are much more usual than those at `at`; or 0. */
size_t shift_to_better_line(const struct slot_model *model, struct open_table *open, uint64_t at);

/* A slip in the first two slots leaves too few in front of it to learn from. Where the types say
 * nothing, it shows only in that the first starts unlike the rest, while those are well-formed in
 * the line of the file's end too. */
bool may_have_learnt_wrong_line(const struct slot_model *model, struct open_table *open);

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
