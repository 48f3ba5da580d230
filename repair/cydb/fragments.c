#include "repair/cydb/fragments.h"

#include <stdlib.h>

#include "core/fast/cpu.h"
#include "repair/cydb/sample.h"

/* That the bytes from elsewhere are all zeros, or a line end that a text tool has appended. */
#define PLAIN_BYTES BITS(8)
#define NOT_PLAIN BITS(24)
/* Noise is the usual cause of a gap that leaves the slots in line. */
#define SLIP_IN_LINE BITS(5)
/* That a slip may be of any length up to the file's. */
#define LONG_SLIP BITS(7)
#define EMPTY_SLOT BITS(1)

enum {
    SHORTEST_BLANK = 8,
    WIDEST_SLOT = 16 << 10
};

void fragments_free(struct fragments *fragments)
{
    free(fragments->bytes);
    free(fragments->as_any);
    for (size_t side = 0; side < SIDES; side++) {
        free(fragments->as_slots[side]);
        free(fragments->story[side]);
        free(fragments->excess[side]);
    }
}

static bool make_room(struct fragments *fragments, size_t size)
{
    if (size < fragments->capacity)
        return true;

    size_t capacity = size + size / 4 + 1;

    fragments_free(fragments);
    fragments->bytes = malloc(capacity);
    fragments->as_any = malloc(capacity * sizeof(cost));

    bool has_room = fragments->bytes && fragments->as_any;

    for (size_t side = 0; side < SIDES; side++) {
        fragments->as_slots[side] = malloc(capacity * sizeof(cost));
        fragments->story[side] = malloc(capacity * sizeof(cost));
        fragments->excess[side] = malloc(capacity * sizeof(struct excess));
        has_room &= fragments->as_slots[side] && fragments->story[side] && fragments->excess[side];
    }
    fragments->capacity = has_room ? capacity : 0;
    if (!has_room)
        store_fail(&fragments->body->open.plan->store, DBMEND_NO_MEMORY);
    return has_room;
}

/* The byte that is so many from one side. */
static size_t index_from(const struct fragments *fragments, size_t side, size_t count)
{
    return side == FRONT ? count : fragments->size - 1 - count;
}

struct bytes slot_from(const struct fragments *fragments, size_t side, size_t number)
{
    struct bytes all = {fragments->bytes, fragments->size};
    size_t size = slot_size(fragments);
    size_t end = fragments->size - (size_t)min_u64(fragments->size, (uint64_t)number * size);

    return side == FRONT ? slice(all, (uint64_t)number * size, size)
                         : after(slice(all, 0, end), end - min_u64(end, size));
}

/* Inline, so that each side has a loop of its own. */
static ALWAYS_INLINE void price_slot(struct fragments *fragments, size_t side, size_t number)
{
    const struct slot_model *model = &fragments->body->model;
    const uint8_t *bytes = fragments->bytes;
    size_t size = slot_size(fragments);
    size_t first = number * size;
    size_t count = (size_t)min_u64(size, fragments->reach[side] - first);
    size_t edge = index_from(fragments, side, first);
    struct bytes slot = slot_from(fragments, side, number);
    enum slot_state state =
        slot.size == size ? cydb_judge_slot(&fragments->body->open.table, slot).state : SLOT_EMPTY;
    bool is_sound = state == SLOT_SOUND;
    cost *restrict total = fragments->as_slots[side] + first;
    cost before = *total;
    /* A well-formed slot is never dearer than its bytes are as those of any accident. */
    cost most_if_filled = is_sound ? cheaper(unusual_slot_cost(model),
                                             (NOT_PLAIN - PLAIN_BYTES) * (cost)nonzero_bytes(slot))
                                   : IMPOSSIBLE;
    cost most = EMPTY_SLOT;
    cost as_record = 0;

    for (size_t within = 0; within < count; within++) {
        size_t at = side == FRONT ? edge + within : edge - within;
        size_t column = side == FRONT ? within : size - 1 - within;
        int step = !first          ? NO_STEP
                   : side == FRONT ? (uint8_t)(bytes[at] - bytes[at - size])
                                   : (uint8_t)(bytes[at + size] - bytes[at]);

        most = bytes[at] ? most_if_filled : most;
        as_record += slot_byte_cost(model, column, bytes[at], column && at && !bytes[at - 1], step);
        total[within + 1] = before + cheaper(as_record, most);
    }
    /* Whatever its bytes are like, a whole slot that is ill-formed is no better than noise. */
    if (count == size && state != SLOT_EMPTY && !is_record_state(state, model->is_untidy))
        total[count] =
            dearer(total[count] + ACCIDENT_KIND, before + FOREIGN_BYTE * (cost)nonzero_bytes(slot));
}

