/* Writes the index of the cheapest ring, and says which records that leaves in doubt. */
#include "repair/cydb/body.h"
#include "repair/cydb/rings.h"

/* Zeros at the end of a last record that cost more than this may never have been written. */
#define UNUSUAL_ZEROS BITS(3)

static void write_index(struct open_table *open, struct layer *layer, const struct ring *ring)
{
    /* Without records, nothing shows that the file uses the mark that the real reader crashes on.
     */
    struct ring_index index =
        ring->count ? cydb_index_for(ring, &open->table.index) : EMPTY_RING_INDEX;

    /* An index of all -1 over records was wiped, and shows nothing of the file's habits. */
    if (ring->count && ring->min_position == 0 && index.values[FIRST_INDEX] == CYDB_SPECIFIED_NONE)
        index.values[FIRST_INDEX] = ring->min_index;
    for (enum ring_value i = FIRST_INDEX; i < RING_VALUES; i++) {
        struct patch value = patch_number(index.values[i], 4);

        if (index.values[i] != open->table.index.values[i])
            layer_replace(layer, ring_value_at(i), 4, bytes_of(&value));
    }
}

/* A slot that the writer did not finish ends in the zeros that were there before. */
static bool may_be_half_written(struct open_table *open, const struct slot_model *model,
                                uint32_t position)
{
    struct bytes slot =
        slice(cydb_slot_at(open, cydb_offset_of(&open->table, position)), 0, model->values_end);
    cost zeros = 0;

    for (size_t end = slot.size; end > open->table.bitmap_size && !slot.data[end - 1]; end--)
        zeros += slot_byte_cost(model, end - 1, 0, !slot.data[end - 2], NO_STEP);
    return model->slots > 1 && zeros > UNUSUAL_ZEROS;
}

static bool is_unusual(struct open_table *open, const struct slot_model *model, uint32_t position)
{
    struct slot_pair pair =
        cydb_pair_at(&open->window, &open->table, cydb_offset_of(&open->table, position), true);

    return position && pair.slot.size == open->table.record_size
           && (all_zero(after(pair.slot, open->table.bitmap_size))
               || drift_leap(&model->drift, pair) > 0);
}

/* The slots outside the ring that a check would take for records are noise that happens to fit. */
static void zero_chance_records(struct open_table *open, struct layer *layer,
                                const struct ring *ring)
{
    bool has_fix = false;

    for (uint32_t position = 0; position < ring->capacity && ring_may_lag(ring); position++) {
        uint64_t offset = cydb_offset_of(&open->table, position);

        if (ring_is_live(ring, position) || cydb_state_of(open, position) != SLOT_SOUND)
            continue;
        if (!has_fix)
            layer_fix(layer, (struct fix){FIX_CYDB_UNUSED,
                                          CYDB_UNREACHED,
                                          {position},
                                          .is_guess = true,
                                          .offset = offset});
        has_fix = true;
        layer_zero(layer, offset, open->table.record_size, open->table.record_size);
    }
}

static bool numbers_alike(const struct ring *a, const struct ring *b)
{
    return !a->count || !b->count
           || (a->min_index % a->capacity - a->min_position
                   == b->min_index % b->capacity - b->min_position
               && distance_u64(a->min_index, b->min_index) <= 1);
}

/* Of the records that a filling ring is extended by, and the one before them. */
static uint32_t doubts_of_newest(struct open_table *open, const struct slot_model *model,
                                 uint32_t last)
{
    const struct ring *stored = &open->ring;

    /* Noise that has made up a record may have begun in the one before. */
    if (cydb_trust_of(open, last) >= DBMEND_DOUBTFUL
        || (stored->count && stored->count == last && is_unusual(open, model, last)))
        return last + 1 - stored->count + !has_telling_padding(model, &open->table);
    return stored->count == last && may_be_half_written(open, model, last);
}

/* Of a ring that extends the stored one. An index without records may have been wiped, and then
 * lost slots up to the last may hide that the table was full. */
static bool may_have_wrapped(struct open_table *open, const struct ring *ring)
{
    return cydb_state_of(open, ring->capacity - 1) != SLOT_EMPTY
           || cydb_state_of(open, 0) == SLOT_EMPTY
           || (!open->ring.count && cydb_trust_of(open, ring->count) == DBMEND_LOST
               && cydb_trust_of(open, ring->capacity - 1) == DBMEND_LOST);
}

