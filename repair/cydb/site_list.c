/* Joins and splits the damage that the search has found into sites, and reads them back. */
#include "repair/cydb/site_list.h"

enum {
    /* In more bytes of damage, a last record is not looked for. */
    LONGEST_REMAINS = 2048
};

static void write_site(struct site_list *list, struct site site)
{
    spool_append(&list->body->sites, &site, sizeof site);
    list->body->site_count++;
    list->written_end = site.end;
}

/* Zeros that came into a slot are one accident with the rest of that slot, which follows them. */
static bool may_have_come_in(const struct site_list *list, struct site gap, uint64_t zeros)
{
    const struct open_table *open = &list->body->open;

    return open->table.capacity && gap.end < open->window.size
           && open->window.size >= cydb_file_size(&open->table) + zeros / 2;
}

/* Zeros in front of damage may be part of the same accident. Each long run of zeros ends a site, so
 * that no site has one in its middle, unless it was never read or may have come in. */
static void write_gap(struct site_list *list, struct site gap)
{
    struct window *window = &list->body->open.window;
    uint64_t size = list->body->open.table.record_size;
    bool holds_old_header = has_lost_header(list->body) && !list->body->site_count;
    bool starts_with_record =
        gap.start < gap.end && gap.end - gap.start < size
        && cydb_judge_slot(&list->body->open.table, cydb_slot_at(&list->body->open, gap.start))
                   .state
               == SLOT_SOUND;

    if (gap.start < gap.end)
        plan_note_seam(list->body->open.plan, gap.start, gap.end);
    /* Zeros end in no whole record. */
    while (!starts_with_record && gap.start >= list->written_end + size
           && all_zero(cydb_slot_at(&list->body->open, gap.start - size)))
        gap.start -= size;
    for (uint64_t at = gap.start; at < gap.end;) {
        uint64_t zeros = cydb_zeros_at(window, at, gap.end);
        uint64_t end = at + zeros - zeros % size;
        /* Zeros that were never read are no records of nulls. */
        bool is_unread = plan_hole_ahead(list->body->open.plan, gap.start).start < at + zeros;
        enum site_kind kind =
            at == gap.start && !holds_old_header && !is_unread ? SITE_ZEROS : SITE_GAP;

        if (at + zeros == gap.end) {
            write_site(list, (struct site){gap.start, gap.end, kind, zeros});
            return;
        }
        if (zeros >= 2 * size && !holds_old_header && !is_unread
            && !may_have_come_in(list, gap, zeros)) {
            write_site(list, (struct site){gap.start, end, kind, end - at});
            gap.start = end;
        }
        at = end + size;
    }
    write_site(list,
               (struct site){gap.start, gap.end, gap.start == gap.end ? SITE_ZEROS : SITE_GAP, 0});
}

/* Noise holds a well-formed slot now and then, but none like those of a table with habits. */
static bool is_chance_slot(struct site_list *list, uint64_t at)
{
    const struct slot_model *model = &list->body->model;
    cost as_noise = unusual_slot_cost(model);

    return model->total < (as_noise - WIDE_LEAD) * (cost)model->slots
           && slot_cost_at(model, &list->body->open, at) == as_noise;
}

/* Damage next to damage is one gap, whatever each slot looks like. So is damage in front of zeros
 * that are out of line, since it may be where they slipped. */
static bool continues_site(struct site_list *list, struct site site)
{
    uint64_t end = list->site.end;
    uint64_t size = list->body->open.table.record_size;

    return list->has_site
           && (end == site.start
               || (end + size == site.start && site.start < site.end && is_chance_slot(list, end))
               || ((site.end - site.start) % size
                   && cydb_zeros_at(&list->body->open.window, end, site.end) == site.end - end));
}

void site_list_add(struct site_list *list, struct site site)
{
    struct site *last = &list->site;

    if (continues_site(list, site)) {
        *last =
            (struct site){last->start, site.end, site.start < site.end ? SITE_GAP : last->kind, 0};
        return;
    }
    if (list->has_site && last->kind == SITE_GAP)
        write_gap(list, *last);
    else if (list->has_site)
        write_site(list, *last);
    list->has_site = true;
    *last = site;
}

/* Where the zeros that reach `end` begin, if that is near `from`; or NOWHERE. */
static uint64_t end_of_remains(struct open_table *open, uint64_t from, uint64_t end)
{
    struct bytes near =
        cydb_bytes_at(&open->window, from, (size_t)min_u64(end - from, LONGEST_REMAINS));

    while (near.size && !near.data[near.size - 1])
        near.size--;

    uint64_t last = from + near.size;

    return cydb_zeros_at(&open->window, last, end) == end - last ? last : NOWHERE;
}

