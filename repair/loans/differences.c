#include "repair/loans/differences.h"

#include <stdlib.h>

#include "repair/loans/align.h"
#include "repair/loans/splices.h"
#include "repair/plan/cache.h"

enum {
    /* Shared bytes that are not zeros, of which chance gives fewer. */
    LEAST_AGREEMENT = 12,
    WIDEST_ANCHOR = 4096,
    /* A copy that differs in more records than one in so many is another database. */
    RECORDS_PER_EDIT = 4,
    /* A search may place an accident so far from where it was. */
    MARGIN = 256,
    /* Sound bytes that a loan replaces without more proof: of records, or of an end mark. */
    NEIGHBOURS = 96,
    ENDING = 9,
    WHOLLY = 1000,
    WIDEST_SPLIT = 4096,
    WIDEST_SLIP = 32,
    /* Its weight, in which four zeros count as one other byte. */
    LEAST_ISLAND = 9,
    SHIFTED_ISLAND = 16
};

struct island {
    struct shared_run run;
    size_t weight;
};

struct finder {
    dbmend_plan *plan;
    const struct lender *lender;
    const dbmend_source *own; /* the plan's top and the lender's bytes, through caches */
    const dbmend_source *lent;
    struct stretch_set damage;
    struct differences found;
    uint64_t shared; /* bytes */
    uint64_t agreement;
};

static void add(struct finder *finder, struct difference difference)
{
    struct differences *found = &finder->found;
    struct store *store = &finder->plan->store;

    if (!size_of(difference.own) && !size_of(difference.lent))
        return;

    struct difference *list =
        store_grow(store, found->list, &found->capacity, found->count + 1, sizeof *list);

    if (!list)
        return;
    difference.own_nonzero = nonzero_in(store, finder->own, difference.own);
    difference.lent_nonzero = nonzero_in(store, finder->lent, difference.lent);
    found->list = list;
    list[found->count++] = difference;
}

/* Adds the part of a difference in front of an island, and leaves the part behind it. */
static void split(struct finder *finder, struct difference *rest, struct shared_run island)
{
    struct difference front = *rest;

    front.own.end = island.own;
    front.lent.end = island.lent;
    add(finder, front);
    rest->own.start = island.own + island.size;
    rest->lent.start = island.lent + island.size;
}

/* Keeps the heaviest run of those that the two share at this shift. */
static void find_island(struct bytes own, struct bytes lent, ptrdiff_t shift, struct island *best)
{
    size_t own_at = shift < 0 ? (size_t)-shift : 0;
    size_t lent_at = shift > 0 ? (size_t)shift : 0;
    struct bytes mine = after(own, own_at);
    struct bytes theirs = slice(after(lent, lent_at), 0, mine.size);

    /* A heavier run is longer than the best is heavy, so it cannot lie between two of these. */
    for (size_t end = best->weight; end < theirs.size; end += best->weight + 1) {
        size_t start = end;

        if (mine.data[end] != theirs.data[end])
            continue;
        while (start && mine.data[start - 1] == theirs.data[start - 1])
            start--;
        while (end < theirs.size && mine.data[end] == theirs.data[end])
            end++;

        size_t nonzero = nonzero_bytes(slice(mine, start, end - start));
        size_t weight = nonzero + (end - start - nonzero) / 4;

        if (weight > best->weight)
            *best = (struct island){{own_at + start, lent_at + start, end - start}, weight};
    }
}

/* Bytes that the two share inside a difference; a run of size 0 if there are none. */
static struct shared_run island_in(const struct finder *finder, const struct difference *one)
{
    uint8_t buffers[2][WIDEST_SPLIT];
    struct bytes own = {buffers[0], (size_t)min_u64(size_of(one->own), WIDEST_SPLIT)};
    struct bytes lent = {buffers[1], (size_t)min_u64(size_of(one->lent), WIDEST_SPLIT)};
    struct island best = {.weight = LEAST_ISLAND - 1};

    store_fail(&finder->plan->store,
               dbmend_source_read(finder->own, one->own.start, buffers[0], own.size));
    store_fail(&finder->plan->store,
               dbmend_source_read(finder->lent, one->lent.start, buffers[1], lent.size));
    if (!plan_running(finder->plan))
        return best.run;
    find_island(own, lent, 0, &best);
    find_island(own, lent, (ptrdiff_t)lent.size - (ptrdiff_t)own.size, &best);
    /* If both have slipped, it lies at another shift, which takes more to believe. */
    best.weight = (size_t)max_u64(best.weight, SHIFTED_ISLAND);
    for (ptrdiff_t shift = -WIDEST_SLIP; shift <= WIDEST_SLIP; shift++)
        find_island(own, lent, shift, &best);
    return (struct shared_run){one->own.start + best.run.own, one->lent.start + best.run.lent,
                               best.run.size};
}

