#include "repair/cydb/fragments.h"

#include <stdlib.h>

/* That the bytes from elsewhere are all zeros, or a line end that a text tool has appended. */
#define PLAIN_BYTES BITS(8)
/* A little more than noise, since a model of few slots overprices values that are like noise. */
#define FOREIGN_BYTE (NOISE_BYTE + BITS(1) / 4)
#define NOT_PLAIN BITS(24)
/* Noise is the usual cause of a gap that leaves the slots in line. */
#define SLIP_IN_LINE BITS(5)
#define EMPTY_SLOT BITS(1)

enum {
    WIDEST_SLOT = 16 << 10,
    ARRAYS = 2 * SIDES + 1
};

void fragments_free(struct fragments *fragments)
{
    free(fragments->bytes);
    free(fragments->least);
}

static bool make_room(struct fragments *fragments, size_t size)
{
    if (size >= fragments->capacity) {
        fragments_free(fragments);
        fragments->capacity = 2 * size + 1;
        fragments->bytes = malloc(fragments->capacity);
        fragments->least = malloc(ARRAYS * fragments->capacity * sizeof(cost));
    }
    if (!fragments->bytes || !fragments->least) {
        fragments->capacity = 0;
        store_fail(&fragments->body->open.plan->store, DBMEND_NO_MEMORY);
        return false;
    }
    for (size_t side = 0; side < SIDES; side++) {
        fragments->as_slots[side] = fragments->least + (1 + side) * fragments->capacity;
        fragments->story[side] = fragments->least + (1 + SIDES + side) * fragments->capacity;
    }
    return true;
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

static void price_slot(struct fragments *fragments, size_t side, size_t first)
{
    const struct slot_model *model = &fragments->body->model;
    const uint8_t *bytes = fragments->bytes;
    size_t size = slot_size(fragments);
    struct bytes slot = slot_from(fragments, side, first / size);
    bool is_sound = slot.size == size
                    && cydb_judge_slot(&fragments->body->open.table, slot).state == SLOT_SOUND;
    cost *total = fragments->as_slots[side] + first;
    cost as_record = 0;
    bool is_empty = true;

    for (size_t within = 0; within < min_u64(size, fragments->reach[side] - first); within++) {
        size_t at = index_from(fragments, side, first + within);
        size_t column = side == FRONT ? within : size - 1 - within;
        int step = !first          ? NO_STEP
                   : side == FRONT ? (uint8_t)(bytes[at] - bytes[at - size])
                                   : (uint8_t)(bytes[at + size] - bytes[at]);

        is_empty &= !bytes[at];
        as_record += slot_byte_cost(model, column, bytes[at], column && at && !bytes[at - 1], step);
        total[within + 1] = *total
                            + cheaper(as_record, is_empty   ? EMPTY_SLOT
                                                 : is_sound ? unusual_slot_cost(model)
                                                            : IMPOSSIBLE);
    }
}

static void price_as_slots(struct fragments *fragments, size_t side)
{
    fragments->as_slots[side][0] = 0;
    for (size_t first = 0; first < fragments->reach[side]; first += slot_size(fragments))
        price_slot(fragments, side, first);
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
    size_t first = (size_t)min_u64(inner, most * size);
    size_t front = context[FRONT] * size + first;
    size_t total = (context[FRONT] + context[BACK]) * size + inner;

    fragments->size = size <= WIDEST_SLOT && make_room(fragments, total) ? total : 0;
    if (!fragments->size)
        return;
    copy_in(fragments, 0, around.site.start - context[FRONT] * size, front);
    copy_in(fragments, front, around.site.start + length - (inner - first), inner - first);
    copy_in(fragments, total - context[BACK] * size, around.site.end, context[BACK] * size);
    fragments->reach[FRONT] = fragments->noise_left_out ? front : total;
    fragments->reach[BACK] = fragments->noise_left_out ? total - front : total;
    price_as_slots(fragments, FRONT);
    price_as_slots(fragments, BACK);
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

/* One kind of story: what its accidents cost, and how many bytes are slots in it. */
struct telling {
    uint64_t most; /* from both sides together */
    cost if_all;   /* if that many are */
    cost if_fewer; /* noise has then taken some */
    size_t reach[SIDES];
    bool is_plain;
};

static cost foreign_cost(const struct fragments *fragments, size_t at, bool is_plain)
{
    uint8_t byte = fragments->bytes[at];
    bool is_line_end = fragments->around.is_last && at + 2 >= fragments->size
                       && (byte == '\n' || byte == '\r' || byte == 0x1A);

    return !is_plain ? FOREIGN_BYTE : !byte ? 0 : is_line_end ? BITS(1) : NOT_PLAIN;
}

static void tell_from(struct fragments *fragments, size_t side, const struct telling *telling)
{
    size_t other = !side;
    size_t other_reach = telling->reach[other];
    size_t reach = telling->reach[side];
    cost *least = fragments->least;
    cost foreign = telling->is_plain ? PLAIN_BYTES : 0;

    /* By the bytes that are slots on the other side, what that saves over their being foreign. */
    for (size_t i = 0; i < fragments->size; i++)
        foreign += foreign_cost(fragments, i, telling->is_plain);

    cost passed = 0;

    for (size_t count = 0; count <= other_reach; count++) {
        least[count] = fragments->as_slots[other][count] - passed;
        passed +=
            count < fragments->size
                ? foreign_cost(fragments, index_from(fragments, other, count), telling->is_plain)
                : 0;
    }
    for (int is_fewer = 0; is_fewer <= 1; is_fewer++) {
        cost rest = foreign;

        for (size_t count = 0; count <= min_u64(reach, telling->most); count++) {
            uint64_t left = telling->most - count;
            size_t others = (size_t)min_u64(min_u64(left, other_reach), fragments->size - count);

            if (is_fewer || others == left)
                fragments->story[side][count] =
                    cheaper(fragments->story[side][count],
                            fragments->as_slots[side][count] + rest + least[others]
                                + (is_fewer ? telling->if_fewer : telling->if_all));
            rest -=
                count < fragments->size
                    ? foreign_cost(fragments, index_from(fragments, side, count), telling->is_plain)
                    : 0;
        }
        for (size_t count = 1; count <= other_reach; count++)
            least[count] = cheaper(least[count], least[count - 1]);
    }
}

static void tell(struct fragments *fragments, struct telling telling)
{
    for (int is_plain = 0; is_plain <= 1; is_plain++) {
        telling.is_plain = is_plain;
        for (size_t side = 0; side < SIDES; side++)
            tell_from(fragments, side, &telling);
    }
}

cost cheapest_between(const struct fragments *fragments, size_t side, size_t from, size_t to)
{
    cost best = IMPOSSIBLE;

    for (size_t count = from; count < to && count <= fragments->size; count++)
        best = cheaper(best, fragments->story[side][count]);
    return best;
}

static cost tell_all(struct fragments *fragments, int64_t slots, const size_t reach[SIDES])
{
    const struct body *body = fragments->body;
    const struct site *site = &fragments->around.site;
    int64_t size = (int64_t)slot_size(fragments);
    int64_t context = (int64_t)(fragments->context[FRONT] + fragments->context[BACK]);
    int64_t slip = (int64_t)(site->end - site->start) - slots * size;
    cost noise = fragments->is_unread ? 0 : body->accident + NOISE_LENGTH;
    cost slipped = slip ? body->accident + cost_of_slip((uint64_t)(slip < 0 ? -slip : slip))
                   : is_ill_formed(*site) ? noise
                                          : 0;
    cost ended = fragments->around.is_last && slip ? price_of_wrong_end(body, slip) : IMPOSSIBLE;

    if (slip && slip % size == 0 && is_ill_formed(*site))
        slipped += SLIP_IN_LINE;
    if (!fragments->size)
        return cheaper(slipped, ended);

    /* Zeros that were left out are whole slots in any story. */
    int64_t told = dearer(slots - (int64_t)fragments->zeros_left_out, cheaper(slots, 0));
    uint64_t span = fragments->size + fragments->noise_left_out * (uint64_t)size;
    uint64_t most = min_u64(span, (uint64_t)((told + context) * size));

    for (size_t side = 0; side < SIDES; side++)
        for (size_t count = 0; count <= fragments->size; count++)
            fragments->story[side][count] = IMPOSSIBLE;
    tell(fragments,
         (struct telling){
             most, slipped, slip ? slipped + noise : noise, {reach[FRONT], reach[BACK]}, false});
    if (ended < IMPOSSIBLE)
        tell(fragments, (struct telling){most, ended, ended + noise, {reach[FRONT], 0}, false});
    return cheapest_between(fragments, FRONT, 0, SIZE_MAX);
}

cost fragments_price(struct fragments *fragments, int64_t slots)
{
    return tell_all(fragments, slots, fragments->reach);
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
    return tell_all(fragments, slots, reach);
}

cost fragments_price_as_seam(const struct fragments *fragments)
{
    const struct body *body = fragments->body;
    uint64_t start = fragments->around.site.start - fragments->context[FRONT] * slot_size(fragments)
                     - (has_lost_header(body) ? body->open.table.header_size : 0);
    cost best = IMPOSSIBLE;

    for (size_t count = (SECTOR - start % SECTOR) % SECTOR;
         count < fragments->size && !fragments->noise_left_out && !fragments->zeros_left_out;
         count += SECTOR)
        best = cheaper(best, fragments->as_slots[FRONT][count]
                                 + fragments->as_slots[BACK][fragments->size - count]);
    return best;
}
