#include "repair/transit.h"

#include <inttypes.h>

enum {
    /* Other damage can add a few bare line feeds to a converted file. */
    CONVERTED_PER_BARE = 4,
    CRLF_BY_CHANCE = 2,
    BARE_BEFORE_GIVING_UP = 64
};

struct line_ends {
    uint64_t converted;
    uint64_t bare;
};

/* Counts the line feeds. With a layer, it also removes the carriage returns before them. */
static struct line_ends scan_line_ends(dbmend_plan *plan, struct layer *layer)
{
    struct line_ends count = {0};
    struct window window;

    plan_open_window(plan, &window);
    for (uint64_t at = 0; count.bare <= BARE_BEFORE_GIVING_UP + count.converted;) {
        window_release(&window, at);

        struct bytes view = window_view(&window, at, 2);

        if (view.size < 2)
            break;

        const uint8_t *feed = memchr(view.data + 1, '\n', view.size - 1);

        at += feed ? (size_t)(feed - view.data) : view.size - 1;
        if (!feed)
            continue;
        if (feed[-1] != '\r') {
            count.bare++;
            continue;
        }
        count.converted++;
        if (layer)
            layer_zero(layer, at - 1, 1, 0);
    }
    plan_close_window(plan, &window);
    return count;
}

static bool is_better(dbmend_plan *plan, struct line_ends count)
{
    const dbmend_report *now = &plan_check(plan)->report;
    const dbmend_report *before = &plan->input_summary.report;

    /* A damaged header can hide every record either way, which leaves the line ends to go by. */
    if (!plan->options.format->syntax && !now->records && !before->records && !count.bare)
        return !plan->input_summary.headless || count.converted > CRLF_BY_CHANCE;
    if (before->records && !now->records && plan->options.format->syntax)
        return false;
    return now->errors == 0 || now->records > before->records
           || (now->records == before->records && now->errors < before->errors);
}

static void undo_line_ends(dbmend_plan *plan)
{
    struct line_ends count = scan_line_ends(plan, NULL);
    const struct summary *input = &plan->input_summary;
    bool is_table = !plan->options.format->syntax;
    /* Conversion adds bytes, so it leaves a table neither at its right size nor short of it. */
    bool may_be_chance = is_table && input->report.records && input->data_end > plan->input->size
                         && count.converted <= CRLF_BY_CHANCE;
    struct fix fix = {.code = FILE_LINE_ENDS,
                      .confidence = count.bare || may_be_chance ? DBMEND_GUESSED : DBMEND_INFERRED};

    if (count.converted <= CONVERTED_PER_BARE * count.bare
        || (is_table && input->data_end == plan->input->size))
        return;

    struct layer *layer = plan_begin(plan);

    if (!layer)
        return;
    layer_fix(layer, fix, "turned %" PRIu64 " CRLF back into LF", count.converted);
    (void)scan_line_ends(plan, layer);
    if (plan_push(plan, layer) && !is_better(plan, count))
        plan_unwind(plan, 0);
}

static void remove_leading_bytes(dbmend_plan *plan)
{
    uint64_t start = plan_check(plan)->start;
    struct layer *layer = start ? plan_begin(plan) : NULL;
    struct fix fix = {
        .code = FILE_LEADING_BYTES, .confidence = DBMEND_INFERRED, .set_aside = start};

    if (!layer)
        return;
    layer_fix(layer, fix, "removed %" PRIu64 " byte%s in front of the magic", start,
              start == 1 ? "" : "s");
    layer_zero(layer, 0, start, 0);
    (void)plan_push(plan, layer);
}

void undo_transit(dbmend_plan *plan)
{
    undo_line_ends(plan);
    remove_leading_bytes(plan);
}

bool is_transit_doubtful(dbmend_plan *plan)
{
    return plan->depth && !plan->options.format->syntax && !plan->input_summary.start
           && plan->input->size - plan_top(plan)->size <= CRLF_BY_CHANCE
           && plan_check(plan)->report.errors && plan_running(plan);
}
