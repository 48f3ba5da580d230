#include "tests/support/run.h"

#include <inttypes.h>
#include <stdlib.h>

#include "core/options.h"

struct feed {
    struct bytes rest;
    size_t chunk;
};

static bool read_bytes_at(void *context, uint64_t offset, void *buffer, size_t size)
{
    struct bytes part = slice(((const struct feed *)context)->rest, offset, size);

    memcpy(buffer, part.data, part.size);
    return part.size == size;
}

static bool read_next_bytes(void *context, void *buffer, size_t size, size_t *got)
{
    struct feed *feed = context;

    *got = slice(feed->rest, 0, feed->chunk ? min_u64(size, feed->chunk) : size).size;
    memcpy(buffer, feed->rest.data, *got);
    feed->rest = after(feed->rest, *got);
    return true;
}

dbmend_source *source_for(const struct job *job)
{
    struct feed *feed = scrap(sizeof *feed);

    *feed = (struct feed){job->input, job->pipe_chunk};
    if (job->delivery == FROM_PIPE)
        return dbmend_source_from_stream(read_next_bytes, feed);
    if (job->delivery == FROM_READER)
        return dbmend_source_from_reader(read_bytes_at, feed, job->input.size);
    return dbmend_source_from_buffer(job->input.data, job->input.size);
}

static void must(dbmend_status status)
{
    if (status != DBMEND_OK)
        abort();
}

dbmend_options *options_for(const struct job *job)
{
    dbmend_options *options = dbmend_options_new();

    must(dbmend_options_set_format(options, job->format));
    dbmend_options_set_file_name(options, job->file_name);
    must(dbmend_options_set(options, DBMEND_OPTION_STRICT, job->strict));
    must(dbmend_options_set(options, DBMEND_OPTION_RESEAL, job->reseal));
    must(dbmend_options_set(options, DBMEND_OPTION_KNOWN_ONLY, job->known_only));
    must(dbmend_options_set_unread(
        options, job->unread, (size_t)(job->unread[0].length > 0) + (job->unread[1].length > 0)));
    if (job->max_record)
        must(dbmend_options_set(options, DBMEND_OPTION_MAX_RECORD, job->max_record));
    if (job->max_growth)
        must(dbmend_options_set(options, DBMEND_OPTION_MAX_GROWTH, job->max_growth));
    if (job->addressable)
        options->addressable = job->addressable;
    if (job->window)
        options->window_size = job->window;
    if (job->plan_memory)
        options->plan_memory = job->plan_memory;
    return options;
}

static const char *value_text(const dbmend_value *value)
{
    static const char *const marks[] = {
        [DBMEND_NULL] = "null", [DBMEND_OBJECT] = "{", [DBMEND_LIST] = "{", [DBMEND_END] = "}"};
    const char *time = value->is_time ? "s" : "";

    switch (value->kind) {
    case DBMEND_BOOL:
        return value->as.boolean ? "true" : "false";
    case DBMEND_INT:
        return formatted("%" PRId64 "%s", value->as.integer, time);
    case DBMEND_UINT:
        return formatted("%" PRIu64 "%s", value->as.natural, time);
    case DBMEND_FLOAT:
        return formatted("%.9gf", value->as.real);
    case DBMEND_DOUBLE:
        return formatted("%.17g", value->as.real);
    case DBMEND_TEXT:
        return formatted("'%.*s'", (int)value->as.bytes.size, value->as.bytes.data);
    case DBMEND_BYTES:
        return formatted("<%s>", as_hex((struct bytes){(const uint8_t *)value->as.bytes.data,
                                                       value->as.bytes.size}));
    default:
        return marks[value->kind];
    }
}

struct listener {
    struct pile findings;
    struct pile details;
    struct pile fields;
    struct pile records;
    const char *header;
    uint64_t findings_end;
};

static const char *or_blank(const char *text)
{
    return text ? text : "";
}

static bool note_finding(void *context, const dbmend_finding *finding)
{
    struct listener *listener = context;

    pile_say(&listener->findings, ", ",
             formatted("%s %" PRIu64 "+%" PRIu64, finding->code->name, finding->offset,
                       finding->length));
    pile_say(&listener->details, "\n",
             formatted("%s|%s|%s|%s|%s", finding->where, or_blank(finding->expected),
                       or_blank(finding->found), finding->name ? value_text(finding->name) : "",
                       finding->message));
    listener->findings_end = max_u64(listener->findings_end, finding->offset + finding->length);
    return true;
}

static bool note_field(void *context, const dbmend_field *field)
{
    struct listener *listener = context;

    pile_say(&listener->fields, "\n",
             formatted("%" PRIu64 "+%" PRIu64 " %s=%s%s", field->offset, field->length,
                       field->where, value_text(field->value),
                       field->note ? formatted(" (%s)", field->note) : ""));
    return true;
}

