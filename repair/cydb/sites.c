/* The rules of the path through a table's slots, which keeps them in line but does not number them.
 */
#include "core/cydb/skim.h"
#include "repair/cydb/sample.h"
#include "repair/cydb/site_list.h"
#include "repair/search/path.h"

/* A little more than noise costs, since a spared record must never be the dearer reading. */
#define GAP_BYTE (NOISE_BYTE + BITS(2))
/* Just enough that a gap starts behind the empty slots in front of it. */
#define EMPTY_GAP 1
/* A gap behind which the slots are in another line. */
#define SLIP BITS(10)

enum {
    LOOK_BACK = 16,
    LONGEST_JUNK = 512,
    /* The rest of a run of zeros is padding, whether it is part of a record or of a gap. */
    PRICED_ZEROS = 4,
    /* Slots that are out of line can be well-formed, so now and then some are priced. */
    PRICING_INTERVAL = 256,
    LEAST_PRICINGS = 16,
    LONGEST_EMPTY_STEP = 64 << 10,
    /* Bytes that may be judged for each byte of the file. */
    WORK_PER_BYTE = 256,
    LEAST_WORK = 4 << 20
};

struct finder {
    struct body *body;
    struct open_table *open;
    size_t size; /* of a slot */
    struct slot_skimmer skimmer;
    uint64_t work;
    struct site_list sites;
    uint64_t bare_end; /* of the file, without a line end */
};

/* What the bytes cost as part of a gap, but for the zeros at their end. */
static cost price_as_gap(struct bytes run)
{
    cost price = 0;
    size_t zeros = 0;

    for (size_t i = 0; i < run.size; i++) {
        price += run.data[i] ? GAP_BYTE * (cost)(min_u64(zeros, PRICED_ZEROS) + 1) : 0;
        zeros = run.data[i] ? 0 : zeros + 1;
    }
    return price;
}

static bool is_odd(struct finder *finder, uint64_t at)
{
    const struct slot_model *model = &finder->body->model;
    cost usual = model->slots ? model->total / (cost)model->slots : 0;

    return slot_cost_at(model, finder->open, at) > usual + WIDE_LEAD;
}

/* However unusual, a well-formed slot is cheaper than a gap in its place. */
static void offer_slot(struct finder *finder, struct path *path, struct place_on_path place,
                       struct step step)
{
    const struct slot_model *model = &finder->body->model;
    cost price = slot_cost_at(model, finder->open, place.at);
    struct bytes values = slice(cydb_slot_at(finder->open, place.at), 0, model->values_end);

    step.to = place.at + finder->size;
    step.price += cheaper(price, price_as_gap(values) - BITS(1))
                  - model->usual_byte * (cost)nonzero_bytes(values);
    /* It may be made of two, and hold the start of the next. */
    if (step.kind == STEP_RECORD && (is_odd(finder, place.at) || is_odd(finder, step.to)))
        step.cut_before = step.to;
    path_offer(path, step);
}

/* Two such slots in a row are a gap, and must not be cheaper than one. */
static bool follows_spare_bit(struct finder *finder, uint64_t at)
{
    const struct table *table = &finder->open->table;

    return at >= table->header_size + finder->size
           && cydb_judge_slot(table, cydb_slot_at(finder->open, at - finder->size)).state
                  == SLOT_SPARE_BIT;
}

/* Where the file ends, but for a line end that may have been appended. */
static uint64_t end_before_line_end(struct open_table *open)
{
    uint64_t end = open->window.size;
    struct bytes last = cydb_bytes_at(&open->window, end - LONGEST_LINE_END, LONGEST_LINE_END);

    for (size_t i = last.size; i-- > 0 && is_line_end(last.data[i]);)
        end--;
    return end;
}

/* With the slots before the gap, or with the file's end. */
static bool is_in_line(const struct finder *finder, struct place_on_path place)
{
    uint64_t end = finder->open->window.size;

    return place.gap_from == NOWHERE || (place.at - place.gap_from) % finder->size == 0
           || (place.at < end && (end - place.at) % finder->size == 0)
           || (place.at < finder->bare_end && (finder->bare_end - place.at) % finder->size == 0);
}

static bool is_record_at(struct finder *finder, uint64_t at)
{
    return holds_record(&finder->open->table, cydb_slot_at(finder->open, at),
                        finder->body->model.is_untidy);
}

/* Bytes of a record that are read again would save a gap behind them its first bytes. So the slot
 * behind has to bear that out. */
