/* The file's own checksum can tell which of a copy's differences are right, even where no entry
 * shows the damage. The copy's checksum tells nothing: it fits the copy, of whatever age. */
#include "repair/nabladb/nabladb.h"

static bool touches_seal(const struct difference *one)
{
    return one->own.start < NABLADB_HEADER && one->own.end > NABLADB_SIZE_AT;
}

static bool is_inside_seal(const struct difference *one)
{
    return touches_seal(one) && one->own.start >= NABLADB_SIZE_AT && one->own.end <= NABLADB_HEADER;
}

/* Whether one stretch that is lent takes the seal with it, or two meet in the seal. */
static bool is_seal_gone(const struct differences *differences)
{
    bool is_lent_before = false;
    bool is_lent_behind = false;

    for (size_t i = 0; i < differences->count; i++) {
        const struct difference *one = &differences->list[i];

        if (one->is_lent && touches_seal(one) && !is_inside_seal(one))
            return true;
        is_lent_before |= one->is_lent && one->own.end == NABLADB_SIZE_AT;
        is_lent_behind |= one->is_lent && one->own.start == NABLADB_HEADER;
    }
    return is_lent_before && is_lent_behind;
}

void nabladb_judge_differences(dbmend_plan *plan, const struct lender *lender,
                               struct differences *differences)
{
    bool differs_elsewhere = false;

    (void)plan;
    if (is_seal_gone(differences)) {
        for (size_t i = 0; i < differences->count; i++)
            differences->list[i].is_lent |= is_inside_seal(&differences->list[i]);
        return;
    }
    for (size_t i = 0; i < differences->count; i++) {
        const struct difference *one = &differences->list[i];

        differs_elsewhere |= !is_inside_seal(one)
                             && (one->is_lent || !stretch_set_reach(&lender->damage, one->lent, 0));
    }
    for (size_t i = 0; i < differences->count; i++) {
        struct difference *one = &differences->list[i];

        one->is_lent &= !touches_seal(one) || !differs_elsewhere;
        one->is_open = !touches_seal(one) && (one->is_open || !one->is_lent);
    }
}