static bool note_value(void *context, const dbmend_value *value)
{
    struct pile *text = context;
    bool is_first = !text->size || pile_text(text)[text->size - 1] == '{';

    pile_say(text, is_first || value->kind == DBMEND_END ? "" : " ", or_blank(value->key));
    pile_say(text, value->key ? "=" : "", value_text(value));
    return true;
}

static bool note_record(void *context, const dbmend_record *record)
{
    struct listener *listener = context;
    struct pile text = {0};

    must(dbmend_record_walk(record, note_value, &text));

    struct seen_record seen = {(size_t)record->offset, (size_t)record->length, pile_text(&text)};

    if (record->is_header)
        listener->header = seen.text;
    else
        pile_add(&listener->records, &seen, sizeof seen);
    return true;
}

struct checked run_check(struct job job)
{
    dbmend_source *source = source_for(&job);
    dbmend_options *options = options_for(&job);
    struct listener listener = {.header = ""};
    dbmend_report *report;

    dbmend_options_on_finding(options, note_finding, &listener);
    dbmend_options_on_record(options, job.wants_records ? note_record : NULL, &listener);
    dbmend_options_on_field(options, job.wants_fields ? note_field : NULL, &listener);

    dbmend_status status = dbmend_check(source, options, &report);
    struct checked checked = {
        .status = status,
        .format = report && report->format ? report->format->name : "",
        .findings = pile_text(&listener.findings),
        .details = pile_text(&listener.details),
        .fields = pile_text(&listener.fields),
        .header = listener.header,
        .records = listener.records.data,
        .record_count = listener.records.size / sizeof *checked.records,
        .findings_end = listener.findings_end,
    };

    if (report)
        checked.report = *report;
    checked.report.dialect = formatted("%s", or_blank(checked.report.dialect));
    dbmend_report_free(report);
    dbmend_options_free(options);
    dbmend_source_free(source);
    return checked;
}

const char *records_text(const struct checked *checked)
{
    struct pile text = {0};

    for (size_t i = 0; i < checked->record_count; i++)
        pile_say(&text, "\n", checked->records[i].text);
    return pile_text(&text);
}

struct plan_reader {
    struct repaired *repaired;
    struct pile plan;
    struct pile claims;
    struct pile messages;
    struct pile edits;
};

static bool note_fix(void *context, const dbmend_fix *fix)
{
    static const char *const confidences[] = {"guessed", "inferred", "proven"};
    struct plan_reader *reader = context;
    const char *claim = formatted("%s %s%s", fix->code->name, confidences[fix->confidence],
                                  fix->loses_data ? " lossy" : "");

    pile_say(&reader->plan, ", ", claim);
    pile_say(&reader->claims, ", ", claim);
    pile_say(&reader->messages, "\n", fix->message);
    reader->repaired->fixes[fix->confidence]++;
    reader->repaired->last_fix_offset = fix->offset;
    reader->repaired->cures += fix->code->severity == DBMEND_WARNING;
    reader->repaired->lossy_fixes += fix->loses_data;
    return true;
}

static bool note_edit(void *context, const dbmend_edit *edit)
{
    struct plan_reader *reader = context;
    struct bytes insert = slice(reader->repaired->result, edit->result_offset, edit->insert);

    pile_say(&reader->plan, " ", formatted("%" PRIu64, edit->offset));
    if (edit->remove)
        pile_say(&reader->plan, "-", formatted("%" PRIu64, edit->remove));
    if (edit->insert)
        pile_say(&reader->plan, "+", as_hex(insert));
    if (edit->zeros)
        pile_say(&reader->plan, "+", formatted("%" PRIu64 "z", edit->zeros));
    pile_add(&reader->edits, edit, sizeof *edit);
    return true;
}

static int compare_edits(const void *left, const void *right)
{
    const dbmend_edit *a = left;
    const dbmend_edit *b = right;

    if (a->offset != b->offset)
        return a->offset < b->offset ? -1 : 1;
    return (a->remove > b->remove) - (a->remove < b->remove);
}

/* As a reader of the JSON report would, who knows only offsets, and sorts by them. */
static struct bytes replay(const struct repaired *repaired, dbmend_edit *edits, size_t count)
{
    struct bytes input = repaired->job.input;
    struct pile output = {0};
    uint64_t at = 0;

    if (count)
        qsort(edits, count, sizeof *edits, compare_edits);
    for (size_t i = 0; i < count; i++) {
        const dbmend_edit *edit = &edits[i];

        if (edit->offset < at || edit->offset + edit->remove > input.size
            || (i && compare_edits(edit - 1, edit) == 0))
            return (struct bytes){NULL, 0};
        pile_put(&output, slice(input, at, edit->offset - at));
        pile_put(&output, slice(repaired->result, edit->result_offset, edit->insert));
        pile_put(&output, zeros((size_t)edit->zeros));
        at = edit->offset + edit->remove;
    }
    return JOIN(pile_bytes(&output), after(input, at));
}

