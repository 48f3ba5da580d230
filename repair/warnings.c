#include "repair/warnings.h"

struct curer {
    dbmend_plan *plan;
    struct layer *layer;
    struct states states; /* of the records that stay */
    uint64_t passed;      /* records of the top that are accounted for there */
};

static void pass_records(struct curer *curer, uint64_t end, dbmend_state least)
{
    if (end > curer->passed)
        states_copy(&curer->states, &curer->plan->states, curer->passed, end - curer->passed,
                    least);
    curer->passed = max_u64(curer->passed, end);
}

/* Entries in bytes that are removed, or a whole database, are data even if no reader sees them. */
static bool holds_database(dbmend_plan *plan, const struct cure *cure)
{
    uint8_t head[96];
    struct window window;

    plan_open_window(plan, &window);
    window_seek(&window, cure->offset);

    uint64_t start = window_skip_zeros(&window, cure->offset, 0);

    plan_close_window(plan, &window);
    plan_read(plan, start, head, sizeof head);
    return start < cure->offset + cure->remove
           && plan->options.format->recognise((struct bytes){head, sizeof head})
                  == MAGIC_AND_HEADER;
}

static void cure_warning(void *context, const struct decoder *decoder, const struct fault *fault)
{
    struct curer *curer = context;
    const struct cure *cure = &fault->cure;
    uint64_t record = decoder->summary.report.records;
    bool touches_record =
        cure->effect == CURE_CHANGES_RECORD || cure->effect == CURE_REMOVES_RECORD;

    if (!cure->wording || cure->offset < layer_frontier(curer->layer)
        || (touches_record && !curer->plan->options.strict))
        return;

    struct fix fix = {.wording = cure->wording,
                      .cause = fault->code,
                      .numbers = {cure->remove},
                      .is_guess = cure->effect == CURE_GUESSES,
                      .offset = cure->offset};

    if (touches_record)
        pass_records(curer, record, DBMEND_INTACT);
    if (cure->effect == CURE_CHANGES_RECORD)
        pass_records(curer, record + 1, DBMEND_MENDED);
    if (cure->effect == CURE_REMOVES_RECORD) {
        curer->passed = record + 1;
        fix.lost = 1;
        fix.record = curer->states.last.end;
        fix.name = fault->name;
    }
    if (cure->effect == CURE_REMOVES_RECORD || cure->effect == CURE_REMOVES_JUNK) {
        fix.set_aside = cure->remove;
        fix.loses_data = fix.lost || holds_database(curer->plan, cure);
    }
    layer_fix(curer->layer, fix);
    layer_replace(curer->layer, cure->offset, cure->remove, bytes_of(&cure->insert));
}

void cure_warnings(dbmend_plan *plan)
{
    struct curer curer = {plan, plan_begin(plan), states_in(&plan->store), 0};
    dbmend_options options = plan->options;
    struct summary summary;

    if (!curer.layer)
        return;
    options.strict = true;
    store_fail(&plan->store,
               decode(plan_top(plan), &options,
                      &(struct observer){.fault = cure_warning, .context = &curer}, &summary));
    pass_records(&curer, summary.report.records, DBMEND_INTACT);
    states_replace(&plan->states, &curer.states);
    (void)plan_push(plan, curer.layer);
}