/* The records that are doubtful, by their age. */
static struct stretch write_ring(struct open_table *open, const struct slot_model *model,
                                 const struct ring_choice *choice, struct layer *layer)
{
    const struct ring *ring = &choice->best.ring;
    uint32_t newest = ring->min_index + ring->count - 1;
    bool is_close = choice->runner_up.price <= choice->best.price + CLEAR_LEAD;
    struct fix fix = {FIX_CYDB_INDEX, .numbers = {ring->count, ring->min_index},
                      .offset = CYDB_FIRST_INDEX_AT};
    uint32_t doubted = 0;
    struct fault fault = {.code = CYDB_UNREACHED};
    struct ring stored;

    (void)ring_of(&open->table.index, ring->capacity, &stored, &fault);
    fix.cause = fault.code;
    if (!choice->best.is_append) {
        doubted = choice->best.agreeing < RING_VALUES - 1 ? ring->count : 0;
    } else if (open->has_ring && ring_is_filling(&stored)) {
        fix = (struct fix){FIX_CYDB_EXTEND, .numbers = {newest, ring->count - stored.count},
                           .offset = fix.offset};
        /* A block from elsewhere that lies in line shows no other seam. */
        plan_note_seam(open->plan, cydb_offset_of(&open->table, ring->count),
                       cydb_offset_of(&open->table, ring->count));
        doubted = may_have_wrapped(open, ring) ? ring->count
                                               : doubts_of_newest(open, model, ring->count - 1);
    } else {
        fix.wording = FIX_CYDB_APPEND;
        fix.numbers[0] = newest;
        /* An index that adds up shows no tear, so the slot alone has to. */
        doubted = open->has_ring && is_unusual(open, model, ring_position(ring, ring->count - 1));
    }
    if (is_close)
        doubted = numbers_alike(ring, &choice->runner_up.ring) ? (uint32_t)max_u64(doubted, 1)
                                                               : ring->count;
    if (choice->best.agreeing == RING_VALUES) {
        doubted = 0;
    } else {
        fix.is_guess = doubted || is_close;
        fix.wording =
            doubted == 1 && fix.wording == FIX_CYDB_EXTEND && fix.numbers[1] == 1 && ring->count > 1
                ? FIX_CYDB_APPEND
                : fix.wording;
        layer_fix(layer, fix);
        write_index(open, layer, ring);
    }
    zero_chance_records(open, layer, ring);
    /* In a rival that is one append ahead, the slot of the oldest record holds the newest. */
    if (is_close && doubted == 1 && choice->runner_up.ring.min_index > ring->min_index
        && ring->count == ring->capacity)
        return (struct stretch){0, 1};
    return (struct stretch){ring->count - min_u64(doubted, ring->count), ring->count};
}

static void order_states(dbmend_plan *plan, const struct ring *ring, struct stretch doubted)
{
    struct states ordered = states_in(&plan->store);

    for (uint64_t age = 0, count; age < ring->count; age += count) {
        uint32_t position = ring_position(ring, age);
        bool is_doubted = doubted.start <= age && age < doubted.end;
        uint64_t end = is_doubted ? doubted.end : age < doubted.start ? doubted.start : ring->count;

        count = min_u64(ring->capacity - position, end - age);
        states_copy(&ordered, &plan->states, position, count,
                    is_doubted ? DBMEND_DOUBTFUL : DBMEND_INTACT);
    }
    states_replace(&plan->states, &ordered);
}

/* Then the repair would fail, unless the index is wrong and the records lie outside it. */
static bool are_all_lost(struct open_table *open)
{
    uint32_t age = 0;

    while (age < open->ring.count
           && cydb_trust_of(open, ring_position(&open->ring, age)) == DBMEND_LOST)
        age++;
    return age && age == open->ring.count;
}

void cydb_finish_index(dbmend_plan *plan, struct slot_model *model)
{
    struct open_table open;

    if (!cydb_open(plan, &open))
        return;

    struct ring_choice choice = {.best = {.ring = open.ring}};
    struct layer *layer = NULL;
    struct stretch doubted = {0};

    if (!open.has_ring || (ring_may_lag(&open.ring) && plan_check(plan)->seen[CYDB_UNREACHED])
        || are_all_lost(&open))
        layer = plan_begin(plan);
    if (layer) {
        choice = cydb_choose_ring(&open, &model->drift);
        /* The numbering has paid for an index that does not add up. */
        plan->price += open.has_ring ? choice.best.price : 0;
        doubted = write_ring(&open, model, &choice, layer);
    }
    cydb_close(&open);
    (void)plan_push(plan, layer);
    if (plan_running(plan))
        order_states(plan, &choice.best.ring, doubted);
}
