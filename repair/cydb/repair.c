/* A table is told in this order: its geometry, the sites in its slots, its capacity together with
 * the slots' numbers, and its index. */
#include <stdlib.h>

#include "repair/cydb/body.h"
#include "repair/cydb/loans.h"
#include "repair/repairer.h"
#include "repair/search/story.h"
#include "repair/warnings.h"

#define WRONG_INDEX (HEADER_ACCIDENT + BITS(9))
/* It is wrong, and yet adds up. */
#define WIPED_INDEX (WRONG_INDEX + CLEAR_LEAD)
#define OWN_FIELDS_WRONG (3 * WRONG_INDEX)
/* Bytes outside the fields of most slots more often mean that the fields are wrong. */
#define UNTIDY_WRITER (4 * WRONG_INDEX)

enum {
    LONG_HEADER = 2048,
    /* A file that lacks more than this has more often had its capacity hit. */
    LARGE_LOSS = 16 << 20
};

/* The capacity at which a wrapped ring's positions fit its indices; otherwise the least that holds
 * its last position. */
static uint32_t capacity_of_ring(const struct ring_index *index)
{
    const uint32_t *values = index->values;

    return values[MAX_POSITION] < values[MIN_POSITION]
               ? values[MIN_POSITION] - values[MAX_POSITION] + values[MAX_INDEX] - values[MIN_INDEX]
           : cydb_is_none(values[MAX_POSITION]) ? 0
                                                : values[MAX_POSITION] + 1;
}

/* Without a capacity there is no ring. So slots that were counted must also fit the index, or pay
 * for its being wrong. */
static void hold_count_against_index(struct body *body, struct numbering *counted)
{
    struct numbering indexed;

    cydb_set_capacity(&body->open, counted->capacity);
    if (!body->open.has_ring)
        return;
    cydb_number_slots(body, &indexed);
    counted->price += WIPED_INDEX;
    counted->hidden_price += WIPED_INDEX;
    if (indexed.price < counted->price) {
        free(counted->slips);
        *counted = indexed;
    } else {
        free(indexed.slips);
    }
}

/* One wrong value leaves one end of the ring as it was, and that has to suit the capacity. */
static cost price_of_wrong_index(const struct table *table)
{
    const uint32_t *values = table->index.values;
    struct ring oldest = {table->capacity, 1, values[MIN_INDEX], values[MIN_POSITION]};
    struct ring newest = {table->capacity, 1, values[MAX_INDEX], values[MAX_POSITION]};

    return WRONG_INDEX
           + cheaper(cydb_price_of_numbering(&oldest), cydb_price_of_numbering(&newest));
}

static void number_for(struct body *body, uint32_t stored, uint32_t capacity,
                       struct numbering *numbering)
{
    cydb_set_capacity(&body->open, capacity);
    cydb_number_slots(body, numbering);
    if (numbering->slips && !capacity && stored)
        hold_count_against_index(body, numbering);
    if (!numbering->slips)
        return;

    struct patch found = patch_number(stored, 4);
    struct patch right = patch_number(numbering->capacity, 4);

    cydb_set_capacity(&body->open, stored);

    /* An index that adds up just for the stored capacity bears that out. */
    cost agreement = body->open.has_ring ? WIDE_LEAD : 0;

    cydb_set_capacity(&body->open, numbering->capacity);

    cost header =
        cost_of_choice(numbering->capacity)
        + (cydb_file_size(&body->open.table) > body->open.window.size + LARGE_LOSS ? CLEAR_LEAD : 0)
        + (body->open.has_ring ? cydb_price_of_numbering(&body->open.ring)
                               : price_of_wrong_index(&body->open.table) + agreement)
        + (stored ? cost_of_changes(bytes_of(&found), bytes_of(&right), HEADER_ACCIDENT) : 0);

    numbering->price += header;
    numbering->hidden_price += header;
}