static const char *behind_verdict(dbmend_verdict verdict, const struct pile *fixes)
{
    static const char *const verdicts[] = {"unchanged", "repaired", "salvaged", "failed"};

    return formatted("%s%s%s", verdicts[verdict], fixes->size ? ": " : "", pile_text(fixes));
}

static void say_states(struct pile *text, const uint8_t *states, size_t count)
{
    static const char *const names[] = {"intact", "mended", "doubtful", "lost", "borrowed"};

    for (size_t from = 0, to = 0; from < count; from = to) {
        while (to < count && states[to] == states[from])
            to++;
        if (states[from] == DBMEND_INTACT)
            continue;
        pile_say(text, ", ", formatted("%s %zu", names[states[from]], from));
        if (to - from > 1)
            pile_say(text, "-", formatted("%zu", to - 1));
    }
}

static void read_states(const dbmend_plan *plan, struct repaired *repaired)
{
    /* A record takes a byte at least, so this many are enough to show that there are too many. */
    size_t most = repaired->result.size + 1;
    uint8_t *states = scrap(most);
    struct pile text = {0};
    size_t known = 0;
    uint64_t count;

    do {
        dbmend_state state;

        must(dbmend_plan_state(plan, known, &state, &count));
        count = min_u64(count, most - known);
        memset(states + known, (int)state, (size_t)count);
        known += (size_t)count;
    } while (count);
    say_states(&text, states, known);
    repaired->states = pile_text(&text);
    repaired->record_states = states;
    repaired->state_count = known;
}

static void read_plan(const dbmend_plan *plan, struct repaired *repaired)
{
    struct plan_reader reader = {.repaired = repaired};
    dbmend_outcome *outcome = &repaired->outcome;

    *outcome = *dbmend_plan_outcome(plan);
    if (outcome->result) {
        size_t size = (size_t)dbmend_source_size(outcome->result);
        uint8_t *data = scrap(size);

        must(dbmend_source_read(outcome->result, 0, data, size));
        repaired->result = (struct bytes){data, size};
    }
    read_states(plan, repaired);
    must(dbmend_plan_walk(plan, note_fix, note_edit, &reader));
    repaired->replayed =
        replay(repaired, reader.edits.data, reader.edits.size / sizeof(dbmend_edit));
    repaired->plan = behind_verdict(outcome->verdict, &reader.plan);
    repaired->claims = behind_verdict(outcome->verdict, &reader.claims);
    repaired->messages = pile_text(&reader.messages);
    outcome->failure = outcome->failure ? formatted("%s", outcome->failure) : NULL;
    outcome->input = NULL;
    outcome->result = NULL;
}

static bool read_scratch(void *context, uint64_t offset, void *buffer, size_t size)
{
    const struct pile *space = context;

    return read_bytes_at(&(struct feed){{space->data, space->size}, 0}, offset, buffer, size);
}

static bool write_scratch(void *context, uint64_t offset, const void *data, size_t size)
{
    struct pile *space = context;

    if (offset + size > space->size)
        pile_put(space, zeros((size_t)offset + size - space->size));
    memcpy((uint8_t *)space->data + offset, data, size);
    return true;
}

struct repaired run_repair(struct job job)
{
    dbmend_source *source = source_for(&job);
    dbmend_source *reference = source_for(&(struct job){.input = job.reference});
    dbmend_options *options = options_for(&job);
    struct repaired repaired = {.job = job, .result = NOTHING, .messages = "", .states = ""};
    struct pile space = {0};
    dbmend_source *copies[COUNT_OF(job.copies)];
    size_t copy_count = 0;
    dbmend_plan *plan;

    for (; copy_count < COUNT_OF(copies) && job.copies[copy_count].data; copy_count++)
        copies[copy_count] = source_for(&(struct job){.input = job.copies[copy_count]});
    must(dbmend_options_set_copies(options, (const dbmend_source *const *)copies, copy_count));
    if (job.reference.data)
        dbmend_options_set_reference(options, reference);
    if (job.plan_memory)
        dbmend_options_set_scratch(options, read_scratch, write_scratch, &space);
    repaired.status = dbmend_repair(source, options, &plan);
    repaired.plan = repaired.claims = dbmend_status_text(repaired.status);
    if (plan)
        read_plan(plan, &repaired);
    dbmend_plan_free(plan);
    dbmend_options_free(options);
    dbmend_source_free(reference);
    while (copy_count)
        dbmend_source_free(copies[--copy_count]);
    dbmend_source_free(source);
    return repaired;
}
