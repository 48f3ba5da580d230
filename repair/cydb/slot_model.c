#include "repair/cydb/slot_model.h"

#include "repair/cydb/sample.h"
#include "repair/cydb/steady_line.h"

/* No other byte is tried as the start of a slot. */
#define USUAL_BITMAP BITS(3)
/* What a few slots must save to be read in another line. */
#define BETTER_LINE BITS(24)
/* What the start of the first slot may cost more than those of later ones. */
#define ODD_START BITS(6)
/* Records of nulls, in a table that shows none. */
#define UNSEEN_SKIP BITS(12)

enum {
    SAMPLE_PARTS = 8,
    SLOTS_PER_PART = 64,
    LARGEST_PART = 128 << 10,
    CHANCE_GAPS = 2,
    SLOTS_PER_GAP = 7
};

static int step_at(struct bytes slot, struct bytes before, size_t column)
{
    return column < before.size ? (uint8_t)(slot.data[column] - before.data[column]) : NO_STEP;
}

cost slot_cost(const struct slot_model *model, struct bytes slot, struct bytes before)
{
    cost total = 0;

    for (size_t i = 0; i < model->values_end; i++)
        total += slot_byte_cost(model, i, slot.data[i], i && !slot.data[i - 1],
                                step_at(slot, before, i));
    return cheaper(total, unusual_slot_cost(model));
}

cost slot_cost_at(const struct slot_model *model, struct open_table *open, uint64_t at)
{
    size_t size = open->table.record_size;
    struct slot_pair pair =
        cydb_pair_at(&open->window, &open->table, at, at >= open->table.header_size + size);

    return pair.slot.size < size || all_zero(pair.slot) ? 0
                                                        : slot_cost(model, pair.slot, pair.before);
}

/* Each is priced alone, since slots that are out of line follow one another as steadily as any. */
static cost cost_of_line(const struct slot_model *model, const struct table *table,
                         struct bytes slots, cost limit)
{
    cost total = 0;

    for (size_t i = 0; i < SLOTS_IN_LINE && total < limit; i++) {
        struct bytes slot = slice(slots, i * table->record_size, table->record_size);

        if (!holds_record(table, slot, model->is_untidy))
            return IMPOSSIBLE;
        total += slot_cost(model, slot, slice(slot, 0, 0));
    }
    return total;
}

size_t shift_to_better_line(const struct slot_model *model, struct open_table *open, uint64_t at)
{
    const struct table *table = &open->table;
    size_t size = table->record_size;
    size_t lines = COMPARED_BYTES / size;
    struct bytes slots = cydb_bytes_at(&open->window, at, lines ? (SLOTS_IN_LINE + 1) * size : 0);
    cost limit = IMPOSSIBLE;
    size_t best = 0;

    for (size_t shift = 1, tried = 0; shift < min_u64(size, slots.size) && tried < lines; shift++) {
        if (slot_byte_cost(model, 0, slots.data[shift], false, NO_STEP) > USUAL_BITMAP)
            continue;
        if (!tried++) {
            cost own = cost_of_line(model, table, slots, IMPOSSIBLE);

            if (own == IMPOSSIBLE || own <= BETTER_LINE)
                return 0;
            limit = own - BETTER_LINE;
        }

        cost price = cost_of_line(model, table, after(slots, shift), limit);

        best = price < limit ? shift : best;
        limit = cheaper(limit, price);
    }
    return best;
}

static cost cost_in_column(const struct slot_model *model, struct bytes slot, size_t column)
{
    return slot_byte_cost(model, column, slot.data[column], column && !slot.data[column - 1],
                          NO_STEP);
}

bool may_have_learnt_wrong_line(const struct slot_model *model, struct open_table *open)
{
    const struct table *table = &open->table;
    size_t size = table->record_size;
    size_t shift = (size_t)((open->window.size - table->header_size) % size);
    struct bytes slots =
        cydb_bytes_at(&open->window, table->header_size,
                      shift && size <= COMPARED_BYTES ? (SLOTS_IN_LINE + 3) * size : 0);
    struct bytes later = after(slots, 2 * size);
    cost excess = 0;

    if (cost_of_line(model, table, after(later, shift), IMPOSSIBLE) == IMPOSSIBLE)
        return false;
    for (size_t i = 0; i < model->values_end && excess <= ODD_START; i++)
        excess +=
            cost_in_column(model, slots, i)
            - dearer(cost_in_column(model, later, i), cost_in_column(model, after(later, size), i));
    return excess > ODD_START;
}

