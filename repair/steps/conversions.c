/* The stories in which a program took the file for text. */
#include "repair/encoding/conversions.h"

#include "repair/search/story.h"
#include "repair/steps/steps.h"

enum {
    CHANCE_RECORDS = 8
};

static bool keeps_more(struct yield story, struct yield rival)
{
    return story.kept > rival.kept && story.trusted >= rival.trusted
           && story.breaks <= rival.breaks;
}

enum prospect {
    NOT_CONVERTED,
    BREAKS_RECORDS,
    LOOKS_CONVERTED
};

/* Leaves the conversion undone on the plan, unless it cannot have happened: a record that one has
 * changed is sound only by chance. */
static enum prospect try_undoing(dbmend_plan *plan, undo_fn *undo, cost *if_chance)
{
    uint64_t records = plan_check(plan)->report.records;
    struct choice choice;

    choice_open(&choice, plan);
    if (!undo(plan, if_chance))
        return NOT_CONVERTED;
    /* A table's slots are counted by its index, and so say nothing here. */
    if (!plan->options.format->syntax || plan_check(plan)->report.records >= records)
        return LOOKS_CONVERTED;
    /* A check that stops at a declared end may miss records that are sound. */
    if (plan_check(plan)->data_end || plan_check(plan)->report.records + CHANCE_RECORDS >= records)
        return BREAKS_RECORDS;
    choice_withdraw(&choice);
    *if_chance = 0;
    return NOT_CONVERTED;
}

/* The conversion undone is told first: if it is right, the other story is soon given up. */
static void choose_conversion(dbmend_plan *plan, undo_fn *undo, void (*next_step)(dbmend_plan *))
{
    struct choice choice;
    cost if_chance = 0;

    choice_open(&choice, plan);

    enum prospect prospect = try_undoing(plan, undo, &if_chance);

    if (prospect != NOT_CONVERTED)
        next_step(plan);
    /* Then its rival is told to the end, whatever the price. */
    if (prospect == BREAKS_RECORDS)
        choice_set_aside(&choice);
    else if (prospect == LOOKS_CONVERTED)
        (void)choice_enter(&choice);
    plan->price += if_chance;
    next_step(plan);

    struct yield undone = yield_of(&choice.best.states, &choice.best.seams);
    struct yield as_it_is = plan_yield(plan);
    bool has_both = choice.best.price < IMPOSSIBLE && plan_running(plan);

    /* What a long gap costs turns on how its first bytes happen to read. So more records with no
     * more breaks outweigh a price; a conversion has to take a break away too. */
    if (has_both && keeps_more(as_it_is, undone))
        choice_surcharge(&choice, dearer(0, plan->price - choice.best.price) + BITS(1));
    if (has_both && keeps_more(undone, as_it_is) && undone.breaks < as_it_is.breaks)
        choice_withdraw(&choice);
    else
        (void)choice_enter(&choice);
    choice_close(&choice);
}

static void choose_line_ends(dbmend_plan *plan)
{
    choose_conversion(plan, undo_line_ends, choose_duplicates);
}

/* A CRLF is often chance, which shows only where its record is sound but for it. */
void choose_conversions(dbmend_plan *plan)
{
    choose_conversion(plan, undo_utf8, choose_line_ends);
}

bool looks_converted(dbmend_plan *plan)
{
    struct choice choice;

    choice_open(&choice, plan);

    bool is_undone = try_undoing(plan, undo_line_ends, &(cost){0}) != NOT_CONVERTED
                     || try_undoing(plan, undo_utf8, &(cost){0}) != NOT_CONVERTED;

    choice_withdraw(&choice);
    return is_undone;
}