/* Where both are damaged, a few bytes that they share may lie between their accidents. Otherwise
 * the copy is sound up to its own damage, and from there on. */
static void add_in_parts(struct finder *finder, struct difference rest)
{
    const struct stretch_set *theirs = &finder->lender->damage;
    bool is_in_both = stretch_set_reach(&finder->damage, rest.own, MARGIN)
                      && stretch_set_reach(theirs, rest.lent, MARGIN);
    struct shared_run island = is_in_both ? island_in(finder, &rest) : (struct shared_run){0};

    if (island.size) {
        split(finder, &rest, island);
    } else if (is_in_both
               && (size_of(rest.own) == size_of(rest.lent) || rest.own.end == finder->own->size)) {
        uint64_t shift = rest.own.start - rest.lent.start;
        uint64_t end = min_u64(rest.lent.end, rest.own.end - shift);

        rest.is_part = stretch_set_overlap(theirs, rest.lent) > 0
                       && stretch_set_overlap(theirs, rest.lent) < size_of(rest.lent);

        for (size_t i = stretch_set_find(theirs, rest.lent.start);
             i < theirs->count && theirs->list[i].start < end; i++) {
            uint64_t edges[] = {max_u64(theirs->list[i].start, rest.lent.start),
                                min_u64(theirs->list[i].end, end)};

            for (size_t j = 0; j < COUNT_OF(edges); j++)
                split(finder, &rest, (struct shared_run){edges[j] + shift, edges[j], 0});
        }
    }
    add(finder, rest);
}

static uint64_t agreement_in(struct finder *finder, struct shared_run run)
{
    struct stretch body = {max_u64(run.lent, finder->lender->header_size), run.lent + run.size};

    if (body.start >= body.end)
        return 0;

    /* A long run may start with the empty slots of a table, or end in them. */
    uint64_t edge = min_u64(size_of(body) / 2, WIDEST_ANCHOR);
    struct store *store = &finder->plan->store;

    return nonzero_in(store, finder->lent, (struct stretch){body.start, body.start + edge})
           + nonzero_in(store, finder->lent, (struct stretch){body.end - edge, body.end})
           + (size_of(body) - 2 * edge) / 2;
}

/* Bytes that were never read agree with nothing, whatever they hold. */
static void add_around(struct finder *finder, struct difference *open, struct shared_run run,
                       const struct stretch_set *unread)
{
    uint64_t shift = run.lent - run.own;
    uint64_t end = run.own + run.size;
    size_t next = stretch_set_find(unread, run.own);

    for (uint64_t at = run.own; at < end; next++) {
        struct stretch hole =
            next < unread->count ? unread->list[next] : (struct stretch){end, end};
        uint64_t until = min_u64(max_u64(hole.start, at), end);

        if (until > at) {
            uint64_t agreement =
                agreement_in(finder, (struct shared_run){at, at + shift, until - at});

            open->own.end = at;
            open->lent.end = at + shift;
            open->agreement += agreement;
            add_in_parts(finder, *open);
            finder->shared += until - at;
            finder->agreement += agreement;
            *open = (struct difference){
                {until, until}, {until + shift, until + shift}, .agreement = agreement};
        }
        at = max_u64(until, hole.end);
    }
}

/* The share of a stretch that is damaged, in thousandths; -1 if no damage touches it. */
static int64_t damaged_share(const struct stretch_set *damage, struct stretch stretch)
{
    if (!stretch_set_reach(damage, stretch, 0))
        return -1;
    return size_of(stretch)
               ? (int64_t)(WHOLLY * stretch_set_overlap(damage, stretch) / size_of(stretch))
               : WHOLLY;
}

/* Whether one accident may have made the file's bytes out of the copy's. If it takes two, the copy
 * is more likely of another age, and may hold what was removed on purpose. */
