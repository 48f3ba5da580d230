#include "repair/loans/splices.h"

#include "repair/plan/compare.h"

struct splicer {
    struct stretch_set starts; /* in the copy: all the places where each drop may have begun */
    struct stretch_set inside; /* those of them that have no edge of a record */
};

static bool is_drop(const struct lender *lender, const struct difference *one)
{
    return !size_of(one->own) && !stretch_set_reach(&lender->damage, one->lent, 0);
}

/* Dropping "ab" from "aba" leaves what dropping "ba" does. */
static struct stretch starts_of(struct store *store, const struct lender *lender,
                                struct stretch dropped)
{
    struct place_in_source start = {lender->bytes, dropped.start};
    struct place_in_source end = {lender->bytes, dropped.end};

    return (struct stretch){dropped.start - equal_before(store, start, end, size_of(dropped)),
                            dropped.start + equal_behind(store, start, end)};
}

static bool note_record(void *context, const dbmend_record *record)
{
    struct splicer *splicer = context;
    const struct stretch_set *starts = &splicer->starts;

    for (size_t i = stretch_set_find(starts, record->offset);
         i < starts->count && starts->list[i].end < record->offset + record->length; i++)
        if (starts->list[i].start > record->offset && !record->is_header)
            stretch_set_add(&splicer->inside, starts->list[i]);
    return true;
}

void find_splices(const struct lender *lender, const struct differences *differences,
                  struct stretch_set *damage)
{
    struct store *store = damage->store;
    struct splicer splicer = {{.store = store}, {.store = store}};
    const struct difference *end = differences->list + differences->count;
    dbmend_options options = lender->plan->options;
    struct summary summary;

    for (const struct difference *one = differences->list; one < end; one++)
        if (is_drop(lender, one) && !stretch_set_reach(damage, one->own, 0))
            stretch_set_add(&splicer.starts, starts_of(store, lender, one->lent));
    stretch_set_sort(&splicer.starts);
    dbmend_options_on_record(&options, note_record, &splicer);
    if (splicer.starts.count)
        store_fail(store, decode(lender->bytes, &options, NULL, &summary));
    stretch_set_sort(&splicer.inside);
    for (const struct difference *one = differences->list; one < end; one++)
        if (is_drop(lender, one)
            && stretch_set_reach(&splicer.inside,
                                 (struct stretch){one->lent.start, one->lent.start}, 0))
            stretch_set_add(damage, one->own);
    stretch_set_sort(damage);
    stretch_set_free(&splicer.starts);
    stretch_set_free(&splicer.inside);
}