static ALWAYS_INLINE void price_as_slots(struct fragments *fragments, size_t side)
{
    fragments->as_slots[side][0] = 0;
    for (size_t number = 0; number * slot_size(fragments) < fragments->reach[side]; number++)
        price_slot(fragments, side, number);
}

static cost price_as_plain(const struct fragments *fragments, size_t at)
{
    uint8_t byte = fragments->bytes[at];
    bool is_appended =
        fragments->around.is_last && at + LONGEST_LINE_END >= fragments->size && is_line_end(byte);

    return is_appended ? BITS(1) : byte ? NOT_PLAIN : 0;
}

/* Zeros that would fill a slot are no noise, and cost only where they meet other bytes. */
static void price_as_any(struct fragments *fragments)
{
    struct bytes all = {fragments->bytes, fragments->size};

    for (size_t at = 0, count; at < all.size; at += count) {
        size_t zeros = leading_zeros(after(all, at));
        bool is_blank = zeros >= max_u64(slot_size(fragments), SHORTEST_BLANK);

        count = (size_t)max_u64(zeros, 1);
        for (size_t i = 0; i < count; i++)
            fragments->as_any[at + i] = !is_blank            ? FOREIGN_BYTE
                                        : i && i + 1 < count ? 0
                                                             : NOT_PLAIN;
    }
}

/* Adds what the bytes within reach cost as foreign ones of each kind to `totals`. */
static ALWAYS_INLINE void price_excess(struct fragments *fragments, size_t side,
                                       cost totals[FOREIGN_KINDS])
{
    const cost *as_slots = fragments->as_slots[side];
    struct excess *restrict excess = fragments->excess[side];
    struct excess last = {{0}, {0}};
    cost foreign[FOREIGN_KINDS] = {0};

    excess[0] = last;
    for (size_t count = 1, reach = fragments->reach[side]; count <= reach; count++) {
        size_t at = index_from(fragments, side, count - 1);

        foreign[ANY_BYTES] += fragments->as_any[at];
        foreign[PLAIN] += price_as_plain(fragments, at);
        for (size_t kind = 0; kind < FOREIGN_KINDS; kind++) {
            last.of_all[kind] = as_slots[count] - foreign[kind];
            last.least[kind] = cheaper(last.least[kind], last.of_all[kind]);
        }
        excess[count] = last;
    }
    for (size_t kind = 0; kind < FOREIGN_KINDS; kind++)
        totals[kind] += foreign[kind];
}

static void copy_in(struct fragments *fragments, size_t to, uint64_t from, size_t count)
{
    struct bytes run = cydb_bytes_at(&fragments->body->open.window, from, count);

    memset(fragments->bytes + to, 0, count);
    memcpy(fragments->bytes + to, run.data, run.size);
}

static bool is_unread(const struct body *body, struct site site)
{
    struct stretch hole = plan_hole_ahead(body->open.plan, site.start);
    uint64_t size = body->open.table.record_size;

    return body->open.plan->unread_count && size_of(hole) && hole.start < site.start + size
           && hole.end + size > site.end - site.zeros;
}

void fragments_load(struct fragments *fragments, struct surroundings around)
{
    size_t size = slot_size(fragments);
    size_t *context = fragments->context;
    uint64_t most = widest_context(fragments->body);
    /* The values say exactly where a break is. */
    uint64_t wanted = around.site.kind == SITE_BREAK ? 1 : most;

    context[FRONT] = (size_t)min_u64(wanted, around.slots_before - around.slots_taken);
    context[BACK] =
        (size_t)min_u64(wanted, around.slots_behind / (around.is_before_damage ? 2 : 1));
    fragments->around = around;
    fragments->is_unread = is_unread(fragments->body, around.site);
    fragments->zeros_left_out =
        around.site.zeros / size - min_u64(around.site.zeros / size, LEAST_CONTEXT);

    uint64_t length = around.site.end - around.site.start - fragments->zeros_left_out * size;

    fragments->noise_left_out = length / size - min_u64(length / size, 2 * most);

    size_t inner = (size_t)(length - fragments->noise_left_out * size);
    size_t front = context[FRONT] * size + (size_t)min_u64(inner, most * size);
    size_t total = (context[FRONT] + context[BACK]) * size + inner;

    fragments->size = size <= WIDEST_SLOT && make_room(fragments, total) ? total : 0;
    fragments->is_priced = false;
    if (!fragments->size)
        return;
    fragments->reach[FRONT] = fragments->noise_left_out ? front : total;
    fragments->reach[BACK] = fragments->noise_left_out ? total - front : total;
}

