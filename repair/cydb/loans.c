/* A ring is overwritten as it goes round, so a copy of another age has other records in the same
 * slots. It lends by index, and lends plain bytes only if it is of the same age. */
#include "repair/cydb/loans.h"

#include <stdlib.h>

#include "repair/loans/loans.h"

enum {
    /* So many equal records in a row show which table a headless one is. */
    TELLING_RECORDS = 4
};

struct age {
    bool is_known;
    struct ring ring;
    struct stretch turn; /* the newest slot, and the one that the next append takes */
};

static struct age read_age(dbmend_plan *plan, const dbmend_source *source)
{
    struct header_copy copy;
    struct table table = {0};
    struct fault fault;
    struct age age = {0};

    age.is_known = cydb_copy_header(plan, source, false, &copy)
                   && starts_with(bytes_of_header(&copy), CYDB_MAGIC)
                   && cydb_parse_copy(plan, &copy, &table, &fault)
                   && ring_of(&table.index, table.capacity, &age.ring, &fault);
    if (age.is_known) {
        uint32_t next = ring_position(&age.ring, age.ring.count);

        age.turn = next ? (struct stretch){cydb_offset_of(&table, next - 1),
                                           cydb_offset_of(&table, (uint64_t)next + 1)}
                        : (struct stretch){0, source->size};
    }
    cydb_free_table(&table);
    free(copy.data);
    return age;
}

static bool is_at_turn(const struct age *age, struct stretch stretch)
{
    return age->is_known && stretch.start <= age->turn.end && age->turn.start <= stretch.end;
}

static bool is_of_same_age(dbmend_plan *plan, const struct lender *lender,
                           const struct differences *differences)
{
    struct age own = read_age(plan, plan_top(plan));
    struct age lent = read_age(plan, lender->bytes);
    bool may_differ_at_turn = !own.is_known && !lent.is_known;
    bool has_other_records = false;

    if (own.is_known && lent.is_known)
        return own.ring.count == lent.ring.count && own.ring.min_index == lent.ring.min_index
               && own.ring.min_position == lent.ring.min_position;
    for (size_t i = 0; i < differences->count; i++) {
        const struct difference *one = &differences->list[i];

        may_differ_at_turn |= is_at_turn(&own, one->own) || is_at_turn(&lent, one->lent);
        has_other_records |= !one->is_explained && one->own_nonzero && one->lent_nonzero;
    }
    return !may_differ_at_turn || !has_other_records;
}

void cydb_judge_differences(dbmend_plan *plan, const struct lender *lender,
                            struct differences *differences)
{
    bool may_lend = is_of_same_age(plan, lender, differences);

    for (size_t i = 0; i < differences->count; i++) {
        struct difference *one = &differences->list[i];
        /* No check sees a wipe in the copy. */
        bool may_be_wiped = size_of(one->lent) >= SECTOR && !one->lent_nonzero
                            && size_of(one->own) == size_of(one->lent);

        one->is_lent &= may_lend && !may_be_wiped;
        /* Whole slots slip without a trace, but the file's size tells. No check can tell which of
         * two well-formed slots is right. */
        one->is_open = may_lend && one->is_anchored && !one->is_lent
                       && !size_of(one->own) != !size_of(one->lent);
    }
}

/* One of the two tables, read in the order of its indices. */
struct side {
    struct open_table open;
    struct state_run run;
};

struct borrower {
    struct side own;
    struct side lent;
    /* By their age in the table: */
    struct stretch_set taken;   /* the records that the copy lends */
    struct stretch_set cleared; /* the doubtful ones that it confirms */
    /* Those since the last record that both have. They are lent unless a neighbour disagrees. */
    struct stretch_set waiting;
    enum {
        NONE_YET,
        AGREED,
        DISAGREED
    } last;
    int64_t balance; /* of the records that agree, over those that do not */
};

static struct bytes record_at(struct side *side, uint32_t age)
{
    return cydb_slot_at(&side->open,
                        cydb_offset_of(&side->open.table, ring_position(&side->open.ring, age)));
}

static dbmend_state state_at(struct side *side, uint32_t age)
{
    if (side->run.end <= age)
        store_fail(&side->open.plan->store, states_find(&side->open.plan->states, age, &side->run));
    return (dbmend_state)side->run.state;
}

static bool is_empty_at(struct side *side, uint32_t age)
{
    return age < side->open.ring.count
           && all_zero(slice(record_at(side, age), 0, side->open.table.bitmap_size));
}