cost lead_of_spare_bit(const struct slot_model *model, const struct table *table, struct bytes slot,
                       size_t at)
{
    uint8_t right = slot.data[at] & (uint8_t)~cydb_spare_bits(table, at);
    bool follows_zero = at && !slot.data[at - 1];
    cost as_bitmap = slot_byte_cost(model, at, right, follows_zero, NO_STEP);
    cost lead = IMPOSSIBLE;
    cost content = 0;

    /* If the whole byte has changed, a field of zeros may have been null, or the other way round.
     */
    for (size_t field = 8 * at; field < min_u64(8 * at + 8, table->field_count); field++) {
        uint8_t other = right ^ (uint8_t)(1 << field % 8);

        if (all_zero(cydb_value_bytes(table, slot, field)))
            lead = cheaper(lead, cost_of_flip(UINT8_MAX) - cost_of_flip(1) - as_bitmap
                                     + slot_byte_cost(model, at, other, follows_zero, NO_STEP));
    }
    for (size_t column = table->bitmap_size; column < model->values_end; column++) {
        content +=
            slot_byte_cost(model, column, slot.data[column], !slot.data[column - 1], NO_STEP);
        lead = cheaper(lead, lead_over_noise(1, column - at, content));
    }
    return lead;
}

/* The types decide where they can, since the model may have begun in a wrong line. */
static size_t shift_to_learn(const struct slot_model *model, struct open_table *open, uint64_t at)
{
    size_t shift = shift_to_steadier_line(open, model->is_untidy, at);

    if (shift)
        return shift;
    shift = shift_to_better_line(model, open, at);
    return shift && !shift_to_steadier_line(open, model->is_untidy, at + shift) ? shift : 0;
}

struct learner {
    struct slot_model *model;
    struct open_table *open;
};

/* Each slot is priced before it is learnt, which gives what an unseen one usually costs. */
static size_t learn_slot(void *context, uint64_t at, bool follows_record)
{
    const struct learner *learner = context;
    struct slot_model *model = learner->model;
    struct open_table *open = learner->open;
    /* A model of two lines could not tell them apart. */
    size_t shift = shift_to_learn(model, open, at);
    struct slot_pair pair = cydb_pair_at(&open->window, &open->table, at, follows_record);
    struct bytes before = pair.before;
    struct bytes slot = pair.slot;

    if (shift || slot.size < open->table.record_size)
        return shift;
    model->total += slot_cost(model, slot, before);
    model->nonzero_bytes += nonzero_bytes(slice(slot, 0, model->values_end));
    model->slots++;
    for (size_t i = 0; i < model->values_end; i++) {
        model_learn(&model->bytes, column_context(i) + (i && !slot.data[i - 1]), slot.data[i]);
        if (before.size)
            model_learn(&model->bytes, column_context(i) + 2, (uint8_t)step_at(slot, before, i));
    }
    drift_learn(&model->drift, slot, before);
    return 0;
}

/* Noise can be stray bytes and nothing worse, but it has no habits, and text does not stay in line.
 */
static bool is_untidy(struct open_table *open, uint64_t part)
{
    struct sample tidy = {.table = &open->table, .window = &open->window};
    struct sample untidy = {.table = &open->table, .window = &open->window, .is_untidy = true};

    sample_slots(&tidy, open->table.header_size, open->window.size, part);
    if (!tidy.passed_over)
        return false;
    sample_slots(&untidy, open->table.header_size, open->window.size, part);
    return untidy.sound > tidy.sound + tidy.sound / 4 + LEAST_HABIT
           && untidy.gaps <= CHANCE_GAPS + untidy.sound / SLOTS_PER_GAP
           && untidy.passed_over < tidy.passed_over / 4
           && untidy.like_the_last >= tidy.like_the_last + (untidy.sound - tidy.sound) / 2;
}

void slot_model_learn(struct slot_model *model, struct open_table *open)
{
    const struct table *table = &open->table;
    uint64_t slots = (open->window.size - table->header_size) / table->record_size;
    uint64_t share = max_u64(slots / SAMPLE_PARTS + 1, SLOTS_PER_PART) * table->record_size;
    uint64_t part = min_u64((uint64_t)SLOTS_PER_PART * table->record_size, LARGEST_PART);

    *model =
        (struct slot_model){.values_end = table->bitmap_size, .is_untidy = is_untidy(open, part)};
    for (size_t i = 0; i < table->field_count; i++)
        if (table->fields[i].type->size)
            model->values_end = (size_t)max_u64(
                model->values_end, (uint64_t)table->bitmap_size + table->fields[i].offset
                                       + table->fields[i].type->size);
    drift_open(&model->drift, table);
    if (!model_open(&model->bytes, &open->plan->store,
                    (size_t)min_u64(model->values_end, MOST_COLUMNS) * CONTEXTS_PER_COLUMN))
        return;

    struct learner learner = {model, open};
    struct sample sample = {table, &open->window, model->is_untidy, learn_slot,
                            .context = &learner};

    for (uint64_t at = table->header_size; at < open->window.size; at += share)
        sample_slots(&sample, at, min_u64(at + share, open->window.size), part);
    drift_settle(&model->drift);
    /* One run may be the damage itself. */
    model->null_records =
        sample.skips > 1 ? cost_of_choice(sample.sound / (sample.skips - 1)) : UNSEEN_SKIP;
    model->usual_byte =
        cheaper(model->nonzero_bytes ? model->total / (cost)model->nonzero_bytes : 0, NOISE_BYTE);
}