static void price_bytes(struct fragments *fragments)
{
    if (fragments->is_priced)
        return;
    fragments->is_priced = true;

    const struct site *site = &fragments->around.site;
    size_t size = slot_size(fragments);
    size_t total = fragments->size;
    size_t back = fragments->context[BACK] * size;
    size_t front = (size_t)min_u64(fragments->reach[FRONT], total - back);
    size_t middle = total - back - front;

    copy_in(fragments, 0, site->start - fragments->context[FRONT] * size, front);
    copy_in(fragments, front, site->end - fragments->zeros_left_out * size - middle, middle);
    copy_in(fragments, total - back, site->end, back);
    price_as_slots(fragments, FRONT);
    price_as_slots(fragments, BACK);
    price_as_any(fragments);
    fragments->all_foreign[ANY_BYTES] = 0;
    fragments->all_foreign[PLAIN] = PLAIN_BYTES;
    price_excess(fragments, FRONT, fragments->all_foreign);
    /* Unless noise was left out between them, both sides reach over the same bytes. */
    price_excess(fragments, BACK,
                 fragments->noise_left_out ? fragments->all_foreign : (cost[FOREIGN_KINDS]){0});
}

cost price_of_wrong_end(const struct body *body, int64_t surplus)
{
    uint64_t size = body->open.window.size;

    if (!surplus)
        return 0;
    if (size % SECTOR == 0)
        return ACCIDENT_KIND
               + cost_of_choice((size + (uint64_t)(surplus < 0 ? -surplus : 0)) / SECTOR);
    return ACCIDENT_KIND
           + (surplus < 0 ? cost_of_choice(size + (uint64_t)-surplus)
                          : cost_of_count((uint64_t)surplus));
}

/* A long one is told by the place where it ends. At the last site, a cut says that better. */
static cost price_of_slip(const struct fragments *fragments, int64_t slip)
{
    const struct body *body = fragments->body;
    uint64_t size = (uint64_t)(slip < 0 ? -slip : slip);
    cost by_end = LONG_SLIP + cost_of_choice(body->open.window.size + size);

    return body->accident
           + cheaper(cost_of_slip(size), fragments->around.is_last ? IMPOSSIBLE : by_end);
}

/* One kind of story: what its accidents cost, and how many bytes are slots in it. */
struct telling {
    uint64_t most; /* from both sides together */
    cost if_all;   /* if that many are */
    cost if_fewer; /* noise has then taken some */
    size_t reach[SIDES];
};

/* Returns the cheapest story. `story`, unless it is NULL, takes that for each count from this side.
 */
static cost tell_from(const struct fragments *fragments, size_t side, struct telling telling,
                      cost *story)
{
    const struct excess *own = fragments->excess[side];
    const struct excess *other = fragments->excess[!side];
    size_t most = (size_t)min_u64(telling.reach[side], telling.most);
    size_t size = fragments->size;
    cost foreign[FOREIGN_KINDS] = {fragments->all_foreign[ANY_BYTES],
                                   fragments->all_foreign[PLAIN]};
    cost best = IMPOSSIBLE;

    for (size_t count = 0; count <= most; count++) {
        uint64_t left = telling.most - count;
        size_t others = (size_t)min_u64(min_u64(left, telling.reach[!side]), size - count);
        cost price = IMPOSSIBLE;

        for (size_t kind = 0; kind < FOREIGN_KINDS; kind++) {
            cost rest = other[others].least[kind] + telling.if_fewer;

            if (others == left)
                rest = cheaper(rest, other[others].of_all[kind] + telling.if_all);
            price = cheaper(price, foreign[kind] + own[count].of_all[kind] + rest);
        }
        if (story)
            story[count] = cheaper(story[count], price);
        best = cheaper(best, price);
    }
    return best;
}