/* Whether a wipe that began or ended in a record would leave `part` of the `whole`. */
static bool is_wiped_part(struct bytes part, struct bytes whole, bool is_before_empty)
{
    size_t zeros = leading_zeros(part);

    return (zeros && starts_with(after(part, zeros), after(whole, zeros)))
           || (is_before_empty && all_zero(after(part, shared_start(part, whole))));
}

static void settle_waiting(struct borrower *borrower, bool is_lent)
{
    for (size_t i = 0; is_lent && i < borrower->waiting.count; i++)
        stretch_set_add(&borrower->taken, borrower->waiting.list[i]);
    borrower->waiting.count = 0;
}

static void compare_record(struct borrower *borrower, uint32_t own_age, uint32_t lent_age)
{
    struct side *own = &borrower->own;
    struct side *lent = &borrower->lent;
    bool is_before_empty[] = {is_empty_at(own, own_age + 1), is_empty_at(lent, lent_age + 1)};
    dbmend_state state = state_at(own, own_age);
    struct bytes mine = record_at(own, own_age);
    struct bytes theirs = record_at(lent, lent_age);
    struct stretch record = {own_age, (uint64_t)own_age + 1};

    if (state_at(lent, lent_age) >= DBMEND_DOUBTFUL || mine.size != theirs.size
        || cydb_judge_slot(&lent->open.table, theirs).state != SLOT_SOUND)
        return;
    if (starts_with(mine, theirs)) {
        settle_waiting(borrower, borrower->last != DISAGREED);
        borrower->last = AGREED;
        borrower->balance++;
        if (state == DBMEND_DOUBTFUL)
            stretch_set_add(&borrower->cleared, record);
    } else if (is_wiped_part(theirs, mine, is_before_empty[1])) {
        return;
    } else if (state >= DBMEND_DOUBTFUL || is_wiped_part(mine, theirs, is_before_empty[0])) {
        stretch_set_add(&borrower->waiting, record);
    } else {
        settle_waiting(borrower, false);
        borrower->last = DISAGREED;
        borrower->balance--;
    }
}

static bool have_same_columns(const struct open_table *a, const struct open_table *b)
{
    struct bytes one = bytes_of_header(&a->header);
    struct bytes other = bytes_of_header(&b->header);
    size_t size = CYDB_FIRST_INDEX_AT - CYDB_BITMAP_SIZE_AT;

    return one.size == other.size
           && starts_with(after(one, CYDB_BITMAP_SIZE_AT), slice(other, CYDB_BITMAP_SIZE_AT, size))
           && starts_with(after(one, CYDB_FIXED_HEADER), after(other, CYDB_FIXED_HEADER));
}

static void write_records(struct borrower *borrower, struct layer *layer, struct stretch ages)
{
    const struct open_table *open = &borrower->own.open;
    uint32_t first = open->ring.min_index + (uint32_t)ages.start;
    struct fix fix = {FIX_CYDB_LOAN, .numbers = {size_of(ages), first, layer->copy},
                      .is_guess = true};

    if (ages.start >= ages.end)
        return;
    layer_fix(layer, fix);
    for (uint32_t i = 0; i < size_of(ages); i++)
        layer_replace(layer,
                      cydb_offset_of(&open->table, ring_position(&open->ring, ages.start + i)),
                      open->table.record_size,
                      record_at(&borrower->lent, first + i - borrower->lent.open.ring.min_index));
}

static void write_taken(struct borrower *borrower, struct layer *layer)
{
    const struct ring *ring = &borrower->own.open.ring;
    /* Edits go in the file's order, which starts with the records behind the wrap. */
    uint64_t wrap = ring->capacity - ring->min_position;
    struct stretch halves[] = {{wrap, ring->count}, {0, wrap}};

    for (size_t half = 0; half < COUNT_OF(halves); half++)
        for (size_t i = 0; i < borrower->taken.count; i++)
            write_records(
                borrower, layer,
                (struct stretch){max_u64(borrower->taken.list[i].start, halves[half].start),
                                 min_u64(borrower->taken.list[i].end, halves[half].end)});
}

