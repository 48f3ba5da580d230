/* Whole slots that went missing or came in leave the rest in line. Only a leap in the values shows
 * where, or a run of empty slots. */
#include "repair/cydb/body.h"

enum {
    /* One of them is where the newest record meets the oldest. */
    MOST_BREAKS = 5,
    EMPTY_RUNS = 2
};

struct leap {
    struct site site;
    double size;
};

static void keep_if_large(struct leap leaps[MOST_BREAKS], struct leap leap)
{
    struct leap *least = leaps;

    for (struct leap *one = leaps; one < leaps + MOST_BREAKS; one++)
        least = one->size < least->size ? one : least;
    if (leap.size > least->size)
        *least = leap;
}

/* A slot that is made of two others leaps on both sides, and is then the break itself. Returns how
 * many there are. */
static uint64_t find_leaps(struct body *body, uint64_t from, uint64_t end,
                           struct leap leaps[MOST_BREAKS])
{
    uint64_t count = 0;
    size_t size = body->open.table.record_size;
    struct leap last = {0};

    for (uint64_t at = from + size; at < end; at += size) {
        double leap = drift_leap(&body->model.drift,
                                 cydb_pair_at(&body->open.window, &body->open.table, at, true));

        if (leap > 0 && last.size > 0 && last.site.start + size == at) {
            last.site.end = at;
            last.size += leap;
        } else if (leap > 0 && last.site.end + size < at) {
            keep_if_large(leaps, last);
            last = (struct leap){{at, at, SITE_BREAK, 0}, leap};
            count++;
        }
    }
    keep_if_large(leaps, last);
    return count;
}

static bool is_start_of_ring(const struct open_table *open, uint64_t offset)
{
    return open->has_ring && offset == cydb_offset_of(&open->table, open->ring.min_position);
}

/* Whether a surplus has pushed the last record out of the live slots. */
static bool has_pushed_records(struct body *body)
{
    const struct table *table = &body->open.table;

    if (!table->capacity || body->open.window.size < cydb_file_size(table) + table->record_size)
        return false;

    uint64_t slots = (cydb_end_of_records(body, 0) - table->header_size) / table->record_size;

    return slots > table->capacity || cydb_is_unused(&body->open, (int64_t)slots - 1);
}

/* Finds the longest, and the one that takes most slots where the index wants records. One empty
 * slot is a skipped index, and says nothing. */
static void find_empty_runs(struct body *body, struct leap runs[EMPTY_RUNS])
{
    const struct table *table = &body->open.table;
    uint64_t size = table->record_size;
    uint64_t most_live = 0;

    for (uint64_t number = 0; number < body->site_count; number++) {
        struct surroundings around = cydb_site(body, number);

        for (uint64_t at = around.site.start - around.slots_before * size;
             at < around.site.start;) {
            uint64_t zeros = cydb_zeros_at(&body->open.window, at, around.site.start) / size * size;
            uint64_t position = (at - table->header_size) / size;
            uint64_t live = cydb_live_between(&body->open, position, position + zeros / size);
            struct leap run = {{at, at + zeros, SITE_ZEROS, zeros}, 1};

            if (zeros > max_u64(runs[0].site.zeros, size))
                runs[0] = run;
            if (live > max_u64(most_live, 1)) {
                runs[1] = run;
                most_live = live;
            }
            at += zeros + size;
        }
    }
    if (runs[1].site.start == runs[0].site.start)
        runs[1].size = 0;
}

/* Merges them into the sites, in the file's order. */
static void add_sites(struct body *body, struct leap *leaps, const struct leap *end)
{
    struct spool sites = {.store = body->sites.store};
    uint64_t added = 0;

    for (uint64_t number = 0; number < body->site_count;) {
        struct site next = cydb_site(body, number).site;
        struct leap *first = NULL;

        for (struct leap *one = leaps; one < end; one++)
            if (one->size > 0 && one->site.start < (first ? first->site.start : next.start))
                first = one;
        spool_append(&sites, first ? &first->site : &next, sizeof next);
        if (first && first->site.kind == SITE_BREAK
            && !is_start_of_ring(&body->open, first->site.start))
            plan_note_seam(body->open.plan, first->site.start, first->site.end);
        if (first)
            first->size = 0;
        added += first != NULL;
        number += first == NULL;
    }
    spool_free(&body->sites);
    body->sites = sites;
    body->page->count = 0;
    body->site_count += added;
}

void cydb_find_breaks(struct body *body)
{
    struct leap leaps[MOST_BREAKS + EMPTY_RUNS] = {0};
    uint64_t count = 0;

    for (uint64_t number = 0; number < body->site_count && body->model.drift.count; number++) {
        struct surroundings around = cydb_site(body, number);
        uint64_t size = body->open.table.record_size;
        /* The slots next to a site are judged with it. */
        uint64_t first = number ? NEXT_TO_SITE : 0;
        bool is_judged =
            is_damage(body, around.site) || (around.is_before_gap && !around.slots_behind);
        uint64_t last = is_judged ? NEXT_TO_SITE : 0;

        if (around.slots_before > first + last)
            count += find_leaps(body, around.site.start - (around.slots_before - first) * size,
                                around.site.start - last * size, leaps);
    }
    body->counter_break =
        UNEXPLAINED_BREAK / 2
        + cost_of_choice(body->open.window.size / body->open.table.record_size / max_u64(count, 1));
    if (has_pushed_records(body))
        find_empty_runs(body, leaps + MOST_BREAKS);
    add_sites(body, leaps, leaps + COUNT_OF(leaps));
}