static bool is_lone_overlap(struct finder *finder, struct place_on_path place)
{
    uint64_t next = place.at + finder->size;

    return place.gap_from != NOWHERE && place.at - place.gap_from < finder->size
           && is_record_at(finder, place.gap_from)
           && ((is_odd(finder, place.at) && is_odd(finder, next))
               || plan_hole_ahead(finder->open->plan, next).start
                      < min_u64(next + finder->size, finder->open->window.size)
               || !(is_record_at(finder, next) || all_zero(cydb_slot_at(finder->open, next))));
}

/* Junk that starts just at the declared end has no place to tell. It is still a little dearer than
 * any records. Whole slots there are left to the numbering. */
static void offer_junk(struct finder *finder, struct path *path, uint64_t at)
{
    uint64_t end = finder->open->window.size;

    if (end - at > LONGEST_JUNK || ((end - at) % finder->size == 0 && is_record_at(finder, at)))
        return;

    struct bytes junk = cydb_bytes_at(&finder->open->window, at, (size_t)(end - at));
    cost price = price_as_gap(junk) * FOREIGN_BYTE / GAP_BYTE
                 - finder->body->model.usual_byte * (cost)nonzero_bytes(junk);

    path_offer(path, (struct step){.kind = STEP_GAP, .to = end, .price = ACCIDENT_KIND + price});
}

static void propose(void *context, struct path *path, struct place_on_path place)
{
    struct finder *finder = context;
    const struct table *table = &finder->open->table;
    uint64_t end = finder->open->window.size;
    bool follows_gap = place.gap_from != NOWHERE;
    cost slip = is_in_line(finder, place) ? 0 : SLIP;

    /* A line end behind the last slot has no place or length to tell. */
    if (place.at == end)
        path_offer(path, (struct step){.kind = STEP_FRAMING,
                                       .to = end,
                                       .state = PATH_END,
                                       .price = place.gap_from >= finder->bare_end ? -slip : slip});
    else if (!follows_gap && table->capacity && place.at == cydb_file_size(table))
        offer_junk(finder, path, place.at);

    struct bytes slot = cydb_slot_at(finder->open, place.at);

    store_fail(&finder->open->plan->store, finder->open->window.status);
    if (slot.size < finder->size || (follows_gap && !may_start_slot(table, slot))
        || (slip && finder->work > LEAST_WORK + WORK_PER_BYTE * place.at))
        return;

    struct slot_verdict verdict = cydb_judge_slot(table, slot);
    struct step step = {.kind = STEP_MENDED, .price = finder->body->accident + NOISE_LENGTH};

    finder->work += finder->size;
    if (is_record_state(verdict.state, finder->body->model.is_untidy)) {
        if (is_lone_overlap(finder, place))
            return;
        /* Out of line, the first slot gets no benefit of the doubt. */
        step = (struct step){.kind = STEP_RECORD, .price = slip};
        step.price += slip ? (GAP_BYTE - NOISE_BYTE) * (cost)finder->body->model.values_end : 0;
        offer_slot(finder, path, place, step);
    } else if (follows_gap) {
        return;
    } else if (verdict.state == SLOT_EMPTY) {
        uint64_t limit = min_u64(end, place.at + finder->size + LONGEST_EMPTY_STEP);
        uint64_t zeros = cydb_zeros_at(&finder->open->window, place.at, limit);

        path_offer(path, (struct step){.kind = STEP_RECORD,
                                       .to = place.at + zeros - zeros % finder->size});
    } else if (verdict.state == SLOT_SPARE_BIT && cydb_judge_values(table, slot).state == SLOT_SOUND
               && all_zero(after(slice(slot, 0, table->bitmap_size), verdict.at + 1))
               && !follows_spare_bit(finder, place.at)) {
        offer_slot(finder, path, place, step);
    }
}

/* What `count` of the `zeros` at `at` cost in a gap. That must not depend on the pieces in which a
 * run is crossed, so the run pays at its end. */
static cost price_of_zeros(struct finder *finder, uint64_t at, uint64_t count, uint64_t zeros)
{
    uint64_t end = at + zeros;

    if (zeros >= finder->size
        || (end >= finder->open->table.header_size + finder->size
            && all_zero(cydb_slot_at(finder->open, end - finder->size))))
        return EMPTY_GAP;
    return GAP_BYTE * (cost)(count - min_u64(count, zeros - min_u64(zeros, PRICED_ZEROS)));
}