static void clear_states(struct borrower *borrower, dbmend_plan *plan)
{
    struct stretch_set *cleared = &borrower->cleared;
    struct states states = states_in(&plan->store);

    for (size_t i = 0; i < borrower->taken.count; i++)
        stretch_set_add(cleared, borrower->taken.list[i]);
    stretch_set_sort(cleared);
    for (size_t i = 0; i <= cleared->count; i++) {
        uint64_t start = i < cleared->count ? cleared->list[i].start : plan->states.last.end;

        states_copy(&states, &plan->states, states.last.end, start - states.last.end,
                    DBMEND_INTACT);
        states_append(&states, DBMEND_INTACT, i < cleared->count ? size_of(cleared->list[i]) : 0);
    }
    plan->records_regained += plan->states.totals[DBMEND_LOST] - states.totals[DBMEND_LOST];
    states_replace(&plan->states, &states);
}

static struct layer *borrow(struct borrower *borrower, const struct lender *lender)
{
    dbmend_plan *plan = borrower->own.open.plan;
    const struct ring *own = &borrower->own.open.ring;
    const struct ring *lent = &borrower->lent.open.ring;
    uint64_t end =
        min_u64((uint64_t)own->min_index + own->count, (uint64_t)lent->min_index + lent->count);

    for (uint64_t index = max_u64(own->min_index, lent->min_index); index < end; index++)
        compare_record(borrower, (uint32_t)(index - own->min_index),
                       (uint32_t)(index - lent->min_index));
    settle_waiting(borrower, borrower->last == AGREED);

    struct layer *layer = borrower->balance > 0 ? loan_begin(plan, lender) : NULL;

    if (layer) {
        write_taken(borrower, layer);
        clear_states(borrower, plan);
    }
    return layer;
}

static bool have_same_times(const struct open_table *a, const struct open_table *b)
{
    return memcmp(a->header.data + CYDB_ORIGIN_AT, b->header.data + CYDB_ORIGIN_AT,
                  CYDB_BITMAP_SIZE_AT - CYDB_ORIGIN_AT)
           == 0;
}

void cydb_borrow_records(dbmend_plan *plan, const struct lender *lender)
{
    struct stretch_set none = {.store = &plan->store};
    struct borrower borrower = {.taken = none, .cleared = none, .waiting = none};
    struct open_table *own = &borrower.own.open;
    struct open_table *lent = &borrower.lent.open;
    struct layer *layer = NULL;

    if (!cydb_open(plan, own))
        return;
    if (cydb_open(lender->plan, lent)) {
        if (have_same_columns(own, lent) && have_same_times(own, lent))
            layer = borrow(&borrower, lender);
        cydb_close(lent);
    }
    store_fail(&plan->store, lender->plan->store.status);
    cydb_close(own);
    stretch_set_free(&borrower.taken);
    stretch_set_free(&borrower.cleared);
    stretch_set_free(&borrower.waiting);
    (void)plan_push(plan, layer);
}

static bool find_anchors_in(struct open_table *own, struct side *lent, struct anchors *anchors)
{
    const struct ring *ring = &lent->open.ring;
    uint32_t in_a_row = 0;
    bool is_found = false;

    for (uint32_t age = 0; age < ring->count; age++) {
        struct anchor here = {ring_position(ring, age), ring->min_index + age};
        struct bytes theirs = record_at(lent, age);
        struct bytes mine = cydb_bytes_at(&own->window, cydb_offset_of(&own->table, here.position),
                                          2 * theirs.size);

        /* A record that is like the next would fit under any index. */
        if (state_at(lent, age) >= DBMEND_DOUBTFUL || all_zero(theirs)
            || starts_with(after(mine, theirs.size), theirs))
            continue;
        in_a_row = starts_with(mine, theirs) ? in_a_row + 1 : 0;
        if (in_a_row == 1 && !is_found)
            anchors->oldest = here;
        if (in_a_row >= TELLING_RECORDS) {
            anchors->newest = here;
            is_found = true;
        }
    }
    return is_found;
}

bool cydb_find_anchors(struct open_table *own, struct anchors *anchors)
{
    dbmend_plan *plan = own->plan;
    bool is_found = false;

    for (size_t i = 0; i < plan->lender_count && !is_found; i++) {
        struct side lent = {0};

        if (cydb_open(plan->lenders[i].plan, &lent.open)) {
            is_found = lent.open.has_ring && lent.open.table.capacity == own->table.capacity
                       && have_same_columns(own, &lent.open)
                       && find_anchors_in(own, &lent, anchors);
            cydb_close(&lent.open);
        }
        store_fail(&plan->store, plan->lenders[i].plan->store.status);
    }
    return is_found;
}
