/* The stories in which a stretch is there twice, or a block is in the wrong place. */
#include "repair/duplicates/duplicates.h"

#include "repair/duplicates/moved_blocks.h"
#include "repair/encoding/conversions.h"
#include "repair/search/story.h"
#include "repair/steps/steps.h"

/* Dearer than any story, so that it is taken only if no record survives without the blocks. */
#define UNEXPLAINED_BLOCK (IMPOSSIBLE / 16)

enum {
    MOST_REPEATS = 3
};

/* How well the records of a story join up. */
struct joins {
    struct yield yield;
    uint64_t sound_bytes;
    bool is_proven;
};

/* `size` is that of the bytes from which the story on the plan was told. */
static struct joins joins_of(const dbmend_plan *plan, uint64_t size)
{
    return (struct joins){plan_yield(plan), size - min_u64(size, plan->seams.bytes),
                          plan->depth && plan->layers[plan->depth - 1]->backing == CHECKSUMMED};
}

/* Tells the file without the repeat. Returns whether that bears it out. */
static bool tell_without(dbmend_plan *plan, struct repeat repeat, struct joins before)
{
    remove_repeat(plan, repeat);

    uint64_t size = plan_top(plan)->size;

    tell_database(plan, NULL, 0);
    plan->suspect_count = 0;

    struct joins now = joins_of(plan, size);

    if (before.is_proven || now.is_proven)
        return now.is_proven;
    return !repeat.seams_owed || now.sound_bytes >= before.sound_bytes
           || now.yield.trusted > before.yield.trusted
           || (repeat.is_exact && now.yield.kept >= before.yield.kept
               && now.yield.breaks <= before.yield.breaks)
           || now.yield.breaks + plan->seams.has_wrong_size + repeat.seams_owed
                  <= before.yield.breaks;
}

/* Returns the best of the repeats; NULL if none beats the story so far. Each story pays for the
 * likeness that it leaves to chance. */
static const struct repeat *enter_repeats(struct choice *choice,
                                          const struct duplicates *duplicates, struct joins before)
{
    dbmend_plan *plan = choice->plan;
    const struct repeat *best = NULL;

    /* A checksum that fits shows that the likeness is the file's own. */
    choice_surcharge(choice, before.is_proven ? 0 : duplicates->if_chance);
    for (const struct repeat *one = duplicates->repeats;
         one < duplicates->repeats + duplicates->repeat_count; one++) {
        /* Blocks are settled in the last round. */
        if (one->as_block < IMPOSSIBLE && best && best->as_block == IMPOSSIBLE)
            break;
        plan->price += duplicates->if_chance - one->if_chance;
        if (!tell_without(plan, *one, before))
            choice_withdraw(choice);
        /* With another repeat still in it, the right story too may have been given up. */
        else if (choice_enter(choice) || (choice_has_lost(choice) && !best && !one->is_guess))
            best = one;
    }
    return best;
}

/* Returns whether the story with the blocks set aside is the best. One that keeps them cannot
 * explain them, unless it takes them for a repeat. */
static bool enter_blocks(struct choice *choice, const struct duplicates *duplicates,
                         const struct repeat *rival)
{
    if (!duplicates->block_count || (rival && rival->as_block == IMPOSSIBLE))
        return false;
    if (rival)
        choice->plan->price += duplicates->if_chance - rival->if_chance + rival->as_block;
    else
        choice_surcharge(choice, UNEXPLAINED_BLOCK);
    tell_database(choice->plan, duplicates->blocks, duplicates->block_count);
    return choice_enter(choice);
}

/* Damage may hide the seam of a repeat that has stayed, and blocks that have changed places may
 * meet without one. Then the first story is told again, with doubts about those records. */
static void enter_suspects(struct choice *choice, const struct duplicates *duplicates,
                           const struct seams *seams)
{
    dbmend_plan *plan = choice->plan;
    size_t known = plan->suspect_count;

    if (duplicates->repeat_count)
        suspect_repeats(plan, duplicates);
    else if (choice->best.states.totals[DBMEND_DOUBTFUL])
        suspect_other_edges(plan, seams);
    if (plan->suspect_count == known)
        return;
    choice_forget(choice);
    tell_database(plan, NULL, 0);
    (void)choice_enter(choice);
}

/* The story of the bytes as they stand shows the seams, at which a stretch may be there twice.
 * Returns true if it has only removed a repeat, since seams or a surplus are left to look at. */
static bool weigh_duplicates(dbmend_plan *plan, bool may_go_on)
{
    struct choice choice;
    struct duplicates duplicates = {0};
    uint64_t size = plan_top(plan)->size;

    choice_open(&choice, plan);
    tell_database(plan, NULL, 0);

    struct seams seams = plan->seams;
    /* A story that was given up half way sets no standard. */
    struct joins joins = plan->price > plan->price_limit ? (struct joins){0} : joins_of(plan, size);

    (void)choice_enter(&choice);
    if (plan_running(plan))
        find_duplicates(plan, &seams, &duplicates);

    const struct repeat *repeat = enter_repeats(&choice, &duplicates, joins);

    if (joins.is_proven)
        duplicates.block_count = 0;
    else if (!repeat && !duplicates.block_count)
        enter_suspects(&choice, &duplicates, &seams);

    bool goes_on = !enter_blocks(&choice, &duplicates, repeat) && repeat && may_go_on
                   && (choice.best.seams.count || choice.best.seams.surplus[0]);

    if (goes_on)
        choice_forget(&choice);
    choice_close(&choice);
    if (goes_on)
        remove_repeat(plan, *repeat);
    return goes_on;
}

void choose_duplicates(dbmend_plan *plan)
{
    remove_leading_bytes(plan);
    for (int round = 1; plan_running(plan) && weigh_duplicates(plan, round < MOST_REPEATS);)
        round++;
    plan->suspect_count = 0;
}
