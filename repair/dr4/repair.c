/* What a row holds, and what the bytes around a fix say of the rows near it. */
#include "repair/dr4/dialects.h"
#include "repair/repairer.h"
#include "repair/warnings.h"

enum {
    COLUMNS = 16,
    LENGTHS = 0,
    VALUE_SIZES,
    MARKS, /* by their column */
    STRINGS = MARKS + COLUMNS,
    VALUES = STRINGS + TEXT_CONTEXTS, /* by their mark */
    CONTEXTS = VALUES + DR4_LAST_MARK * VALUE_CONTEXTS,

    /* A terminator, and the zeros that the middle of a row may start with. */
    ZEROS_OF_OLD_END = 3 * DR4_TERMINATOR,
    /* More rows than this are not doubted on the evidence of a few zeros. */
    LONGEST_HEADLESS_VALUE = 4096
};

static void list_content(struct content *content, const struct dialect *dialect)
{
    uint64_t length = load_uint(slice(content->record, dialect->unit, dialect->unit));
    struct bytes fields = after(content->record, (2 + length) * dialect->unit);

    count_number(content, LENGTHS, length);
    for (size_t column = 0; fields.size > 1; column++) {
        uint8_t mark = fields.data[0];
        enum shape shape = dr4_type(dialect->version, mark)->shape;
        size_t size = shape == SHAPE_PAIR ? 1 : dr4_field_size(fields, dialect->version);

        count_mark(content, MARKS + column % COLUMNS, fields.data, DR4_LAST_MARK);
        if (shape == SHAPE_STRING || shape == SHAPE_BLOB)
            count_number(content, VALUE_SIZES, size);
        if (shape == SHAPE_STRING)
            count_text(content, STRINGS, slice(fields, 1, size - 2));
        else if (shape == SHAPE_BLOB)
            count_payload(content, slice(fields, 5, size - 5));
        else
            count_value(content, VALUES + (mark - 1U) * VALUE_CONTEXTS, slice(fields, 1, size - 1));
        fields = after(fields, size);
    }
}

/* A shorter version written over a longer one leaves just this: a terminator, and then old rows. */
static bool may_hide_old_end(struct stream *stream, uint64_t at)
{
    uint64_t zeros = stream_zeros(stream, at);

    return zeros >= DR4_TERMINATOR && zeros < ZEROS_OF_OLD_END;
}

/* Where damage took the start of a rawb, only its end shows that the rows behind were inside it:
 * a stop byte, and before it perhaps the terminator of a document that it held. */
static void doubt_rows_of_a_value(struct stream *stream, const struct step *next)
{
    struct dialect dialect;
    struct cursor cursor;
    uint64_t end = next->from;

    if (!dr4_dialect_in(next->state, &dialect) || dialect.version != DR4_1_0_0)
        return;
    while (end - next->from < LONGEST_HEADLESS_VALUE
           && stream_probe(stream, end, &dialect, &cursor))
        end += cursor.at;

    uint64_t zeros = stream_zeros(stream, end);

    if (zeros == 1 || zeros == DR4_TERMINATOR + 1)
        stream->accepted.doubt_until = max_u64(stream->accepted.doubt_until, end);
}

static void judge_gap(struct stream *stream, const struct step *gap, const struct step *next,
                      struct fix *fix)
{
    struct bytes last =
        stream_peek(stream, gap->to - min_u64(gap->to, DR4_TERMINATOR), DR4_TERMINATOR);
    bool ends_like_document = all_zero(last) || next->change.wording == FIX_NEW_HEADER;

