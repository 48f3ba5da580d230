/* Follows the slots through a file in which bytes were inserted or dropped. The file's size gives
 * the total shift; the slots behind each malformed one show whether it changes there. */
#include <inttypes.h>

#include "core/fast/sieve.h"
#include "repair/cydb/slip.h"
#include "repair/cydb/trellis.h"

enum {
    TRIAL_SLOTS = 8,
    TELLING_SLOTS = 2,
    /* Of several slips, all but the last are found only up to this size. */
    WIDEST_SEARCH = 64,
    /* How far ahead of the first malformed slot a slip may lie. */
    LOOK_BACK = 1024,
    MOST_FAILED_SEARCHES = 64,
    /* How far a slip may lie from where the route turns. */
    TURN_MARGIN = 2
};

struct trial {
    unsigned sound;
    unsigned malformed;
};

/* Judges the few slots from `position`, and gives up at `patience` malformed ones. */
static struct trial try_shift(const struct open_table *open, struct window *window,
                              uint64_t position, int64_t shift, unsigned patience)
{
    uint64_t end = min_u64(position + TRIAL_SLOTS, open->table.capacity);
    struct trial trial = {0};

    for (; position < end && trial.malformed < patience; position++) {
        struct bytes slot = shifted_slot(open, window, position, shift);
        enum slot_state state = cydb_judge_slot(&open->table, slot).state;

        trial.sound += state == SLOT_SOUND && slot.size == open->table.record_size;
        trial.malformed += state > SLOT_SOUND;
    }
    return trial;
}

/* The records from `position` up to the next malformed slot, if they are enough to tell. */
static unsigned slots_in_line(struct aligner *aligner, struct window *window, uint64_t position,
                              int64_t before, int64_t later)
{
    position += slip_swallows(&aligner->open->table, before, later);

    struct trial trial = try_shift(aligner->open, window, position, later, 1);

    return trial.sound < TELLING_SLOTS ? 0 : trial.sound;
}

/* Small slips are likelier than large ones, and one slip than two. */
static double unlikelihood(int64_t before, int64_t shift, int64_t total)
{
    return (1 + (double)imaxabs(shift - before)) * (1 + (double)imaxabs(total - shift));
}

/* Shifts that differ by a whole slot look alike, so take the one that leaves less to explain. */
static int64_t likelier_twin(int64_t later, int64_t before, int64_t total, int64_t record_size)
{
    int64_t twin = later + (later > before ? -record_size : record_size);

    if ((total - later) % record_size == 0)
        return total;
    return unlikelihood(before, twin, total) < unlikelihood(before, later, total) ? twin : later;
}

/* The shift of the slots behind the malformed one at `position`. */
static int64_t shift_behind(struct aligner *aligner, uint64_t position, int64_t shift,
                            int64_t total, bool may_search)
{
    struct open_table *open = aligner->open;
    int64_t widest = (int64_t)min_u64(WIDEST_SEARCH, open->table.record_size / 2);
    uint64_t behind = position + 1;
    int64_t best = shift;
    unsigned most = 0;

    struct trial as_is = try_shift(open, &open->window, behind, shift, TELLING_SLOTS);

    if (as_is.malformed < TELLING_SLOTS || as_is.sound)
        return shift;
    if (total != shift && slots_in_line(aligner, &aligner->ahead, behind, shift, total))
        return total;
    for (int64_t slip = -widest; may_search && slip <= widest; slip++) {
        unsigned count = slots_in_line(aligner, &open->window, behind, shift, shift + slip);

        if (count > most) {
            most = count;
            best = shift + slip;
        }
    }
    return most ? likelier_twin(best, shift, total, open->table.record_size) : shift;
}

/* Whether the slots here are in line as they are, and would not be if they were shifted. */
static bool rules_out_slip(struct aligner *aligner, uint64_t position, int64_t shift, int64_t total)
{
    struct open_table *open = aligner->open;
    uint64_t next = position + slip_swallows(&open->table, shift, total);

    return slots_in_line(aligner, &open->window, position, shift, shift)
           && try_shift(open, &aligner->ahead, next, total, TELLING_SLOTS).malformed
                  == TELLING_SLOTS;
}

/* How many well-formed slots follow the one at `position`, short of the next LOOK_BACK. */
static size_t regular_run(struct open_table *open, const struct sieve *sieve, uint64_t position,
                          int64_t shift)
{
    uint64_t size = open->table.record_size;
    uint64_t next = cydb_offset_of(&open->table, position + 1) + (uint64_t)shift;
    struct bytes held = after(open->window.held, next - open->window.start);

    return sieve_pass(sieve, slice(held, 0, (LOOK_BACK - 1 - position % LOOK_BACK) * size));
}

