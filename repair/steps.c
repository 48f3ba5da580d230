/* The steps of a repair. Each tells a few stories, runs the later steps on every one of them, and
 * keeps the cheapest; so a later step can overrule an earlier one. */
#include "repair/steps.h"

#include <stdlib.h>

#include "repair/encoding/conversions.h"
#include "repair/encoding/duplicates.h"
#include "repair/encoding/moved_blocks.h"
#include "repair/loans/loans.h"
#include "repair/repairer.h"
#include "repair/search/story.h"

enum {
    /* Cures that overlap take a round each. */
    TIDY_ROUNDS = 3,
    MOST_REPEATS = 3
};

#define ADDRESS_OF_REPAIRER(name) &name##_repairer,
static const struct repairer *const repairers[] = {FOR_EACH_FORMAT(ADDRESS_OF_REPAIRER)};
#undef ADDRESS_OF_REPAIRER

static const struct repairer *repairer_of(const dbmend_plan *plan)
{
    size_t i = 0;

    while (i + 1 < COUNT_OF(repairers) && format_at(i) != plan->options.format)
        i++;
    return repairers[i];
}

/* A file that needs a reference may have nothing else left to show its format. */
static void take_hint_from_reference(dbmend_plan *plan)
{
    dbmend_options *options = &plan->options;

    for (size_t i = 0; i < COUNT_OF(repairers); i++)
        if (repairers[i]->accepts_reference && repairers[i]->accepts_reference(plan)) {
            if (!options->named_format && !options->known_only)
                options->named_format = format_at(i);
            return;
        }
    store_fail(&plan->store, DBMEND_BAD_REFERENCE);
}

void check_input(dbmend_plan *plan)
{
    dbmend_options *options = &plan->options;
    struct summary *summary = &plan->input_summary;

    if (options->reference)
        take_hint_from_reference(plan);
    if (plan_running(plan))
        store_fail(&plan->store, decode(plan->input, options, NULL, summary));
    summary->report.dialect = summary->dialect;
    plan->outcome.input = &summary->report;
    options->on_finding = NULL;
    options->on_record = NULL;
    options->on_field = NULL;
    plan->unread = options->unread;
    plan->unread_count = options->unread_count;
    options->unread_count = 0;
}

static const struct format *format_without(dbmend_plan *plan, undo_fn *undo)
{
    struct choice choice;

    choice_open(&choice, plan);

    const struct format *format = undo(plan, &(cost){0}) ? plan_check(plan)->format : NULL;

    choice_withdraw(&choice);
    return format;
}

/* Read as bytes, UTF-16 shows no format, or by chance a part of a magic. So no search is needed to
 * tell that story from its rival. */
static void settle_utf16(dbmend_plan *plan)
{
    const struct summary *input = &plan->input_summary;
    bool has_header = input->format && !input->headless;
    size_t depth = plan->depth;

    if (input->report.skipped || (has_header && !input->seen[FILE_BAD_MAGIC]) || !undo_utf16(plan))
        return;

    const struct summary *undone = plan_check(plan);

    if (has_header ? undone->report.records <= input->report.records
                   : undone->headless && !undone->report.records && !input->seen[FILE_UTF16]
                         && !plan->options.reference)
        plan_unwind(plan, depth);
}

static void settle_format(dbmend_plan *plan)
{
    const struct summary *input = &plan->input_summary;

    settle_utf16(plan);

    const struct format *format = plan_check(plan)->format;

    /* Behind a damaged magic, the records may show the format only as they were before. */
    if (!format && !input->report.skipped)
        format = format_without(plan, undo_utf8);
    if (!format && !input->report.skipped)
        format = format_without(plan, undo_line_ends);
    if (!format && plan->lender_count)
        format = plan->lenders[0].plan->options.format;
    plan->options.format = format;
    plan->is_top_checked = false;
    if (!plan->options.format)
        plan_give_up(plan, input->report.skipped ? "the file was skipped"
                                                 : dbmend_code_at(input->first_error)->summary);
}

static uint64_t kept_records(const struct states *states)
{
    return states->last.end - states->totals[DBMEND_LOST];
}

/* The header, the body and the finish are the format's. `blocks` belong elsewhere in the file. */
static void tell_database(dbmend_plan *plan, const struct stretch *blocks, size_t block_count)
{
    const struct summary *found = plan_check(plan);
    bool loses_data = false;

    if ((!found->format && !plan->lender_count)
        || (found->seen[FILE_HEADER_CUT] && !found->report.records && plan_top(plan)->size < SECTOR
            && !plan->options.reference))
        plan_give_up(plan, found->format ? ENDS_IN_HEADER : BEYOND_REPAIR);
    plan->holes = plan_unread(plan);
    for (size_t i = 0; i < block_count; i++)
        stretch_set_add(&plan->holes, blocks[i]);
    stretch_set_sort(&plan->holes);
    if (plan_running(plan))
        repairer_of(plan)->repair(plan);
    stretch_set_free(&plan->holes);
    for (size_t i = 0; i < plan->depth; i++)
        loses_data |= plan->layers[i]->tally.loses_data && plan->layers[i]->backing != CHECKSUMMED;
    if (loses_data && plan_running(plan) && !kept_records(&plan->states))
        plan_give_up(plan, NO_RECORD_SURVIVES);
}