    if (gap->state == DR4_BEFORE_HEADER) {
        fix->cause = FILE_HEADER_LOST;
        if (gap->to <= DR4_HEADER)
            *fix = (struct fix){.wording = FIX_NEW_HEADER, .is_guess = true};
    } else if (gap->state != DR4_BEHIND_DOCUMENT) {
        if (stream_zeros(stream, gap->from) >= DR4_TERMINATOR)
            fix->cause = DR4_AFTER_TERMINATOR;
        if (may_hide_old_end(stream, gap->from))
            stream->accepted.doubt_until = NOWHERE;
        doubt_rows_of_a_value(stream, next);
    } else if (starts_with(stream_peek(stream, gap->from, DR4_MAGIC.size), DR4_MAGIC)) {
        fix->cause = FILE_HEADER_CUT;
        fix->ends_early = gap->to == stream->size;
        fix->is_guess = false;
    } else if (ends_like_document || stream->accepted.last == DBMEND_MENDED) {
        /* Behind a row that had to be mended, the zeros may be those of a broken one. */
        fix->cause = DR4_AFTER_TERMINATOR;
    } else {
        *fix = (struct fix){.wording = FIX_DR4_JUNK,
                            .numbers = {fix->set_aside},
                            .offset = gap->from,
                            .set_aside = fix->set_aside};
    }
}

static void follow_row(struct step *step, struct bytes row)
{
    (void)row;
    if (step->state == DR4_BEHIND_MAGIC)
        step->state = DR4_IN_LOG;
}

static bool ends_in_zeros(struct stream *stream, uint64_t end, size_t count)
{
    return end >= count && all_zero(stream_peek(stream, end - count, count));
}

/* Zeros that the terminator lacks may have moved up into the row that ends at `end`, if that lost
 * as many bytes. A loss that ran on into the terminator moves up fewer. */
static bool may_hold_moved_zeros(struct stream *stream, uint64_t end, size_t lacking)
{
    return ends_in_zeros(stream, end, lacking + 1)
           || (ends_in_zeros(stream, end, 2) && stream_last_ends_oddly(stream, 1));
}

static bool note_step(struct stream *stream, const struct step *step)
{
    const struct change *change = &step->change;

    if (step->state == DR4_BEHIND_DOCUMENT)
        stream->accepted.doubt_until = 0;
    /* Too few rows to settle the dialect may be too few to overrule the header. */
    if (change->wording == FIX_DR4_DIALECT && step->closeness)
        stream->accepted.doubt_until = max_u64(stream->accepted.doubt_until, step->to + 1);
    if (step->kind == STEP_MENDED && may_hide_old_end(stream, step->from))
        stream->accepted.doubt_until = NOWHERE;
    /* Zeros in place of a size may have begun in front of the stop byte. */
    if (change->wording == FIX_DR4_SIZE && stream_zeros(stream, step->from - 2) > 2)
        stream_doubt_last(stream);
    /* Bytes that came into the last row push its stop byte out, in among the terminator's zeros. */
    if (step->state == DR4_BEHIND_DOCUMENT && step->to - step->from > DR4_TERMINATOR
        && stream->accepted.last == DBMEND_MENDED)
        stream_doubt_last(stream);
    if (change->wording == FIX_DR4_TERMINATOR && change->remove < DR4_TERMINATOR
        && may_hold_moved_zeros(stream, step->from, DR4_TERMINATOR - (size_t)change->remove))
        stream_doubt_last(stream);
    return false;
}

static void search_rows(dbmend_plan *plan)
{
    static const struct stream_rules rules = {
        .contexts = CONTEXTS,
        .list_content = list_content,
        .ending_size = DR4_TERMINATOR,
        .dialect_in = dr4_dialect_in,
        .follow_record = follow_row,
        .propose_mends = dr4_propose_mends,
        .propose_framing = dr4_propose_framing,
        .may_frame = dr4_may_frame,
        .judge_gap = judge_gap,
        .write_step = note_step,
    };
    struct dialects_at last_counted = {.at = NOWHERE};
    struct stream stream = {.plan = plan, .rules = &rules, .format_data = &last_counted};

    stream_search(&stream, (struct place_on_path){0, DR4_BEFORE_HEADER, NOWHERE});
    states_free(&stream.accepted.changed);
}

static void repair_dr4(dbmend_plan *plan)
{
    search_rows(plan);
    if (!plan->states.last.end)
        return;

    const struct summary *result = plan_check(plan);

    /* No reader but a lenient one opens documents that are mixed with an appender's runs. */
    if (!result->report.errors && result->seen[DR4_BARE_MAGIC] && result->documents > 1)
        cure_warnings(plan);
}

const struct repairer dr4_repairer = {.repair = repair_dr4, .tidy = cure_warnings};
