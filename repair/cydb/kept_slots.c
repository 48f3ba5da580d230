#include "repair/cydb/kept_slots.h"

#include "repair/cydb/sample.h"

#define USUAL_ZEROS BITS(2)
/* A slot is kept, if only as doubtful, unless its being whole is this much dearer. */
#define KEEP_WITHIN BITS(24)
/* It is trusted if its being hit is this much dearer. Many slots are judged, so it takes more than
 * a clear lead. */
#define TRUST_BEYOND BITS(18)

enum {
    FEW_SLOTS = 8,
    /* So few sound slots between two gaps may be chance. */
    SHORTEST_TRUSTED_RUN = 3
};

/* The bytes from one side that it takes to cover the values of so many slots. */
static size_t bytes_for(const struct fragments *fragments, size_t side, uint64_t slots)
{
    size_t size = slot_size(fragments);

    return (size_t)slots * size - (side == FRONT ? size - fragments->body->model.values_end : 0);
}

static cost price_of_keeping(const struct fragments *fragments, size_t side, uint64_t slots)
{
    return cheapest_with(fragments, side, bytes_for(fragments, side, slots));
}

static bool is_in_hole(const struct fragments *fragments, size_t side, uint64_t number)
{
    const dbmend_plan *plan = fragments->body->open.plan;
    const struct site *site = &fragments->around.site;
    uint64_t size = slot_size(fragments);
    uint64_t inside = number - fragments->context[side];
    uint64_t start = side == FRONT ? site->start + inside * size
                                   : site->end - (fragments->zeros_left_out + inside + 1) * size;
    struct stretch hole = plan_hole_ahead(plan, start);

    return hole.start < hole.end && hole.start < start + fragments->body->model.values_end;
}

/* Whether the slot that is so many from one side, and so in the site, may be a record after all. */
static bool may_keep(const struct fragments *fragments, size_t side, uint64_t number, cost best,
                     bool may_be_stray)
{
    const struct slot_model *model = &fragments->body->model;
    struct bytes values = slice(slot_from(fragments, side, (size_t)number), 0, model->values_end);

    return bytes_for(fragments, side, number + 1) <= fragments->reach[side]
           && is_record_state(cydb_judge_slot(&fragments->body->open.table, values).state,
                              may_be_stray)
           && !is_in_hole(fragments, side, number)
           && price_of_keeping(fragments, side, number + 1)
                  <= best + KEEP_WITHIN + BITS(model->values_end) / 2;
}

static void keep_what_may_be_whole(const struct fragments *fragments, int64_t slots, cost best,
                                   struct kept_slots *of)
{
    const struct site *site = &fragments->around.site;
    size_t size = slot_size(fragments);
    /* Stray bytes do no harm to a slot's values, but only in its own place is it still a slot. */
    bool may_be_stray = fragments->body->model.is_untidy
                        || (site->end - site->start - site->zeros <= FEW_SLOTS * size
                            && (int64_t)(site->end - site->start) == slots * (int64_t)size);
    uint64_t back = of->kept[BACK];

    /* Where the header was, no slot starts. */
    while (!(has_lost_header(fragments->body) && !fragments->around.number)
           && may_keep(fragments, FRONT, of->kept[FRONT], best, may_be_stray))
        of->kept[FRONT]++;
    while (slot_from(fragments, BACK, (size_t)back).size == size
           && all_zero(slot_from(fragments, BACK, (size_t)back)))
        back++;
    of->empty = back - of->kept[BACK];
    /* Zeros that have come in push no record out. */
    if (of->empty && (int64_t)(of->empty + fragments->zeros_left_out) > slots) {
        of->empty = 0;
        return;
    }
    while (may_keep(fragments, BACK, back, best, may_be_stray))
        of->kept[BACK] = ++back;
}

/* The bytes from the front that settle the values of so many slots. Zeros at their end that are
 * usual there are as good as any that they might stand for. */
static size_t bytes_that_settle(const struct fragments *fragments, uint64_t slots)
{
    const cost *total = fragments->as_slots[FRONT];
    size_t end = bytes_for(fragments, FRONT, slots);
    size_t count = end;

    while (end <= fragments->reach[FRONT] && count > (slots - 1) * slot_size(fragments) + 1
           && !fragments->bytes[count - 1] && total[end] - total[count - 1] < USUAL_ZEROS)
        count--;
    return count;
}

/* Noise reads as unusual slots at much the same price, but a cut leaves no whole one ill-formed. */
static bool ends_in_cut(const struct fragments *fragments, cost best)
{
    struct site site = fragments->around.site;

    return fragments->around.is_last && fragments->size
           && site.end - site.zeros - site.start < slot_size(fragments)
           && fragments->story[FRONT][fragments->size] == best;
}

static uint64_t count_trusted(const struct fragments *fragments, size_t side, uint64_t kept,
                              cost best)
{
    /* A slot that a cut has left its values is as good as any. */
    bool is_at_end = fragments->around.is_last && side == FRONT;
    bool is_cut = side == FRONT && ends_in_cut(fragments, best);
    uint64_t most = is_cut ? kept : min_u64(kept, fragments->context[side]);
    bool is_plain_end = is_cut || (is_at_end && fragments->around.site.kind == SITE_ZEROS);
    cost rival = best + (is_plain_end ? CLEAR_LEAD : TRUST_BEYOND);
    uint64_t trusted = 0;

    if (fragments->around.site.kind == SITE_BREAK)
        return 0;
    if (!fragments->size)
        return most - (most > 0);

    /* The fewest bytes that are slots in a close story. */
    size_t fewest = 0;

    while (fewest <= fragments->size && fragments->story[side][fewest] > rival)
        fewest++;
    while (trusted < most
           && fewest >= (is_plain_end ? bytes_that_settle(fragments, trusted + 1)
                                      : bytes_for(fragments, side, trusted + 1)))
        trusted++;
    return trusted;
}