static bool is_one_accident(const struct finder *finder, const struct difference *one,
                            uint64_t sound)
{
    bool is_at_edge = !one->own.start || one->own.end + ENDING >= finder->own->size;

    if (size_of(one->own) == size_of(one->lent))
        return sound <= one->agreement;
    if (!size_of(one->own) || !size_of(one->lent))
        return sound <= MARGIN;
    return is_at_edge && sound <= ENDING;
}

static bool shares_damage(const struct finder *finder, const struct difference *a,
                          const struct difference *b)
{
    struct stretch between = {a->own.end, b->own.start};

    return stretch_set_overlap(&finder->damage, between) == size_of(between);
}

static void judge(struct finder *finder, size_t which)
{
    struct difference *one = &finder->found.list[which];
    int64_t own = damaged_share(&finder->damage, one->own);
    int64_t lent = damaged_share(&finder->lender->damage, one->lent);
    uint64_t sound = min_u64(size_of(one->own) - stretch_set_overlap(&finder->damage, one->own),
                             one->own_nonzero);
    /* Noise may have hit the records on either side, and left them well-formed. */
    bool is_inside = sound <= (size_of(one->own) == size_of(one->lent) ? NEIGHBOURS : ENDING);
    /* Records that were removed on purpose may lie right next to the one that was hit. */
    bool may_be_edit =
        size_of(one->own) != size_of(one->lent)
        && ((which && shares_damage(finder, one - 1, one))
            || (which + 1 < finder->found.count && shares_damage(finder, one, one + 1)));

    one->is_explained = own >= 0 || lent >= 0;
    one->is_anchored = one->agreement >= LEAST_AGREEMENT;
    if (!one->is_anchored || !is_one_accident(finder, one, sound)
        || !stretch_set_reach(&finder->damage, one->own, MARGIN))
        return;
    /* Where both are damaged, zeros would hide that. */
    one->is_lent =
        (own > lent || (own == lent && own >= 0 && !one->own_nonzero)) && is_inside && !may_be_edit;
    one->is_open = !one->is_part && (!one->is_lent || lent >= 0);
}

static bool is_same_database(const struct finder *finder)
{
    uint64_t usual_record = finder->lent->size / (finder->lender->records + 1) + 1;
    uint64_t edits = 0;
    uint64_t replaced = 0;

    for (size_t i = 0; i < finder->found.count; i++) {
        const struct difference *one = &finder->found.list[i];

        edits += !one->is_explained;
        replaced += one->is_explained ? 0 : min_u64(one->own_nonzero, one->lent_nonzero);
    }
    return replaced <= finder->agreement
           && edits <= 1 + finder->shared / (RECORDS_PER_EDIT * usual_record);
}

static void list_differences(struct finder *finder, const struct stretch_set *unread)
{
    struct alignment alignment = align(&finder->plan->store, finder->own, finder->lent);
    struct difference open = {0};

    for (size_t i = 0; i < alignment.count; i++)
        add_around(finder, &open, alignment.runs[i], unread);
    open.own.end = finder->own->size;
    open.lent.end = finder->lent->size;
    add_in_parts(finder, open);
    free(alignment.runs);
}

struct differences find_differences(dbmend_plan *plan, const struct lender *lender,
                                    const struct stretch_set *damage)
{
    struct cache caches[2];
    struct finder finder = {plan, lender, cache_open(&caches[0], plan_top(plan)),
                            cache_open(&caches[1], lender->bytes), .damage = plan_unread(plan)};
    struct stretch_set unread = plan_unread(plan);

    for (size_t i = 0; damage && i < damage->count; i++)
        stretch_set_add(&finder.damage, damage->list[i]);
    stretch_set_sort(&finder.damage);
    list_differences(&finder, &unread);
    /* Then its header is gone, or all behind that. */
    for (size_t i = 0; !damage && i < finder.found.count; i++) {
        struct stretch own = finder.found.list[i].own;

        if (own.start < lender->header_size || own.end + ENDING >= plan_top(plan)->size)
            stretch_set_add(&finder.damage, own);
    }
    stretch_set_sort(&finder.damage);
    if (finder.found.count)
        find_splices(lender, &finder.found, &finder.damage);
    for (size_t i = 0; i < finder.found.count; i++)
        judge(&finder, i);

    bool is_placed = is_same_database(&finder);

    for (size_t i = 0; i < finder.found.count && !is_placed; i++)
        finder.found.list[i].is_anchored = finder.found.list[i].is_lent =
            finder.found.list[i].is_open = false;
    stretch_set_free(&finder.damage);
    stretch_set_free(&unread);
    return finder.found;
}
