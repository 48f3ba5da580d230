/* The stories in which a program took the file for text. */
#include "repair/encoding/conversions.h"

#include "repair/search/story.h"
#include "repair/steps/steps.h"

/* What a story gains by each record that it keeps more than its rival, with no more breaks. */
#define KEPT_RECORD BITS(16)

enum {
    /* So many edits in sound records rule a conversion out, or one in so many. */
    TELLING_EDITS = 16,
    EDITS_PER_TELLING = 2
};

struct witness {
    struct edit_reader edits;
    uint64_t last_end;
    uint64_t in_last; /* edits in the last record, if that followed another or a header */
    uint64_t count;   /* of those in records that joined both their neighbours */
    uint64_t enough;
};

static bool count_witnesses(void *context, const dbmend_record *record)
{
    struct witness *witness = context;
    struct edit_reader *edits = &witness->edits;
    bool follows = record->offset == witness->last_end && !record->is_header;

    witness->count += follows ? witness->in_last : 0;
    witness->in_last = 0;
    witness->last_end = record->offset + record->length;
    for (; edits->has_edit && edits->edit.span.offset < witness->last_end; edit_reader_next(edits))
        witness->in_last += follows && edits->edit.span.offset >= record->offset;
    return witness->count < witness->enough;
}

/* A conversion makes a record longer than it says. So one that the top layer changes, and that was
 * sound as it stood, was not converted, unless it has also lost just as many bytes. */
static bool breaks_sound_records(dbmend_plan *plan)
{
    const struct layer *layer = plan->layers[plan->depth - 1];
    struct witness witness = {
        .last_end = NOWHERE,
        .enough = min_u64(TELLING_EDITS, 1 + layer->edits.count / EDITS_PER_TELLING)};
    dbmend_options options = plan->options;
    struct summary summary;

    edit_reader_open(&witness.edits, &layer->edits, 0);
    dbmend_options_on_record(&options, count_witnesses, &witness);

    dbmend_status status = decode(layer->below, &options, NULL, &summary);

    store_fail(&plan->store, status == DBMEND_STOPPED ? DBMEND_OK : status);
    store_fail(&plan->store, witness.edits.bytes.status);
    return witness.count >= witness.enough;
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
    if (!plan->options.format->syntax || count_joins(plan) > joins || !breaks_sound_records(plan))
        return true;
    choice_withdraw(&choice);
    *if_chance = 0;
    return false;
}

/* A long gap is cheap, since it may be one record. So the records that a story has fewer count
 * against it, up to a bit for each byte in gaps. */
static cost price_of_fewer_records(struct yield story, struct yield rival, uint64_t gap_bytes)
{
    int64_t fewer = (int64_t)(rival.kept - rival.breaks) - (int64_t)(story.kept - story.breaks);

    return story.kept < rival.kept && story.trusted <= rival.trusted
               ? cheaper(KEPT_RECORD * dearer(fewer, 0), BITS(gap_bytes))
               : 0;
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
        /* The other story may yet make up so much by the records that it keeps. */
        plan->price_limit =
            cheaper(choice.price_limit, plan->price_limit + BITS(choice.best.seams.bytes));
    }
    plan->price += if_chance;
    next_step(plan);

    struct yield undone = yield_of(&choice.best.states, &choice.best.seams);
    struct yield as_it_is = plan_yield(plan);
    uint64_t gap_bytes = choice.best.seams.bytes + plan->seams.bytes;

    if (choice.best.price < IMPOSSIBLE && plan_running(plan)) {
        choice_surcharge(&choice, price_of_fewer_records(undone, as_it_is, gap_bytes));
        plan->price += price_of_fewer_records(as_it_is, undone, gap_bytes);
    }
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
