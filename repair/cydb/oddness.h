/* How unlike the table's records some bytes are. Slots that are out of line can be well-formed,
 * but they rarely have the right kind of byte in each column. */
#ifndef REPAIR_CYDB_ODDNESS_H
#define REPAIR_CYDB_ODDNESS_H

#include "repair/cydb/cydb.h"

/* Oddness is roughly in bits of surprise. */
enum {
    ODDNESS_OF_OUTSIDER = 40, /* a record outside the ring; more than any inside it */
    ODDNESS_OF_LOST = 45,
    ODDNESS_OF_MALFORMED = 60,
    MODEL_COLUMNS = 128,
    BYTE_KINDS = 18
};

static inline size_t byte_kind(uint8_t byte)
{
    return byte == 0 ? 16 : byte == UINT8_MAX ? 17 : byte >> 4;
}

struct slot_model {
    uint16_t seen[MODEL_COLUMNS][BYTE_KINDS];
    uint16_t most_seen[MODEL_COLUMNS];
};

/* Takes in a well-formed slot; at most 65,535 of them. */
void model_learn(struct slot_model *model, struct bytes slot);

/* Readings lie between about 1e-19 and 1e19, where the top byte is near the exponent's bias. */
bool is_extreme_real(struct bytes value);

int slot_oddness(const struct slot_model *model, const struct open_table *open, uint64_t position,
                 struct bytes slot);

#endif