static cost cross(void *context, uint64_t *at, uint64_t limit)
{
    struct finder *finder = context;
    const struct table *table = &finder->open->table;
    struct window *window = &finder->open->window;
    cost price = 0;

    do {
        uint64_t zeros = cydb_zeros_at(window, *at, min_u64(window->size, limit + finder->size));
        /* The bitmap of a record is not all zeros. */
        uint64_t step =
            min_u64(max_u64(zeros + 1, table->bitmap_size + 1) - table->bitmap_size, limit - *at);

        price += zeros ? price_of_zeros(finder, *at, step, zeros)
                       : GAP_BYTE - finder->body->model.usual_byte;
        *at += step;
    } while (*at < limit && window->status == DBMEND_OK
             && !may_start_slot(table, cydb_bytes_at(window, *at, table->bitmap_size)));
    return price;
}

static bool is_out_of_line(struct finder *finder, uint64_t at)
{
    return shift_to_better_line(&finder->body->model, finder->open, at) != 0;
}

/* Where the slots from `at` stop being well-formed, or reach `end`. */
static uint64_t pass_well_formed(struct finder *finder, uint64_t at, uint64_t end)
{
    while (end - at >= finder->size) {
        struct bytes slots = cydb_bytes_at(&finder->open->window, at, (size_t)(end - at));
        size_t count = skim_slots(&finder->skimmer, slots);

        if (!count && slots.size >= finder->size) {
            enum slot_state state =
                cydb_judge_slot(&finder->open->table, slice(slots, 0, finder->size)).state;

            count = state == SLOT_EMPTY || is_record_state(state, finder->body->model.is_untidy);
        }
        if (!count)
            break;
        at += count * finder->size;
    }
    return at;
}

static bool is_empty(struct finder *finder, uint64_t at)
{
    return all_zero(cydb_slot_at(finder->open, at));
}

/* Goes back from `end`, at most to `start`, to slots that are in line. */
static uint64_t start_of_search(struct finder *finder, uint64_t start, uint64_t end)
{
    do
        end -= min_u64((uint64_t)LOOK_BACK * finder->size, end - start);
    while (end > start && is_out_of_line(finder, end));
    return end;
}

static uint64_t skip(void *context, uint64_t *at, int state, uint64_t limit)
{
    struct finder *finder = context;
    uint64_t bytes = min_u64(finder->open->window.size / LEAST_PRICINGS, LONGEST_EMPTY_STEP);
    uint64_t stride = min_u64(bytes / finder->size + 1, PRICING_INTERVAL) * finder->size;
    uint64_t start = *at;
    uint64_t damage = start;
    uint64_t filled = start; /* the last stride that starts with a record ends here */

    (void)state;
    for (uint64_t end = start; damage == end && (end == start || !is_out_of_line(finder, end));) {
        bool has_record = !is_empty(finder, end);

        end += stride;
        damage = pass_well_formed(finder, damage, min_u64(end, limit));
        filled = has_record ? damage : filled;
    }
    *at = start_of_search(finder, start, damage);
    /* Empty slots are in any line, so the damage behind them may be a slip in front. */
    while (filled > start && filled < damage && is_empty(finder, filled - finder->size))
        filled -= finder->size;

    uint64_t line = (SLOTS_IN_LINE + 1) * (uint64_t)finder->size;

    if (filled < damage && filled >= start + line && is_out_of_line(finder, filled - line))
        *at = start_of_search(finder, start, filled - line);
    return damage;
}

static void accept(void *context, const struct step *step)
{
    struct finder *finder = context;

    if (step->kind == STEP_GAP)
        site_list_add(&finder->sites, (struct site){step->from, step->to, SITE_GAP, 0});
    else if (step->kind == STEP_MENDED)
        site_list_add(&finder->sites, (struct site){step->from, step->to, SITE_SPARE_BIT, 0});
}

void cydb_find_sites(struct body *body)
{
    static const struct path_rules rules = {propose, cross, skip, .accept = accept};
    struct open_table *open = &body->open;
    uint64_t start = open->table.header_size;
    struct finder finder = {body, open, open->table.record_size,
                            .sites = {body, .written_end = start},
                            .bare_end = end_before_line_end(open)};

    if (!slot_skimmer_open(&finder.skimmer, &open->table, open->plan->options.path))
        store_fail(&open->plan->store, DBMEND_NO_MEMORY);
    if (has_lost_header(body))
        site_list_add(&finder.sites, (struct site){start, start, SITE_GAP, 0});
    path_search(open->plan, &rules, &finder,
                (struct place_on_path){start, 0, has_lost_header(body) ? start : NOWHERE});
    slot_skimmer_close(&finder.skimmer);
    site_list_end(&finder.sites);
}