/* Marks the slips behind which a close rival numbers the slots otherwise. */
static void note_rival(struct numbering *best, const struct numbering *rival)
{
    int64_t difference = 0;

    for (size_t i = 0; i < best->count; i++) {
        difference += best->slips[i].slots - rival->slips[i].slots;
        best->slips[i].is_doubtful |= difference || rival->slips[i].is_doubtful;
    }
}

/* What bears out the stored capacity: a magic behind the last slot and any padding; or, with an
 * index that fits, bytes that stop being slots just there. */
static bool is_end_plain(struct open_table *open)
{
    const struct table *table = &open->table;
    uint64_t end = min_u64(cydb_file_size(table), open->window.size);
    uint64_t next = end + cydb_zeros_at(&open->window, end, open->window.size);

    if (!table->capacity)
        return false;
    return starts_with(cydb_bytes_at(&open->window, next, CYDB_MAGIC.size), CYDB_MAGIC)
           || (open->has_ring
               && cydb_judge_slot(table, cydb_slot_at(open, end)).state >= SLOT_BAD_BOOL
               && cydb_judge_slot(table, cydb_slot_at(open, end - table->record_size)).state
                      <= SLOT_SOUND);
}

/* Returns whether another capacity comes close. */
static bool choose_numbering(struct body *body, uint32_t stored, struct numbering *best)
{
    /* 0 lets the slots be counted. A claim of gigabytes may be one byte on top of the truth. */
    uint32_t capacities[] = {stored, 0, capacity_of_ring(&body->open.table.index),
                             stored & 0xFFFFFF, stored & 0xFFFF};
    struct numbering all[COUNT_OF(capacities)] = {0};
    size_t cheapest = 0;
    bool has_rivals = !is_end_plain(&body->open);
    bool is_contested = false;

    for (size_t i = 0; i < COUNT_OF(capacities); i++) {
        bool is_new = !i || has_rivals;

        for (size_t j = 0; j < i; j++)
            is_new &= capacities[j] != capacities[i]
                      && (!capacities[i] || all[j].capacity != capacities[i] || !capacities[j]);
        all[i].price = IMPOSSIBLE;
        if (is_new)
            number_for(body, stored, capacities[i], &all[i]);
        /* That the slips add up to the stored size is no chance, where another needs slips too. */
        if (i && all[i].slips && stored && all[0].slips && !all[0].surplus
            && all[i].capacity != stored
            && body->open.window.size != cydb_file_size(&body->open.table))
            all[i].price += CLEAR_LEAD;
        /* A table of just its size, with a sound index, has none. */
        has_rivals &= !stored || all[0].count != 1 || all[0].surplus
                      || all[0].price >= cost_of_choice(stored) + WRONG_INDEX;
        cheapest = all[i].price < all[cheapest].price ? i : cheapest;
    }
    /* Slots that left no trace are no reason to change the capacity. */
    if (all[0].slips && stored && all[0].hidden_price <= all[cheapest].price)
        cheapest = 0;
    *best = all[cheapest];
    body->has_new_capacity = best->capacity != stored;
    best->may_hide_slip = all[0].slips && all[0].hidden_price <= best->price + CLEAR_LEAD;
    for (size_t i = 0; i < COUNT_OF(capacities); i++) {
        if (i != cheapest && all[i].slips && all[i].price <= best->price + CLEAR_LEAD
            && all[i].capacity != best->capacity) {
            note_rival(best, &all[i]);
            is_contested = true;
        }
        if (i != cheapest)
            free(all[i].slips);
    }
    return is_contested;
}

