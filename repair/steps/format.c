/* Which format the input has, if need be with a conversion undone. */
#include "repair/encoding/conversions.h"
#include "repair/search/story.h"
#include "repair/steps/steps.h"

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

void settle_format(dbmend_plan *plan)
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
