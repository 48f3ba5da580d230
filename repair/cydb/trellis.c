#include "repair/cydb/trellis.h"

#include <stdlib.h>

#include "repair/cydb/likelihood.h"

enum {
    MOST_BYTES = 256 << 10,
    MOST_SLOTS = 8192,
    /* The shifts that are tried reach this far beyond none, and beyond that at the file's end. */
    REACH = 32,
    LARGEST_TOTAL = 128,
    SEED_SLOTS = 12,
    ROUNDS = 2,

    COST_OF_SLIP = 20 * BIT,
    COST_PER_SLIPPED_BYTE = BIT / 2,
    COST_PER_TAIL_BYTE = BIT / 4,
    COST_OF_ACCIDENT = 12 * BIT, /* a slot of noise, or one that was dropped whole */
    COST_OF_GAP = 4 * BIT,
    COST_OF_OUTSIDER = 16 * BIT
};

#define UNREACHED UINT32_MAX

struct cell {
    uint32_t cost;
    uint16_t from_position;
    uint8_t from_shift;
};

struct trellis {
    struct open_table *open;
    struct bytes body;
    uint32_t *noise_before; /* the cost of the body up to each offset, as noise */
    int64_t total;
    int64_t lowest_shift;
    size_t shift_count;
    struct cell *cells; /* a row for each slot, and one for the end */
    struct slot_model model;
    unsigned learned;
    struct price_list prices;
};

static struct cell *cell_at(const struct trellis *trellis, uint64_t position, size_t which)
{
    return &trellis->cells[position * trellis->shift_count + which];
}

static int64_t shift_of(const struct trellis *trellis, size_t which)
{
    return trellis->lowest_shift + (int64_t)which;
}

static int64_t offset_of(const struct trellis *trellis, uint64_t position, int64_t shift)
{
    return (int64_t)(position * trellis->open->table.record_size) + shift;
}

static uint32_t noise_between(const struct trellis *trellis, int64_t from, int64_t to)
{
    return trellis->noise_before[to] - trellis->noise_before[from];
}

static bool is_inside(const struct trellis *trellis, int64_t offset)
{
    return offset >= 0 && (uint64_t)offset <= trellis->body.size;
}

static struct bytes slot_at(const struct trellis *trellis, int64_t offset)
{
    return slice(trellis->body, (uint64_t)offset, trellis->open->table.record_size);
}

/* False if the slot is malformed. */
static bool learn(struct trellis *trellis, uint64_t position, int64_t shift)
{
    const struct table *table = &trellis->open->table;
    struct bytes slot = slot_at(trellis, offset_of(trellis, position, shift));
    enum slot_state state = cydb_judge_slot(table, slot).state;

    if (state == SLOT_SOUND && slot.size == table->record_size) {
        model_learn(&trellis->model, slot);
        trellis->learned++;
    }
    return state <= SLOT_SOUND;
}

/* The first slots are likely to be in line, and the last ones shifted by the total. */
static void learn_from_ends(struct trellis *trellis)
{
    uint64_t capacity = trellis->open->table.capacity;
    uint64_t count = min_u64(SEED_SLOTS, capacity / 4);

    for (uint64_t i = 0; i < count && learn(trellis, i, 0); i++)
        ;
    for (uint64_t i = 1; i <= count && learn(trellis, capacity - i, trellis->total); i++)
        ;
}

static uint32_t cost_of_slot(const struct trellis *trellis, int64_t offset, bool is_live)
{
    struct bytes slot = slot_at(trellis, offset);
    enum slot_state state = cydb_judge_slot(&trellis->open->table, slot).state;
    int64_t end = offset + (int64_t)slot.size;
    /* Noise comes in runs, which must not be cheaper as inserted bytes. */
    uint32_t as_noise = (uint32_t)min_u64(COST_OF_ACCIDENT, slot.size * COST_PER_SLIPPED_BYTE)
                        + noise_between(trellis, offset, end);

    if (state != SLOT_SOUND)
        return state != SLOT_EMPTY ? as_noise : is_live ? COST_OF_GAP : 0;
    return (uint32_t)min_u64(
        as_noise,
        cost_as_record(&trellis->prices, slot) + (is_live ? 0 : COST_OF_OUTSIDER)
            + noise_between(trellis, offset + (int64_t)min_u64(slot.size, MODEL_COLUMNS), end));
}

static void offer(struct cell *cell, uint32_t cost, uint64_t position, size_t which)
{
    if (cost < cell->cost)
        *cell = (struct cell){cost, (uint16_t)position, (uint8_t)which};
}

/* A slip leaves noise from the slot at `position` up to that at `next`. */
static void offer_slip(const struct trellis *trellis, uint64_t position, size_t from, uint64_t next,
                       size_t to)
{
    uint32_t so_far = cell_at(trellis, position, from)->cost;
    int64_t start = offset_of(trellis, position, shift_of(trellis, from));
    int64_t end = offset_of(trellis, next, shift_of(trellis, to));
    uint32_t slipped = (uint32_t)(from < to ? to - from : from - to);

    /* A longer drop takes several steps, so one that leaves nothing of a slot is cheaper. */
    if (so_far != UNREACHED && is_inside(trellis, end))
        offer(cell_at(trellis, next, to),
              so_far + (start == end ? COST_OF_ACCIDENT : COST_OF_SLIP)
                  + slipped * COST_PER_SLIPPED_BYTE + noise_between(trellis, start, end),
              position, from);
}

/* Of two shifts at one slot, the one with the lower figure is the better start for an insertion. */
static int64_t merit_of(const struct trellis *trellis, uint64_t position, size_t which)
{
    uint32_t cost = cell_at(trellis, position, which)->cost;

    return cost == UNREACHED
               ? INT64_MAX
               : (int64_t)cost - (int64_t)which * COST_PER_SLIPPED_BYTE
                     - trellis
                           ->noise_before[offset_of(trellis, position, shift_of(trellis, which))];
}