cost cheapest_with(const struct fragments *fragments, size_t side, size_t least)
{
    cost best = IMPOSSIBLE;

    for (size_t count = least; count <= fragments->size; count++)
        best = cheaper(best, fragments->story[side][count]);
    return best;
}

static cost tell_all(struct fragments *fragments, int64_t slots, const size_t reach[SIDES],
                     size_t side, cost *story)
{
    const struct body *body = fragments->body;
    const struct site *site = &fragments->around.site;
    int64_t size = (int64_t)slot_size(fragments);
    int64_t context = (int64_t)(fragments->context[FRONT] + fragments->context[BACK]);
    int64_t slip = (int64_t)(site->end - site->start) - slots * size;
    /* Noise that runs to the file's end has no length to tell. */
    bool has_length = !fragments->around.is_last || site->zeros || !is_ill_formed(*site) || slip;
    cost noise = fragments->is_unread ? 0 : body->accident + (has_length ? NOISE_LENGTH : 0);
    cost slipped = slip ? price_of_slip(fragments, slip) : is_ill_formed(*site) ? noise : 0;
    cost ended = fragments->around.is_last && slip ? price_of_wrong_end(body, slip) : IMPOSSIBLE;

    if (slip && slip % size == 0 && is_ill_formed(*site))
        slipped += SLIP_IN_LINE;
    if (!fragments->size)
        return cheaper(slipped, ended);
    price_bytes(fragments);

    /* Zeros that were left out are whole slots in any story. */
    int64_t told = dearer(slots - (int64_t)fragments->zeros_left_out, cheaper(slots, 0));
    uint64_t span = fragments->size + fragments->noise_left_out * (uint64_t)size;
    uint64_t most = min_u64(span, (uint64_t)((told + context) * size));
    struct telling if_slipped = {
        most, slipped, slip ? slipped + noise : noise, {reach[FRONT], reach[BACK]}};
    struct telling if_ended = {most, ended, ended + noise, {reach[FRONT], 0}};

    for (size_t count = 0; story && count <= fragments->size; count++)
        story[count] = IMPOSSIBLE;

    cost best = tell_from(fragments, side, if_slipped, story);

    return ended == IMPOSSIBLE ? best : cheaper(best, tell_from(fragments, side, if_ended, story));
}

cost fragments_price(struct fragments *fragments, int64_t slots)
{
    return tell_all(fragments, slots, fragments->reach, FRONT, NULL);
}

cost fragments_place_damage(struct fragments *fragments, int64_t slots)
{
    const struct site *site = &fragments->around.site;
    size_t size = slot_size(fragments);
    bool is_in_line = (int64_t)(site->end - site->start) == slots * (int64_t)size;
    size_t reach[SIDES] = {fragments->reach[FRONT], fragments->reach[BACK]};

    /* With no slip the two sides read alike, so only a story that parts them in the site is about
     * it. */
    for (size_t side = 0; side < SIDES && is_in_line; side++)
        reach[side] =
            (size_t)min_u64(reach[side], fragments->size - fragments->context[!side] * size
                                             - (site->kind == SITE_GAP));
    /* Whole slots may be missing anywhere, which the numbering has weighed. */
    if (fragments->around.is_last && site->start == site->end)
        reach[BACK] = 0;
    (void)tell_all(fragments, slots, reach, BACK, fragments->story[BACK]);
    return tell_all(fragments, slots, reach, FRONT, fragments->story[FRONT]);
}

cost fragments_price_as_seam(struct fragments *fragments)
{
    const struct body *body = fragments->body;
    uint64_t start = fragments->around.site.start - fragments->context[FRONT] * slot_size(fragments)
                     - (has_lost_header(body) ? body->open.table.header_size : 0);
    cost best = IMPOSSIBLE;

    for (size_t count = (SECTOR - start % SECTOR) % SECTOR;
         count < fragments->size && !fragments->noise_left_out && !fragments->zeros_left_out;
         count += SECTOR) {
        price_bytes(fragments);
        best = cheaper(best, fragments->as_slots[FRONT][count]
                                 + fragments->as_slots[BACK][fragments->size - count]);
    }
    return best;
}