static void follow_slots(struct aligner *aligner, int64_t total, uint64_t position, uint64_t end)
{
    struct open_table *open = aligner->open;
    const struct table *table = &open->table;
    uint64_t settled = 0; /* no slip is left before this slot */
    uint64_t failed_searches = 0;
    int64_t shift = 0;
    struct sieve sieve;

    if (!sieve_open(&sieve, table, open->plan->options.path))
        store_fail(&open->plan->store, DBMEND_NO_MEMORY);
    for (; position + slip_swallows(table, shift, total) < table->capacity
           && (shift != total || position < end) && open->window.status == DBMEND_OK;
         position++) {
        if (position % LOOK_BACK == 0 && shift != total
            && rules_out_slip(aligner, position, shift, total))
            settled = position;
        if (cydb_judge_slot(table, shifted_slot(open, &open->window, position, shift)).state
            <= SLOT_SOUND) {
            failed_searches = 0;
            position += regular_run(open, &sieve, position, shift);
            continue;
        }

        /* In a long stretch of noise, a search now and then is enough. */
        bool may_search = failed_searches++ < MOST_FAILED_SEARCHES || position % WIDEST_SEARCH == 0;
        int64_t next = shift_behind(aligner, position, shift, total, may_search);
        uint64_t from = max_u64(settled, position - min_u64(position, LOOK_BACK));

        if (next != shift) {
            position = undo_slip(aligner, (struct slip){shift, next, from, position + 1, false});
            settled = position + 1;
            shift = next;
        }
    }
    sieve_close(&sieve);
    if (shift != total)
        (void)undo_slip(aligner, (struct slip){shift, total, settled, table->capacity, true});
}

/* A turn by whole slots is a guess at their numbers. Only the others show in the bytes. */
static size_t count_true_turns(const struct route *route, int64_t record_size)
{
    size_t count = 0;

    for (size_t i = 0; i < route->count; i++)
        count += (route->turns[i].shift - (i ? route->turns[i - 1].shift : 0)) % record_size != 0;
    return count;
}

static void follow_route(struct aligner *aligner, const struct route *route)
{
    const struct table *table = &aligner->open->table;
    int64_t total = route->turns[route->count - 1].shift;
    uint64_t settled = 0;
    int64_t shift = 0;

    for (const struct turn *turn = route->turns; turn < route->turns + route->count - 1; turn++) {
        uint64_t from = max_u64(settled, turn->position - min_u64(turn->position, TURN_MARGIN));
        uint64_t to = min_u64(turn->position + TURN_MARGIN, turn[1].position - 1);
        uint64_t swallowed =
            slip_swallows(table, shift, turn->shift) + slip_swallows(table, turn->shift, total);

        /* Slips with no slot between them are undone as one. */
        if (from > to || turn->shift == shift || to + swallowed + TURN_MARGIN >= table->capacity)
            continue;
        settled = undo_slip(aligner, (struct slip){shift, turn->shift, from, to, false});
        shift = turn->shift;
    }
    if (shift != total)
        (void)undo_slip(aligner, (struct slip){shift, total, settled, table->capacity, true});
}

void cydb_realign(struct open_table *open, struct layer *layer)
{
    dbmend_plan *plan = open->plan;
    const struct table *table = &open->table;
    const struct summary *found = plan_check(plan);
    uint64_t size = layer->below->size;
    uint64_t right = cydb_file_size(table);
    uint64_t first = found->damage_start - min_u64(found->damage_start, table->header_size);
    uint64_t last = found->damage_end - min_u64(found->damage_end, table->header_size);
    struct aligner aligner = {.open = open, .layer = layer};

    if (right - min_u64(right, size) > min_u64(plan->options.max_growth, INT64_MAX / 4)) {
        store_fail(&plan->store, DBMEND_GROWTH_LIMIT);
        return;
    }

    struct route route = cydb_find_route(open);

    plan_open_window(plan, &aligner.ahead);
    if (count_true_turns(&route, table->record_size) > 1)
        follow_route(&aligner, &route);
    else /* With the right size, slips cancel out, so they lie within the damage that was seen. */
        follow_slots(&aligner, (int64_t)size - (int64_t)right,
                     size == right ? first / table->record_size : 0, last / table->record_size + 1);
    plan_close_window(plan, &aligner.ahead);
}