/* Whether the bytes in front of `end` are a record in the line of the file's end. */
static bool ends_in_line(struct open_table *open, uint64_t end)
{
    uint64_t size = open->table.record_size;
    uint64_t at = end + (open->window.size - end) % size - size;

    return cydb_judge_slot(&open->table, cydb_slot_at(open, at)).state == SLOT_SOUND;
}

/* Zeros are in any line. So behind a slip, no later slot bears out the last record, and with a
 * second accident nor does the file's end. Returns where a usual one starts in the last gap; or
 * NOWHERE. */
static uint64_t find_last_record(const struct site_list *list, struct site gap)
{
    struct open_table *open = &list->body->open;
    const struct slot_model *model = &list->body->model;
    size_t size = open->table.record_size;
    uint64_t end = end_of_remains(open, gap.start, gap.end);
    uint64_t best = NOWHERE;
    cost best_lead = CLEAR_LEAD;

    if (end == NOWHERE || end < open->table.header_size + size || size > LONGEST_REMAINS
        || ends_in_line(open, end))
        return NOWHERE;

    size_t before = gap.start >= list->written_end + size ? size : 0;
    uint64_t from = gap.start - before;
    struct bytes near = cydb_bytes_at(&open->window, from, (size_t)(end - from) + size);

    for (uint64_t at = max_u64(gap.start + 1, end - min_u64(end, model->values_end)); at < end;
         at++) {
        struct bytes slot = slice(near, at - from, size);

        if (slot.size < size || cydb_judge_slot(&open->table, slot).state != SLOT_SOUND
            || plan_hole_ahead(open->plan, at).start < at + size)
            continue;

        cost lead = NOISE_BYTE * (cost)(end - at) - slot_cost(model, slot, slice(near, 0, before));

        best = lead > best_lead ? at : best;
        best_lead = dearer(best_lead, lead);
    }
    return best;
}

void site_list_end(struct site_list *list)
{
    uint64_t end = list->body->open.window.size;

    if (list->has_site && list->site.kind != SITE_GAP) {
        write_site(list, list->site);
        list->has_site = false;
    }
    site_list_add(list, (struct site){end, end, SITE_GAP, 0});

    uint64_t record = find_last_record(list, list->site);

    if (record != NOWHERE) {
        write_gap(list, (struct site){list->site.start, record, SITE_GAP, 0});
        list->site.start = record + list->body->open.table.record_size;
    }
    write_gap(list, list->site);
}

static struct site read_site(const struct body *body, uint64_t number)
{
    struct site_page *page = body->page;
    struct store *store = body->sites.store;

    if (number - page->first >= page->count && store->status == DBMEND_OK) {
        /* The one before is wanted too. */
        page->first = number - min_u64(number, 2);
        page->count = (size_t)min_u64(PAGE_SITES, body->site_count - page->first);
        store_fail(store, spool_read(&body->sites, page->first * sizeof *page->sites, page->sites,
                                     page->count * sizeof *page->sites));
    }
    return store->status == DBMEND_OK ? page->sites[number - page->first] : (struct site){0};
}

struct surroundings cydb_site(const struct body *body, uint64_t number)
{
    const struct table *table = &body->open.table;
    struct surroundings around = {number, read_site(body, number),
                                  .is_last = number + 1 == body->site_count};
    struct site before =
        number ? read_site(body, number - 1) : (struct site){0, table->header_size, SITE_ZEROS, 0};
    struct site behind = around.is_last ? (struct site){around.site.end, 0, SITE_ZEROS, 0}
                                        : read_site(body, number + 1);

    if (body->sites.store->status != DBMEND_OK)
        return (struct surroundings){.number = number, .is_last = true};
    around.slots_before = (around.site.start - before.end) / table->record_size;
    around.slots_behind = (behind.start - around.site.end) / table->record_size;
    around.is_before_gap = behind.kind == SITE_GAP;
    around.is_before_damage = !around.is_last && is_damage(body, behind);
    /* Two sites that are close share the slots between them, unless the second needs none. */
    if (number)
        around.slots_taken = min_u64(widest_context(body),
                                     around.slots_before / (is_damage(body, around.site) ? 2 : 1));
    return around;
}

uint64_t cydb_end_of_records(const struct body *body, uint64_t chance)
{
    struct site last = read_site(body, body->site_count - 1);

    for (uint64_t number = body->site_count - 1; number-- > 0;) {
        struct site before = read_site(body, number);

        if ((last.start - before.end) / body->open.table.record_size
            > (before.kind == SITE_GAP ? chance : 0))
            break;
        last = before;
    }
    return last.start;
}