static void write_capacity(struct body *body, struct layer *layer, uint32_t stored, bool is_guess)
{
    uint32_t capacity = body->open.table.capacity;
    struct patch found = patch_number(stored, 4);
    struct patch right = patch_number(capacity, 4);

    if (capacity == stored)
        return;

    struct fix fix = {FIX_CYDB_CAPACITY, .numbers = {stored, capacity}};

    if (stored)
        fix.cause = capacity < stored ? CYDB_TRUNCATED : CYDB_TRAILING_BYTES;
    else if (body->loan != NO_LOAN)
        fix = (struct fix){FIX_CYDB_COUNTED, .numbers = {capacity}};
    fix.is_guess = is_guess;
    fix.offset = CYDB_CAPACITY_AT;
    layer_fix(layer, fix);
    layer_rewrite(layer, CYDB_CAPACITY_AT, bytes_of(&found), bytes_of(&right));
}

static void write_body(struct body *body)
{
    dbmend_plan *plan = body->open.plan;
    uint32_t stored = body->open.table.capacity;
    int64_t surplus =
        stored ? (int64_t)(body->open.window.size - cydb_file_size(&body->open.table)) : 0;
    struct numbering numbering;

    plan->seams.surplus[0] = (uint64_t)dearer(surplus, 0);
    plan->seams.has_wrong_size = surplus != 0;

    bool is_contested = choose_numbering(body, stored, &numbering);
    const uint32_t *index = body->open.table.index.values;

    /* Where the ring wraps, the capacity is part of half its numbers. */
    numbering.may_hide_slip |= is_contested && index[MAX_POSITION] < index[MIN_POSITION];
    numbering.may_hide_slip |=
        numbering.surplus && may_have_learnt_wrong_line(&body->model, &body->open);
    /* Bytes that went missing from the header may have taken the first slots with them. */
    numbering.may_hide_slip |= body->has_mended_header && numbering.surplus < 0
                               && numbering.surplus % body->open.table.record_size == 0;
    if (!numbering.slips)
        plan_give_up(plan, NO_RECORD_SURVIVES);
    plan->seams.surplus[1] = (uint64_t)dearer(surplus - numbering.shortest_slips, 0);
    plan->seams.has_slip = numbering.has_slip;
    /* A story that has lost by now is not written out. */
    plan->price += numbering.slips ? dearer(0, numbering.price - numbering.floor) : 0;

    struct layer *layer = plan_begin(plan);

    if (layer) {
        cydb_set_capacity(&body->open, numbering.capacity);
        write_capacity(body, layer, stored, is_contested);
        cydb_write_slots(body, &numbering, layer);
    }
    free(numbering.slips);
    (void)plan_push(plan, layer);
}

static void tell_body(dbmend_plan *plan, enum loan loan, bool has_mended_header)
{
    struct site_page page = {0};
    struct body body = {.loan = loan,
                        .has_mended_header = has_mended_header,
                        .sites = {.store = &plan->store},
                        .page = &page};

    if (!cydb_open(plan, &body.open))
        return;
    body.accident = cost_of_accident(body.open.window.size);
    slot_model_learn(&body.model, &body.open);
    plan->price += body.model.is_untidy ? UNTIDY_WRITER : 0;
    if (plan_running(plan))
        cydb_find_sites(&body);
    if (plan_running(plan))
        cydb_find_breaks(&body);
    if (plan_running(plan))
        write_body(&body);
    cydb_finish_index(plan, &body.model);
    spool_free(&body.sites);
    free(body.prices);
    model_close(&body.model.bytes);
    cydb_close(&body.open);
}

/* A copy of another age still knows the fields. */
static struct reference choose_reference(const dbmend_plan *plan)
{
    for (size_t i = 0; i < plan->lender_count && !plan->options.reference; i++)
        if (plan_running(plan->lenders[i].plan))
            return (struct reference){plan_top(plan->lenders[i].plan), plan->lenders[i].number};
    return (struct reference){plan->options.reference, 0};
}

/* A copy in which nothing is trusted may have had its own fields guessed. */
static bool may_overrule(const dbmend_plan *plan, struct reference reference)
{
    for (size_t i = 0; i < plan->lender_count; i++) {
        const uint64_t *totals = plan->lenders[i].plan->states.totals;

        if (plan->lenders[i].number == reference.copy)
            return !totals[DBMEND_DOUBTFUL] || totals[DBMEND_INTACT];
    }
    return true;
}

