/* What the bytes at a site, the drift of the values across it and the index say of a slip there. */
#include "repair/cydb/numberer.h"

/* A record at a position that the index calls unused. */
#define UNINDEXED BITS(16)
/* Records beyond the last slot: another table, or the rest of an older one. */
#define RECORDS_BEHIND BITS(48)
/* A lost header has more often been overwritten than cut away. */
#define FRONT_CUT BITS(14)

/* The values leap just where the ring starts, unless a record there is odd. */
#define BESIDE_BREAK BITS(2)

/* A slip of whole sectors elsewhere is no likelier than one of any other length. */
#define OFF_THE_EDGE BITS(12)

static cost look_up_price(struct numberer *numberer, int64_t slots)
{
    struct site_prices *known = numberer->prices;

    for (size_t i = 0; i < known->tried; i++)
        if (known->counts[i] == slots)
            return known->prices[i];

    cost price = fragments_price(&numberer->fragments, slots);

    if (known->tried < MOST_COUNTS) {
        known->counts[known->tried] = slots;
        known->prices[known->tried++] = price;
    }
    return price;
}

/* The one next to the site may have been hit. */
static size_t slots_in_trend(uint64_t slots)
{
    return (size_t)min_u64(slots - (slots > 0), TREND_SLOTS);
}

void numberer_load(struct numberer *numberer, size_t number)
{
    const struct surroundings *around = &numberer->candidates[number].around;
    size_t before = slots_in_trend(around->slots_before);
    size_t behind = slots_in_trend(around->slots_behind);
    uint64_t size = (uint64_t)numberer->size;

    fragments_load(&numberer->fragments, *around);
    drift_measure(&numberer->body->model.drift, &numberer->body->open.window,
                  (struct slot_run){around->site.start - (before + 1) * size, before},
                  (struct slot_run){around->site.end + size, behind}, &numberer->trends);
    numberer->prices = &numberer->body->prices[number];
    numberer->least = look_up_price(numberer, nearest_slots(numberer->body, around->site));
    numberer->floor += numberer->least;
}

static cost price_of_bytes(struct numberer *numberer, int64_t slots)
{
    cost price = look_up_price(numberer, slots);

    numberer->floor -= dearer(0, numberer->least - price);
    numberer->least = cheaper(numberer->least, price);
    return price;
}

/* Whether the trends at the site reach across this position. At a break they do not reach across
 * the ring's start, which would be a break of its own. */
static bool is_near(const struct surroundings *around, int64_t position, int64_t from, int64_t to)
{
    uint64_t reach = around->site.kind == SITE_BREAK ? NEXT_TO_SITE : TREND_SLOTS;

    return position
           && position >= from - (int64_t)min_u64(slots_in_trend(around->slots_before), reach)
           && position <= to + (int64_t)min_u64(slots_in_trend(around->slots_behind), reach);
}

static cost price_of_values(const struct numberer *numberer, const struct surroundings *around,
                            int64_t from, int64_t to)
{
    const struct open_table *open = numberer->open;
    cost counter_break = numberer->body->counter_break;
    /* The trends leave out one slot on each side. */
    int64_t between = to - from + 2;
    /* Of a damaged index, at least one of the two positions is likely to be right. */
    int64_t oldest = open->table.index.values[MIN_POSITION];
    int64_t behind_newest =
        open->has_ring ? oldest : (int64_t)open->table.index.values[MAX_POSITION] + 1;

    if (!is_near(around, oldest, from, to) && !is_near(around, behind_newest, from, to))
        return trends_price(&numberer->trends, between, counter_break);

    /* Where the newest record meets the oldest, a counter goes back by a whole ring. It may not
     * have kept in step for so long, so that says less. */
    cost out_of_step = counter_break * 3 / 4;

    if (open->has_ring && around->site.kind == SITE_BREAK && (oldest < from || oldest > to))
        return out_of_step + BESIDE_BREAK;

    bool is_between_trends = open->has_ring && oldest >= from - 1 && oldest <= to + 1;

    return is_between_trends
                   && trends_break_counter(&numberer->trends, between - open->table.capacity)
               ? out_of_step
               : 0;
}

/* What the index and the values say against a site that stands for the slots from `from` to `to`.
 */
static cost price_of_place(const struct numberer *numberer, const struct surroundings *around,
                           int64_t from, int64_t to)
{
    const struct open_table *open = numberer->open;
    cost price = price_of_values(numberer, around, from, to);

    if (around->slots_before && cydb_is_unused(open, from - 1))
        price += UNINDEXED;
    if (around->slots_behind && cydb_is_unused(open, to))
        price += UNINDEXED;

    /* At the file's end, a cut has taken the slots behind the zeros, or padding has added to them.
     */
    int64_t zeros_end = around->is_last ? from + nearest_slots(numberer->body, around->site) : to;
    int64_t zeros_from =
        dearer(dearer(from, 0), zeros_end - (int64_t)around->site.zeros / numberer->size);
    int64_t zeros_to = cheaper(zeros_end, to);

    /* Under any index, most empty slots between two records are live. */
    if (zeros_to > zeros_from
        && (open->has_ring ? cydb_live_between(open, (uint64_t)zeros_from, (uint64_t)zeros_to) > 0
                           : zeros_from > 0 && !around->is_last))
        price += numberer->body->model.null_records;
    return price;
}

