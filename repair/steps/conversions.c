/* The stories in which a program took the file for text. */
#include "repair/encoding/conversions.h"

#include "repair/search/story.h"
#include "repair/steps/steps.h"

struct witness {
    struct edit_reader edits;
    uint64_t changed_end; /* of the last record, if the edits change it; or NOWHERE */
    bool is_found;
};

static bool find_witness(void *context, const dbmend_record *record)
{
    struct witness *witness = context;
    struct edit_reader *edits = &witness->edits;
    uint64_t end = record->offset + record->length;

    if (record->is_header)
        return true;
    witness->is_found = record->offset == witness->changed_end;
    while (edits->has_edit && edits->edit.span.offset < record->offset)
        edit_reader_next(edits);
    witness->changed_end = edits->has_edit && edits->edit.span.offset < end ? end : NOWHERE;
    return !witness->is_found;
}

/* A conversion makes a record longer than it says. So one that the top layer changes, and that the
 * next one followed as it stood, was not converted. */
static bool breaks_sound_record(dbmend_plan *plan)
{
    const struct layer *layer = plan->layers[plan->depth - 1];
    struct witness witness = {.changed_end = NOWHERE};
    dbmend_options options = plan->options;
    struct summary summary;

    edit_reader_open(&witness.edits, &layer->edits, 0);
    dbmend_options_on_record(&options, find_witness, &witness);

    dbmend_status status = decode(layer->below, &options, NULL, &summary);

    store_fail(&plan->store, status == DBMEND_STOPPED ? DBMEND_OK : status);
    store_fail(&plan->store, witness.edits.bytes.status);
    return witness.is_found;
}

/* About how many records a check of the top finds that another follows. */
static int64_t count_joins(dbmend_plan *plan)
{
    const dbmend_report *report = &plan_check(plan)->report;

    return (int64_t)report->records - (int64_t)report->errors;
}

/* Leaves the conversion undone on the plan, unless it cannot have happened. */
static bool try_undoing(dbmend_plan *plan, undo_fn *undo, cost *if_chance)
{
    int64_t joins = count_joins(plan);
    struct choice choice;

    choice_open(&choice, plan);
    if (!undo(plan, if_chance))
        return false;
    /* A table's slots are counted by its index, and so say nothing here. */
    if (!plan->options.format->syntax || count_joins(plan) > joins || !breaks_sound_record(plan))
        return true;
    choice_withdraw(&choice);
    *if_chance = 0;
    return false;
}

static bool keeps_more(struct yield story, struct yield rival)
{
    return story.kept > rival.kept && story.trusted >= rival.trusted
           && story.breaks <= rival.breaks;
}

/* The conversion undone is told first: if it is right, the other story is soon given up. */
static void choose_conversion(dbmend_plan *plan, undo_fn *undo, void (*next_step)(dbmend_plan *))
{
    struct choice choice;
    cost if_chance = 0;

    choice_open(&choice, plan);
    if (try_undoing(plan, undo, &if_chance)) {
        next_step(plan);
        (void)choice_enter(&choice);
    }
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

    bool is_undone =
        try_undoing(plan, undo_line_ends, &(cost){0}) || try_undoing(plan, undo_utf8, &(cost){0});

    choice_withdraw(&choice);
    return is_undone;
}