static bool tell_with_reference(dbmend_plan *plan, struct reference reference)
{
    uint64_t size = plan_top(plan)->size;
    enum loan loan = cydb_borrow_header(plan, reference);

    plan->prefix = (int64_t)(plan_top(plan)->size - size);
    if (loan != NO_LOAN)
        tell_body(plan, loan, true);
    plan->prefix = 0;
    if (loan > FIELDS_LENT)
        plan_doubt_all(plan);
    return loan != NO_LOAN;
}

static void tell_with_candidates(dbmend_plan *plan, const struct header_copy *stored,
                                 const struct header_candidates *candidates, struct reference rival)
{
    struct choice choice;

    choice_open(&choice, plan);
    for (size_t i = 0; i < candidates->count; i++) {
        cydb_write_header(plan, stored, &candidates->list[i]);
        tell_body(plan, NO_LOAN, plan->depth > choice.depth);
        if (candidates->list[i].is_guess)
            plan_doubt_all(plan);
        /* Only a header that is sound can claim a table past the limit. */
        if (plan->is_too_large && candidates->list[i].price >= WRONG_INDEX) {
            plan->is_too_large = false;
            plan_give_up(plan, BEYOND_REPAIR);
        }
        (void)choice_enter(&choice);
    }
    /* A descriptor that was wiped can read as a field without bytes, and then only the slots show
     * that the sibling is right. */
    plan->price += OWN_FIELDS_WRONG;
    if (rival.table && tell_with_reference(plan, rival))
        (void)choice_enter(&choice);
    else
        choice_withdraw(&choice);
    choice_close(&choice);
}

static void repair_cydb(dbmend_plan *plan)
{
    struct header_candidates candidates = {0};
    struct header_copy stored;
    bool is_cut = plan_check(plan)->seen[FILE_HEADER_CUT];

    if (cydb_copy_header(plan, plan_top(plan), true, &stored))
        cydb_propose_headers(plan, &stored, &candidates);

    /* A sibling knows better than a guess, and than a header that needs much mending. */
    bool is_own_good = candidates.count && !candidates.list[0].is_guess
                       && candidates.list[0].price < OWN_FIELDS_WRONG;
    struct reference reference = choose_reference(plan);

    if (!reference.table || is_own_good || !tell_with_reference(plan, reference)) {
        if (candidates.count)
            tell_with_candidates(
                plan, &stored, &candidates,
                is_own_good && may_overrule(plan, reference) ? reference : (struct reference){0});
        else
            plan_give_up(plan,
                         is_cut ? ENDS_IN_HEADER
                         : reference.table
                             ? "the header is lost, and the slots do not fit the reference"
                             : "the header is lost; lend that of a table with the same fields, "
                               "with --reference FILE");
    }
    /* A repeat may be what has broken the header. */
    if (!candidates.count && plan->outcome.failure)
        plan_note_seam(plan, 0, min_u64(plan_top(plan)->size, LONG_HEADER));
    /* Nothing shows that zeros there are not the table's own times. */
    if (plan_hole_ahead(plan, CYDB_ORIGIN_AT).start < CYDB_BITMAP_SIZE_AT)
        plan_doubt_all(plan);
    free(stored.data);
}

static void tidy_cydb(dbmend_plan *plan)
{
    if (plan_top(plan)->size > plan->options.addressable)
        plan_give_up(plan, "no repair brings a table below 4 GiB; repair it without --strict");
    cure_warnings(plan);
    cydb_tidy_table(plan);
}

const struct repairer cydb_repairer = {.repair = repair_cydb,
                                       .tidy = tidy_cydb,
                                       .accepts_reference = cydb_accepts_reference,
                                       .judge_differences = cydb_judge_differences,
                                       .borrow_records = cydb_borrow_records,
                                       .sign_of_slip = CYDB_STRAY_BYTES};