/* How well the records of a story join up. */
struct joins {
    uint64_t sound_bytes;
    uint64_t records;
    uint64_t breaks;
    bool is_proven;
};

/* `size` is that of the bytes from which the story on the plan was told. */
static struct joins joins_of(const dbmend_plan *plan, uint64_t size)
{
    return (struct joins){size - min_u64(size, plan->seams.bytes), kept_records(&plan->states),
                          plan->seams.places,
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
           || (repeat.is_exact && now.records >= before.records && now.breaks <= before.breaks)
           || now.breaks + plan->seams.has_wrong_size + repeat.seams_owed <= before.breaks;
}

/* Returns the best of the repeats; NULL if none beats the story so far. Each story pays for the
 * likeness that it leaves to chance. */
static const struct repeat *enter_repeats(struct choice *choice,
                                          const struct duplicates *duplicates, struct joins before)
{
    dbmend_plan *plan = choice->plan;
    const struct repeat *best = NULL;

    choice_surcharge(choice, duplicates->if_chance);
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
        choice_forget(choice);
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
        suspect_broken_repeats(plan, duplicates);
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

static void choose_duplicates(dbmend_plan *plan)
{
    remove_leading_bytes(plan);
    for (int round = 1; plan_running(plan) && weigh_duplicates(plan, round < MOST_REPEATS);)
        round++;
    plan->suspect_count = 0;
}

/* What a story has come to, whatever its price. */
struct yield {
    uint64_t kept;
    uint64_t trusted;
    uint64_t breaks;
};

static struct yield yield_of(const struct states *states, const struct seams *seams)
{
    return (struct yield){kept_records(states),
                          states->totals[DBMEND_INTACT] + states->totals[DBMEND_MENDED],
                          seams->places};
}

static bool keeps_more(struct yield story, struct yield rival)
{
    return story.kept > rival.kept && story.trusted >= rival.trusted
           && story.breaks <= rival.breaks;
}

/* A table's slots are counted by its index, and so say nothing here. */
static uint64_t sound_records(dbmend_plan *plan)
{
    return plan->options.format->syntax ? plan_check(plan)->report.records : 0;
}

/* The conversion undone is told first: if it is right, the other story is soon given up. */
static void choose_conversion(dbmend_plan *plan, undo_fn *undo, void (*next_step)(dbmend_plan *))
{
    struct choice choice;
    cost if_chance = 0;
    uint64_t sound = sound_records(plan);

    choice_open(&choice, plan);
    if (undo(plan, &if_chance)) {
        bool breaks_records = sound_records(plan) < sound;

        next_step(plan);
        /* Then its rival is told to the end, whatever the price. */
        if (breaks_records)
            choice_set_aside(&choice);
        else
            (void)choice_enter(&choice);
    }
    plan->price += if_chance;
    next_step(plan);

    struct yield undone = yield_of(&choice.best.states, &choice.best.seams);
    struct yield as_it_is = yield_of(&plan->states, &plan->seams);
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

static void choose_characters(dbmend_plan *plan)
{
    choose_conversion(plan, undo_utf8, choose_duplicates);
}

static void choose_line_ends(dbmend_plan *plan)
{
    choose_conversion(plan, undo_line_ends, choose_characters);
}

/* What the rest of the steps make of the top. */
struct forecast {
    struct choice choice; /* closing it puts that story on the plan */
    bool has_failed;
    bool is_sure;
    bool ends_early;
    cost price;
    uint64_t kept;
    uint64_t trusted;
    struct stretch_set damage; /* in the top */
};

static struct forecast forecast_for(dbmend_plan *plan)
{
    const uint64_t *totals = plan->states.totals;
    struct choice choice;

    choice_open(&choice, plan);
    choose_duplicates(plan);

    struct forecast forecast = {.choice = choice,
                                .has_failed = !plan_running(plan),
                                .price = plan->price,
                                .kept = kept_records(&plan->states),
                                .trusted = totals[DBMEND_INTACT] + totals[DBMEND_MENDED],
                                .damage = damage_below(plan, choice.depth)};

    forecast.is_sure = !forecast.has_failed && forecast.trusted == plan->states.last.end;
    for (size_t i = choice.depth; i < plan->depth; i++) {
        forecast.is_sure &= layer_is_sure(plan->layers[i]);
        forecast.ends_early |= plan->layers[i]->tally.ends_early;
    }
    choice_set_aside(&forecast.choice);
    return forecast;
}

static void drop_forecast(struct forecast *forecast)
{
    choice_forget(&forecast->choice);
    stretch_set_free(&forecast->damage);
}

static bool is_better(const struct forecast *with, const struct forecast *without, bool shrinks)
{
    if (with->has_failed || without->has_failed)
        return !with->has_failed;
    /* A file that is sure can only have been longer. */
    if (without->is_sure)
        return without->ends_early && with->kept > without->kept;
    if (with->kept < without->kept)
        return !shrinks && with->trusted > without->trusted;
    return with->price < without->price || with->trusted > without->trusted;
}

/* Leaves a layer of the copy's bytes on the plan, and its forecast in `best`, if the story with
 * them is the better one. */
static void weigh_loan(dbmend_plan *plan, const struct lender *lender, struct forecast *best)
{
    uint64_t size = plan_top(plan)->size;
    struct differences differences =
        find_differences(plan, lender, best->has_failed ? NULL : &best->damage);

    if (repairer_of(plan)->judge_differences)
        repairer_of(plan)->judge_differences(plan, lender, &differences);

    bool has_lent = lend_differences(plan, lender, &differences);

    free(differences.list);
    if (!has_lent)
        return;

    struct forecast with = forecast_for(plan);

    if (is_better(&with, best, plan_top(plan)->size < size)) {
        drop_forecast(best);
        *best = with;
    } else {
        drop_forecast(&with);
        layer_free(plan_pop(plan));
    }
}

static bool may_lend(const dbmend_plan *plan, const struct lender *lender)
{
    return plan_running(plan) && lender->plan->options.format == plan->options.format;
}

static bool looks_converted(dbmend_plan *plan)
{
    struct choice choice;

    choice_open(&choice, plan);

    bool is_undone = undo_line_ends(plan, &(cost){0}) || undo_utf8(plan, &(cost){0});

    choice_withdraw(&choice);
    return is_undone;
}

/* The conversions are settled without the copies, which could undo any wrong one again. */
static void choose_loans(dbmend_plan *plan)
{
    if (looks_converted(plan))
        choose_line_ends(plan);

    size_t depth = count_conversions(plan);
    bool is_contested = depth && plan->layers[depth - 1]->backing == CONTESTED;

    plan_unwind(plan, depth);
    states_free(&plan->states);
    plan->outcome.failure = NULL;
    plan->is_too_large = false;
    plan->seams = (struct seams){0};

    struct forecast best = forecast_for(plan);

    for (size_t i = 0; i < plan->lender_count; i++)
        if (may_lend(plan, &plan->lenders[i])
            && (plan_check(plan)->report.errors || plan->unread_count))
            weigh_loan(plan, &plan->lenders[i], &best);
    choice_close(&best.choice);
    stretch_set_free(&best.damage);
    if (is_contested)
        plan_doubt_all(plan);
}

static void clear_warnings(dbmend_plan *plan)
{
    for (int round = 0; plan_running(plan); round++) {
        const dbmend_report *report = &plan_check(plan)->report;

        if (!report->warnings && !report->errors)
            break;
        if (round == TIDY_ROUNDS || report->errors)
            plan_give_up(plan, "its warnings cannot be cleared; repair it without --strict");
        else
            repairer_of(plan)->tidy(plan);
    }
}

static void borrow_records(dbmend_plan *plan)
{
    for (size_t i = 0; i < plan->lender_count; i++)
        if (may_lend(plan, &plan->lenders[i]) && repairer_of(plan)->borrow_records)
            repairer_of(plan)->borrow_records(plan, &plan->lenders[i]);
}

bool may_need_copies(const dbmend_plan *plan)
{
    const struct summary *input = &plan->input_summary;

    for (size_t i = 0; i < COUNT_OF(repairers); i++)
        if (format_at(i) == input->format && repairers[i]->borrow_records)
            return true;
    return input->report.errors > 0;
}

void make_layers(dbmend_plan *plan)
{
    blank_unread_bytes(plan);
    settle_format(plan);
    if (plan_running(plan) && plan->input_summary.report.errors) {
        if (plan->lender_count)
            choose_loans(plan);
        else
            choose_line_ends(plan);
    } else {
        states_append(&plan->states, DBMEND_INTACT, plan->input_summary.report.records);
    }
    if (plan_check(plan)->report.errors && plan_running(plan))
        plan_give_up(plan, BEYOND_REPAIR);
    borrow_records(plan);
    if (plan->options.strict)
        clear_warnings(plan);
    mark_borrowed(plan);
}