static bool should_drop_back(const struct fragments *fragments, const uint64_t kept[SIDES],
                             bool is_for_room)
{
    bool is_past_context[SIDES] = {kept[FRONT] > fragments->context[FRONT],
                                   kept[BACK] > fragments->context[BACK]};

    if (!kept[FRONT] || !kept[BACK] || !fragments->size)
        return !kept[FRONT];
    if (!is_for_room && is_past_context[FRONT] != is_past_context[BACK])
        return is_past_context[BACK];
    return price_of_keeping(fragments, BACK, kept[BACK])
           >= price_of_keeping(fragments, FRONT, kept[FRONT]);
}

/* Two readings may share some bytes, but not a place, and no record is there twice. */
static void drop_rival_readings(const struct fragments *fragments, uint64_t room,
                                struct kept_slots *of)
{
    const size_t *context = fragments->context;
    uint64_t *kept = of->kept;
    uint64_t readings = fragments->size ? (fragments->size - 1) / slot_size(fragments) + 1
                                              + fragments->noise_left_out
                                        : room;

    for (;;) {
        if (kept[BACK] <= context[BACK] + of->empty) {
            kept[BACK] = min_u64(kept[BACK], context[BACK]);
            of->empty = 0;
        }

        uint64_t both = kept[FRONT] + kept[BACK];
        bool lacks_room = both + (of->empty ? fragments->zeros_left_out : 0) > room;

        if (!lacks_room && both <= readings)
            return;
        kept[should_drop_back(fragments, kept, lacks_room) ? BACK : FRONT]--;
    }
}

/* Doubts the slots in front of a site that its bytes alone would clear. */
static void doubt_front(const struct fragments *fragments, uint64_t room, cost best,
                        struct kept_slots *of)
{
    const struct surroundings *around = &fragments->around;
    const struct body *body = fragments->body;
    /* Zeros hide which of two gaps has slipped, so the record in front of the first may have. */
    bool may_have_slipped = around->is_before_gap && !around->slots_behind;
    /* With no padding in between, nothing shows that noise spared the end of the slot before. */
    bool may_be_hit = of->kept[FRONT] + of->kept[BACK] < room
                      && !has_telling_padding(&body->model, &body->open.table)
                      && !ends_in_cut(fragments, best);
    uint64_t sound = min_u64(of->kept[FRONT], fragments->context[FRONT]);

    if (around->site.kind == SITE_GAP && sound && (may_have_slipped || may_be_hit))
        of->trusted[FRONT] = min_u64(of->trusted[FRONT], sound - 1);
    /* The file's end bears out their line only if it lies in it. */
    if (around->number && around->slots_before < SHORTEST_TRUSTED_RUN
        && (!around->is_last || (around->slots_before == 1 && is_damage(body, around->site))))
        of->trusted[FRONT] = 0;
}

/* Whole sectors from elsewhere can leave a usual slot where they start or end. */
static void doubt_slots_on_sector_edges(const struct fragments *fragments, struct kept_slots *of)
{
    const struct body *body = fragments->body;
    struct site site = fragments->around.site;
    uint64_t starts[SIDES] = {site.start - slot_size(fragments), site.end};

    for (size_t side = 0; side < SIDES && site.kind == SITE_GAP; side++) {
        uint64_t at = starts[side] - (uint64_t)body->open.plan->prefix;

        if (fragments->context[side] && at % SECTOR + body->model.values_end > SECTOR)
            of->trusted[side] = min_u64(of->trusted[side], fragments->context[side] - 1);
    }
}

/* Then the damage is known to the byte. */
static bool is_only_unread(const struct fragments *fragments, int64_t slots)
{
    struct site site = fragments->around.site;

    return fragments->is_unread
           && (int64_t)(site.end - site.start) == slots * (int64_t)slot_size(fragments);
}

struct kept_slots choose_kept_slots(struct fragments *fragments, uint64_t position, int64_t slots)
{
    const struct open_table *open = &fragments->body->open;
    const size_t *context = fragments->context;
    uint64_t room = (uint64_t)(slots + (int64_t)(context[FRONT] + context[BACK]));
    cost best = fragments_place_damage(fragments, slots);
    struct kept_slots of = {.kept = {context[FRONT], context[BACK]}};

    if (fragments->size)
        keep_what_may_be_whole(fragments, slots, best, &of);
    drop_rival_readings(fragments, room, &of);
    for (size_t side = 0; side < SIDES; side++)
        of.trusted[side] = count_trusted(fragments, side, of.kept[side], best);
    /* A doubtful reading with no records behind it is none where the index expects none. */
    while (of.kept[BACK] > of.trusted[BACK] && !of.empty && fragments->around.slots_behind <= 1
           && open->ring.count && !fragments->body->has_new_capacity
           && cydb_is_unused(open, (int64_t)(position + room - context[FRONT] - of.kept[BACK])))
        of.kept[BACK]--;
    doubt_front(fragments, room, best, &of);
    if (fragments->around.site.end - fragments->around.site.start >= SECTOR / 2)
        doubt_slots_on_sector_edges(fragments, &of);
    if (is_only_unread(fragments, slots)) {
        of.trusted[FRONT] = min_u64(of.kept[FRONT], context[FRONT] + 1);
        of.trusted[BACK] = min_u64(of.kept[BACK], context[BACK]);
    }
    if (of.empty) {
        of.empty += fragments->zeros_left_out;
        of.kept[BACK] += fragments->zeros_left_out;
    }
    return of;
}
