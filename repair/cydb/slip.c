#include "repair/cydb/slip.h"

#include <inttypes.h>

#include "repair/cydb/oddness.h"

enum {
    TRAINING_SLOTS = 512,
    /* A cut, or junk at the end, is likelier than a slip at any one other place. */
    TAIL_BONUS = 6,
    /* Zeros up to the end of a sector are padding, even behind a few slots of noise. */
    PADDING_BONUS = 3 * ODDNESS_OF_MALFORMED
};

struct placing {
    struct aligner *aligner;
    struct open_table *open;
    struct slip slip;
    uint64_t swallowed;
    struct slot_model model;
};

uint64_t slip_swallows(const struct table *table, int64_t before, int64_t after)
{
    return after < before ? (uint64_t)(before - after) / table->record_size : 0;
}

static uint64_t shifted_offset(const struct table *table, uint64_t position, int64_t shift)
{
    return cydb_offset_of(table, position) + (uint64_t)shift;
}

struct bytes shifted_slot(const struct open_table *open, struct window *window, uint64_t position,
                          int64_t shift)
{
    uint64_t offset = shifted_offset(&open->table, position, shift);

    return cydb_slot_at(window, &open->table, min_u64(offset, window->size));
}

static struct bytes as_before(struct placing *placing, uint64_t position)
{
    return shifted_slot(placing->open, &placing->open->window, position, placing->slip.before);
}

/* The slot that takes the place of `position` if the slip lies ahead of it. */
static struct bytes as_after(struct placing *placing, uint64_t position)
{
    return shifted_slot(placing->open, &placing->aligner->ahead, position + placing->swallowed,
                        placing->slip.after);
}

static enum slot_state state_of(const struct placing *placing, struct bytes slot)
{
    return cydb_judge_slot(&placing->open->table, slot).state;
}

/* It learns only from slots that are well-formed in one reading and malformed in the other. */
static void train(struct placing *placing)
{
    uint64_t from = placing->slip.from - min_u64(placing->slip.from, TRAINING_SLOTS / 4);
    uint64_t step = (placing->slip.to - from) / TRAINING_SLOTS + 1;

    for (uint64_t position = from; position <= placing->slip.to; position += step) {
        struct bytes before = as_before(placing, position);
        struct bytes later = as_after(placing, position);

        if (state_of(placing, before) == SLOT_SOUND && state_of(placing, later) > SLOT_SOUND)
            model_learn(&placing->model, before);
        if (state_of(placing, later) == SLOT_SOUND && state_of(placing, before) > SLOT_SOUND)
            model_learn(&placing->model, later);
    }
}

static int oddness_before(struct placing *placing, uint64_t position)
{
    return slot_oddness(&placing->model, placing->open, position, as_before(placing, position));
}

static int oddness_after(struct placing *placing, uint64_t position)
{
    return slot_oddness(&placing->model, placing->open, position + placing->swallowed,
                        as_after(placing, position));
}

static int tail_bonus(struct placing *placing)
{
    struct window *window = &placing->aligner->ahead;
    uint64_t extra = (uint64_t)(placing->slip.after - placing->slip.before);

    if (extra >= DISK_SECTOR || window->size % DISK_SECTOR)
        return TAIL_BONUS;
    window_seek(window, window->size - extra);
    return all_zero(window_peek(window, window->size - extra, (size_t)extra)) ? PADDING_BONUS
                                                                              : TAIL_BONUS;
}

/* The slot that leaves the least oddness, if only the slots behind it are shifted. */
static uint64_t find_hit(struct placing *placing)
{
    uint64_t best = placing->slip.from;
    int64_t least = INT64_MAX;
    int64_t so_far = 0; /* against reading all of them as shifted */

    for (uint64_t position = placing->slip.from; position <= placing->slip.to; position++) {
        int before = oddness_before(placing, position);
        int later = oddness_after(placing, position);
        bool is_tail = placing->slip.may_be_tail && position == placing->slip.to;
        int own = is_tail || before < later ? before : later;
        int64_t total = so_far - later + (own < ODDNESS_OF_LOST ? own : ODDNESS_OF_LOST)
                        - (is_tail ? tail_bonus(placing) : 0);

        if (total <= least) {
            least = total;
            best = position;
        }
        so_far += before - later;
    }
    return best;
}

/* Whether a cut slot has lost nothing but null fields and padding. */
static bool has_all_values(const struct table *table, struct bytes slot)
{
    for (size_t i = 0; i < table->field_count; i++)
        if (cydb_has_value(slot, i)
            && cydb_value_bytes(table, slot, i).size < table->fields[i].type->size)
            return false;
    return slot.size >= table->bitmap_size;
}