/* Slots that are missing push records out of the table only if records were added behind it too. */
static cost price_of_records_behind(const struct numberer *numberer, int64_t shift,
                                    int64_t capacity)
{
    if (position_at(numberer, numberer->runs_end, shift) <= capacity)
        return 0;
    return RECORDS_BEHIND + BITS(dearer(0, -shift) / numberer->size);
}

/* Whole sectors go or come at the edge of one, as the file was before the earlier slips or after.
 */
static cost price_of_edge(const struct numberer *numberer, struct site site, int64_t shift,
                          int64_t slip)
{
    int64_t reach = NEXT_TO_SITE * numberer->size;
    uint64_t end = site.end + (uint64_t)(reach - numberer->open->plan->prefix);
    uint64_t width = (uint64_t)(length_of(site) + 2 * reach);

    if (!slip || slip % SECTOR)
        return 0;
    return end % SECTOR <= width || (end - (uint64_t)shift) % SECTOR <= width
               ? cheaper(0, cost_of_choice(width) - cost_of_choice(SECTOR))
               : OFF_THE_EDGE;
}

static cost price_of_count(struct numberer *numberer, const struct surroundings *around,
                           int64_t shift, int64_t slots)
{
    const size_t *context = numberer->fragments.context;
    int64_t slip = length_of(around->site) - slots * numberer->size;
    int64_t end = position_at(numberer, around->site.start, shift) + slots;

    if (end > UINT32_MAX || (around->is_last && end <= 0))
        return IMPOSSIBLE;
    if (has_lost_header(numberer->body) && !around->number)
        return slots < 0 ? IMPOSSIBLE
               : slip == numberer->open->table.header_size
                   ? 0
                   : FRONT_CUT + cost_of_count((uint64_t)slots + 1)
                         + (slip > 0 ? ACCIDENT_KIND : 0);
    if (around->is_last && slots < 0)
        return price_of_bytes(numberer, 0) + cost_of_count((uint64_t)slip) + ACCIDENT_KIND
               + price_of_records_behind(numberer, shift, end);
    return slots < -(int64_t)min_u64(context[FRONT] + context[BACK], 1)
               ? IMPOSSIBLE
               : price_of_bytes(numberer, slots)
                     + price_of_edge(numberer, around->site, shift, slip);
}

cost price_of_slots_at_site(struct numberer *numberer, const struct surroundings *around,
                            int64_t shift, int64_t slots)
{
    int64_t from = position_at(numberer, around->site.start, shift);
    cost price = price_of_count(numberer, around, shift, slots);

    return price < IMPOSSIBLE ? price + price_of_place(numberer, around, from, from + slots)
                              : IMPOSSIBLE;
}

/* Whether the slot behind the newest record holds just what a surplus would have pushed into it. */
static bool has_spilled(const struct numberer *numberer, int64_t surplus, int64_t records_end)
{
    struct open_table *open = &numberer->body->open;

    return surplus > 0 && records_end > 1 && cydb_is_unused(open, records_end - 1)
           && !cydb_is_unused(open, records_end - 2)
           && all_zero(after(cydb_slot_at(open, numberer->records_end - open->table.record_size),
                             (uint64_t)surplus));
}

/* It may lie in any slot, so its place costs little. */
static cost price_of_hidden_slip(const struct numberer *numberer, int64_t slip)
{
    return ACCIDENT_KIND + cost_of_choice((uint64_t)numberer->size)
           + cost_of_slip((uint64_t)(slip < 0 ? -slip : slip));
}

/* If the size is off by whole slots, they may have gone or come anywhere, and left no trace. So may
 * fewer bytes, where the few slots behind them read well in either line. */
cost price_with_hidden_slip(struct numberer *numberer, int64_t shift, int64_t surplus, cost as_end)
{
    const struct open_table *open = numberer->open;
    const struct surroundings *last = &numberer->candidates[numberer->count - 1].around;
    int64_t records_end = position_at(numberer, numberer->records_end, shift);
    int64_t slots = surplus / numberer->size;
    bool is_filling = open->has_ring && ring_is_filling(&open->ring);
    int64_t wanted_end = is_filling ? open->ring.count : open->table.capacity;

    if (has_spilled(numberer, surplus, records_end))
        return as_end - price_of_wrong_end(numberer->body, surplus) - UNINDEXED
               + price_of_hidden_slip(numberer, surplus);
    if (!slots || (surplus < 0 && surplus % numberer->size)
        || (is_filling && records_end == wanted_end)
        || (is_filling && surplus < 0 && records_end > wanted_end + slots)
        || (surplus > 0 && records_end <= wanted_end))
        return IMPOSSIBLE;

    bool would_show =
        drift_would_show(&numberer->body->model.drift, (uint64_t)(slots < 0 ? -slots : slots));

    return price_of_hidden_slip(numberer, slots * numberer->size)
           + (would_show ? 2 * UNEXPLAINED_BREAK : 0)
           + price_of_slots_at_site(numberer, last, shift + slots * numberer->size,
                                    (length_of(last->site) - surplus) / numberer->size + slots);
}