static void offer_slips(const struct trellis *trellis, uint64_t position)
{
    uint64_t record_size = trellis->open->table.record_size;
    size_t lower = 0;

    for (size_t to = 0; to < trellis->shift_count; to++) {
        if (lower < to) {
            offer_slip(trellis, position, lower, position, to);
            offer_slip(trellis, position, lower, position + 1, to);
        }
        if (merit_of(trellis, position, to) < merit_of(trellis, position, lower))
            lower = to;
        for (size_t from = to + 1; from < trellis->shift_count && from - to <= record_size; from++)
            offer_slip(trellis, position, from, position + 1, to);
    }
}

/* A cut, padding or junk at the end. */
static uint32_t cost_of_tail(const struct trellis *trellis, size_t which, int64_t offset)
{
    int64_t slipped = trellis->total - shift_of(trellis, which);

    if (!slipped)
        return 0;
    if (slipped > 0 && trellis->open->header.file_size % DISK_SECTOR == 0
        && all_zero(after(trellis->body, (uint64_t)offset)))
        return COST_OF_ACCIDENT;
    return COST_OF_SLIP + (uint32_t)llabs(slipped) * COST_PER_TAIL_BYTE
           + noise_between(trellis, offset, (int64_t)trellis->body.size);
}

/* The cell that it returns is where the cheapest route ends. */
static struct cell fill(struct trellis *trellis)
{
    const struct open_table *open = trellis->open;
    uint64_t capacity = open->table.capacity;
    int64_t size = (int64_t)trellis->body.size;
    struct cell best = {.cost = UNREACHED};

    for (uint64_t position = 0; position <= capacity; position++) {
        const struct cell *row = cell_at(trellis, position, 0);
        bool is_live = !open->has_ring || ring_may_lag(&open->ring)
                       || cydb_live_between(open, position, position + 1);

        if (position < capacity)
            offer_slips(trellis, position);
        for (size_t i = 0; i < trellis->shift_count; i++) {
            int64_t offset = offset_of(trellis, position, shift_of(trellis, i));

            if (row[i].cost == UNREACHED)
                continue;
            if (position == capacity || offset + open->table.record_size > size) {
                offer(&best, row[i].cost + cost_of_tail(trellis, i, offset), position, i);
                continue;
            }
            offer(cell_at(trellis, position + 1, i),
                  row[i].cost + cost_of_slot(trellis, offset, is_live), position, i);
        }
    }
    return best;
}

/* Follows the route back from its end, and learns from the slots along it. */
static struct route trace(struct trellis *trellis, struct cell end)
{
    struct turn turns[MOST_TURNS];
    size_t first = MOST_TURNS;
    int64_t behind = trellis->total;
    struct route route = {0};

    trellis->model = (struct slot_model){0};
    trellis->learned = 0;
    for (struct cell at = end;; at = *cell_at(trellis, at.from_position, at.from_shift)) {
        int64_t shift = shift_of(trellis, at.from_shift);

        if (shift == behind)
            (void)learn(trellis, at.from_position, shift);
        else if (first < MOST_TURNS && turns[first].position <= at.from_position + 1U)
            turns[first].position = at.from_position;
        else if (first > 0)
            turns[--first] = (struct turn){at.from_position, behind};
        else
            return route;
        behind = shift;
        if (at.from_position == 0 && shift == 0)
            break;
    }
    route.count = MOST_TURNS - first;
    memcpy(route.turns, turns + first, route.count * sizeof *turns);
    return route;
}

static struct route search(struct trellis *trellis)
{
    size_t cells = (trellis->open->table.capacity + (size_t)1) * trellis->shift_count;
    struct route route = {0};

    trellis->noise_before[0] = 0;
    for (size_t i = 0; i < trellis->body.size; i++)
        trellis->noise_before[i + 1] =
            trellis->noise_before[i] + cost_as_noise(trellis->body.data[i]);
    learn_from_ends(trellis);
    for (int round = 0; round < ROUNDS; round++) {
        price_columns(&trellis->prices, &trellis->model, trellis->learned);
        memset(trellis->cells, UINT8_MAX, cells * sizeof *trellis->cells);
        cell_at(trellis, 0, (size_t)-trellis->lowest_shift)->cost = 0;
        route = trace(trellis, fill(trellis));
    }
    return route;
}

struct route cydb_find_route(struct open_table *open)
{
    const struct table *table = &open->table;
    uint64_t size = open->header.file_size - table->header_size;
    int64_t total = (int64_t)open->header.file_size - (int64_t)cydb_file_size(table);
    struct route route = {0};

    if (size > MOST_BYTES || table->capacity > MOST_SLOTS || llabs(total) > LARGEST_TOTAL)
        return route;

    struct trellis trellis = {.open = open,
                              .total = total,
                              .lowest_shift = (total < 0 ? total : 0) - REACH,
                              .shift_count = (size_t)llabs(total) + REACH + REACH + 1};

    window_seek(&open->window, table->header_size);
    trellis.body = window_peek(&open->window, table->header_size, (size_t)size);
    trellis.noise_before = malloc((trellis.body.size + 1) * sizeof *trellis.noise_before);
    trellis.cells =
        malloc((table->capacity + (size_t)1) * trellis.shift_count * sizeof *trellis.cells);
    if (trellis.noise_before && trellis.cells)
        route = search(&trellis);
    else
        store_fail(&open->plan->store, DBMEND_NO_MEMORY);
    free(trellis.noise_before);
    free(trellis.cells);
    return route;
}