static void undo_cut(struct placing *placing)
{
    const struct table *table = &placing->open->table;
    struct layer *layer = placing->aligner->layer;
    uint64_t missing = (uint64_t)(placing->slip.before - placing->slip.after);
    uint64_t first = table->capacity - (missing + table->record_size - 1) / table->record_size;
    struct bytes cut = as_before(placing, first);
    bool is_whole = state_of(placing, cut) <= SLOT_SOUND && has_all_values(table, cut);
    struct fix fix = {.code = CYDB_TRUNCATED,
                      .confidence = DBMEND_INFERRED,
                      .offset = layer->below->size,
                      .lost = cydb_live_between(placing->open, first + is_whole, table->capacity),
                      .set_aside = is_whole ? 0 : cut.size,
                      .ends_early = true};
    char slots[64];

    fix.loses_data = fix.lost || !placing->open->has_ring || (!is_whole && !all_zero(cut));
    if (fix.loses_data && first + is_whole < table->capacity)
        layer_fix(layer, fix, "filled %s with nulls, where the file was cut",
                  cydb_name_slots(slots, first + is_whole, table->capacity));
    else
        layer_fix(layer, fix, "added the %" PRIu64 " zero byte%s that the cut took", missing,
                  missing == 1 ? "" : "s");
    layer_zero(layer, fix.offset - fix.set_aside, fix.set_aside, missing + fix.set_aside);
}

static void remove_junk(struct placing *placing)
{
    struct layer *layer = placing->aligner->layer;
    uint64_t last = placing->open->table.capacity - 1;
    uint64_t extra = (uint64_t)(placing->slip.after - placing->slip.before);
    struct fix fix = {.code = CYDB_TRAILING_BYTES,
                      .confidence = DBMEND_INFERRED,
                      .offset = layer->below->size - extra,
                      .set_aside = extra};

    if (state_of(placing, as_after(placing, last)) == SLOT_SOUND) {
        fix.confidence = DBMEND_GUESSED;
        fix.caveat = "they may instead have been inserted into one of the last slots";
    }
    layer_fix(layer, fix, "removed %" PRIu64 " byte%s behind the last slot", extra,
              extra == 1 ? "" : "s");
    layer_zero(layer, fix.offset, extra, 0);
}

/* Reads slots before `from` unshifted, and those from `to` on shifted. Between them are nulls. */
static void splice(struct placing *placing, uint64_t from, uint64_t to, uint64_t hit)
{
    const struct table *table = &placing->open->table;
    struct layer *layer = placing->aligner->layer;
    int64_t slipped = placing->slip.after - placing->slip.before;
    uint64_t cut = shifted_offset(table, from, placing->slip.before);
    uint64_t resume = shifted_offset(table, to, placing->slip.after);
    uint64_t zeros = (to - from) * table->record_size;
    struct fix fix = {.code = slipped > 0 ? CYDB_TRAILING_BYTES : CYDB_TRUNCATED,
                      .caveat = "the records in and next to it may have been hit",
                      .offset = min_u64(cut, resume),
                      .lost = cydb_live_between(placing->open, from, to),
                      .set_aside = resume - min_u64(cut, resume)};

    fix.loses_data = fix.lost > 0;
    layer_fix(layer, fix, "realigned the slots after %" PRId64 " byte%s %s at slot %" PRIu64,
              slipped > 0 ? slipped : -slipped, slipped == 1 || slipped == -1 ? "" : "s",
              slipped > 0 ? "inserted" : "dropped", hit);
    if (resume >= cut)
        layer_zero(layer, cut, resume - cut, zeros);
    else
        layer_copy(layer, resume, resume, cut - resume, zeros);
}

/* The slot that was hit is kept if it is well-formed, since the slip may be in its neighbour. */
static uint64_t splice_around(struct placing *placing, uint64_t hit)
{
    const struct table *table = &placing->open->table;
    int before = oddness_before(placing, hit);
    int later = oddness_after(placing, hit);
    uint64_t from = hit;
    uint64_t to = hit + placing->swallowed + 1;
    /* A dropped stretch makes two slots share bytes, which must not be the header's. */
    bool has_room = (int64_t)shifted_offset(table, to - 1, placing->slip.after) >= (int64_t)max_u64(
                        table->header_size, layer_frontier(placing->aligner->layer));

    if (before < ODDNESS_OF_OUTSIDER && before <= later
        && as_before(placing, hit).size == table->record_size)
        from++;
    else if (later < ODDNESS_OF_OUTSIDER && has_room)
        to--;
    else if (hit < placing->slip.to && oddness_after(placing, hit + 1) == ODDNESS_OF_MALFORMED)
        to++;
    if (from > placing->slip.from && from == hit
        && oddness_before(placing, hit - 1) == ODDNESS_OF_MALFORMED)
        from--;
    splice(placing, from, to, hit);
    return to;
}

uint64_t undo_slip(struct aligner *aligner, struct slip slip)
{
    const struct table *table = &aligner->open->table;
    struct placing placing = {
        aligner, aligner->open, slip, slip_swallows(table, slip.before, slip.after), {{{0}}, {0}}};
    if (placing.swallowed >= table->capacity) {
        undo_cut(&placing);
        return table->capacity;
    }

    uint64_t last = table->capacity - 1 - placing.swallowed;

    placing.slip.to = min_u64(slip.to, last);
    placing.slip.from = min_u64(slip.from, placing.slip.to);
    train(&placing);

    uint64_t hit = find_hit(&placing);

    if (!slip.may_be_tail || hit < last)
        return splice_around(&placing, hit);
    if (slip.after < slip.before)
        undo_cut(&placing);
    else if (state_of(&placing, as_before(&placing, hit)) <= SLOT_SOUND)
        remove_junk(&placing);
    else
        return splice_around(&placing, hit);
    return table->capacity;
}
