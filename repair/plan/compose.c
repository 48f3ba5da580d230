/* Both logs are swept along the text between them, which the lower makes and the upper edits. */
#include "repair/plan/compose.h"

#include "repair/plan/plan.h"

struct sweep {
    struct edit_reader lower;
    struct edit_reader upper;
    uint64_t to_input; /* added to an offset between the logs; it may wrap */
};

static struct stretch next_of_lower(const struct sweep *sweep)
{
    const struct edit *edit = &sweep->lower.edit;

    if (!sweep->lower.has_edit)
        return (struct stretch){NOWHERE, NOWHERE};
    return (struct stretch){edit->span.result_offset,
                            edit->span.result_offset + edit_result_size(edit)};
}

static struct stretch next_of_upper(const struct sweep *sweep)
{
    const dbmend_edit *span = &sweep->upper.edit.span;

    if (!sweep->upper.has_edit)
        return (struct stretch){NOWHERE, NOWHERE};
    return (struct stretch){span->offset, span->offset + span->remove};
}

static bool comes_first(struct stretch a, struct stretch b)
{
    return a.start != b.start ? a.start < b.start : a.end <= b.end;
}

/* Of two fixes that share an edit, the later step carries it. */
static uint64_t carrier(uint64_t first, uint64_t second)
{
    return second % MOST_LAYERS > first % MOST_LAYERS ? second : first;
}

/* Takes the next edit, and all that overlap it, as one. */
static struct edit take_cluster(struct sweep *sweep)
{
    struct edit cluster = {.origin = FROM_RESULT};
    uint64_t start = min_u64(next_of_lower(sweep).start, next_of_upper(sweep).start);
    uint64_t end = start;
    uint64_t growth = 0;

    cluster.span.offset = start + sweep->to_input;
    for (bool is_first = true;; is_first = false) {
        bool is_lower = comes_first(next_of_lower(sweep), next_of_upper(sweep));
        struct stretch next = is_lower ? next_of_lower(sweep) : next_of_upper(sweep);
        struct edit_reader *reader = is_lower ? &sweep->lower : &sweep->upper;
        uint64_t change = edit_result_size(&reader->edit) - reader->edit.span.remove;

        if (!is_first && next.start >= end)
            break;
        end = max_u64(end, next.end);
        if (is_lower)
            sweep->to_input -= change;
        else
            growth += change;
        cluster.fix = is_first ? reader->edit.fix : carrier(cluster.fix, reader->edit.fix);
        cluster.span.zeros = is_first ? reader->edit.span.zeros : 0;
        edit_reader_next(reader);
    }
    cluster.span.remove = end + sweep->to_input - cluster.span.offset;
    cluster.span.insert = end - start + growth - cluster.span.zeros;
    return cluster;
}

void compose_edits(const struct edit_log *lower, const struct edit_log *upper, struct edit_log *out)
{
    struct sweep sweep = {0};
    struct edit held = {0};
    bool is_holding = false;

    edit_reader_open(&sweep.lower, lower, 0);
    edit_reader_open(&sweep.upper, upper, 0);
    while (sweep.lower.has_edit || sweep.upper.has_edit) {
        struct edit next = take_cluster(&sweep);

        if (is_holding && next.span.offset == held.span.offset) {
            next.span.insert += edit_result_size(&held);
            next.fix = carrier(held.fix, next.fix);
        } else if (is_holding) {
            edit_log_append(out, &held, NULL);
        }
        held = next;
        is_holding = next.span.remove || edit_result_size(&next);
    }
    if (is_holding)
        edit_log_append(out, &held, NULL);
    store_fail(out->spool.store, sweep.lower.bytes.status);
    store_fail(out->spool.store, sweep.upper.bytes.status);
}
