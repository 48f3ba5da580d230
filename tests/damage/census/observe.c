#include "tests/damage/census/observe.h"

#include <dbmend/carve.h>
#include <inttypes.h>
#include <stdlib.h>

#include "core/options.h"
#include "core/source.h"
#include "tests/damage/census/work.h"
#include "tests/support/score.h"

#define N "%" PRIu64

/* A source that counts the work that is asked of it. */
struct counted {
    struct bytes content;
    uint64_t reads;
    uint64_t bytes;
};

static void must(dbmend_status status)
{
    if (status != DBMEND_OK)
        abort();
}

static bool read_counted(void *context, uint64_t offset, void *buffer, size_t size)
{
    struct counted *file = context;

    file->reads++;
    file->bytes += size;
    memcpy(buffer, file->content.data + offset, size);
    return true;
}

static dbmend_source *source_of(const struct job *job, struct counted *file)
{
    *file = (struct counted){.content = job->input};
    return job->delivery == FROM_READER
               ? dbmend_source_from_reader(read_counted, file, job->input.size)
               : source_for(job);
}

/* The work is counted from here on. It depends on the kernel, and only the portable ones run
 * everywhere. */
static dbmend_options *options_of(const struct job *job)
{
    dbmend_options *options = options_for(job);

    if (job->delivery == FROM_READER)
        options->path = PATH_PORTABLE;
    (void)take_work();
    return options;
}

static void add_work(struct census *census, const char *step, const struct counted *file)
{
    struct work work = take_work();

    if (file->reads)
        sums_add(&census->outcomes,
                 "%s of %zu bytes: " N " read in " N " calls; " N " passes, " N " parses, " N
                 " probed, " N " allocations",
                 step, file->content.size, file->bytes, file->reads, work.passes, work.parses,
                 work.probed, work.allocations);
    if (file->reads && work.steps)
        sums_add(&census->outcomes, "%s weighed " N " steps worth " N ", and stories worth " N,
                 step, work.steps, work.step_prices, work.story_prices);
}

static size_t size_of_name(const dbmend_value *name)
{
    return name ? name->as.bytes.size : 0;
}

/* Bytes are shown as pairs of digits, which would each make a line of their own. */
static const char *summable(const char *text)
{
    static const char digits[] = "0123456789abcdef ";
    uint64_t total = 0;

    if (!text)
        return "-";
    if (strlen(text) < 3 || text[2] != ' ' || text[strspn(text, digits)])
        return text;
    for (char *end; *text; text = end)
        total += strtoull(text, &end, 16);
    return formatted("bytes worth " N, total);
}

static bool add_finding(void *context, const dbmend_finding *finding)
{
    struct census *census = context;
    const char *values = finding->expected ? strstr(finding->message, ": expected ") : NULL;
    size_t words = values ? (size_t)(values - finding->message) : strlen(finding->message);

    sums_add(&census->findings, "%s at " N "+" N " in %s, name of %zu", finding->code->name,
             finding->offset, finding->length, finding->where, size_of_name(finding->name));
    sums_add(&census->findings, "%s: %.*s (%s, %s)", finding->code->name, (int)words,
             finding->message, summable(finding->expected), summable(finding->found));
    return true;
}

/* A number's value, or the size of anything else. */
static uint64_t worth_of(const dbmend_value *value)
{
    switch (value->kind) {
    case DBMEND_BOOL:
        return value->as.boolean;
    case DBMEND_INT:
    case DBMEND_UINT:
        return value->as.natural % 1000;
    case DBMEND_TEXT:
    case DBMEND_BYTES:
        return value->as.bytes.size;
    default:
        return 0;
    }
}

static const char *kind_of(const dbmend_value *value)
{
    static const char *const kinds[] = {"null", "bool",  "int",    "uint", "float", "double",
                                        "text", "bytes", "object", "list", "end"};

    return value->is_time ? "time" : kinds[value->kind];
}

static bool add_field(void *context, const dbmend_field *field)
{
    struct census *census = context;

    sums_add(&census->fields, "%s at " N "+" N ": %s " N ", note of %zu", field->where,
             field->offset, field->length, kind_of(field->value), worth_of(field->value),
             field->note ? strlen(field->note) : 0);
    return true;
}

static bool add_value(void *context, const dbmend_value *value)
{
    struct census *census = context;

    sums_add(&census->fields, "value \"%s\": %s " N, value->key ? value->key : "", kind_of(value),
             worth_of(value));
    return true;
}

static bool add_record(void *context, const dbmend_record *record)
{
    struct census *census = context;

    sums_add(&census->fields, "whole %s at " N "+" N, record->is_header ? "header" : "record",
             record->offset, record->length);
    return dbmend_record_walk(record, add_value, census) == DBMEND_OK;
}

void observe_check(struct census *census, struct job job)
{
    struct counted file;
    dbmend_source *source = source_of(&job, &file);
    dbmend_options *options = options_of(&job);
    dbmend_report *report;

    dbmend_options_on_finding(options, add_finding, census);
    dbmend_options_on_field(options, job.wants_fields ? add_field : NULL, census);
    dbmend_options_on_record(options, job.wants_records ? add_record : NULL, census);

    dbmend_status status = dbmend_check(source, options, &report);

    add_work(census, "check", &file);
    if (report) {
        sums_add(&census->outcomes, "checked: " N " records, " N " errors, " N " warnings",
                 report->records, report->errors, report->warnings);
        sums_add(&census->findings, "read as %s (%s): " N " bytes",
                 report->format ? report->format->name : "nothing", report->dialect, report->size);
    } else {
        sums_add(&census->outcomes, "check stopped: %s", dbmend_status_text(status));
    }
    dbmend_report_free(report);
    dbmend_options_free(options);
    dbmend_source_free(source);
}

struct walk {
    struct census *census;
    struct repaired repaired;
    const char *code;
};

static bool add_fix(void *context, const dbmend_fix *fix)
{
    static const char *const confidences[] = {"guessed", "inferred", "proven"};
    struct walk *walk = context;
    struct sums *fixes = &walk->census->fixes;

    walk->code = fix->code->name;
    walk->repaired.fixes[fix->confidence]++;
    sums_add(fixes, "%s %s at " N "+" N "%s: %s", walk->code, confidences[fix->confidence],
             fix->offset, fix->length, fix->copy ? formatted(" with copy %zu", fix->copy) : "",
             fix->message);
    if (fix->loses_data || fix->record || fix->records_lost || fix->bytes_lost || fix->name)
        sums_add(fixes, "%s loses %s: " N " records and " N " bytes at record " N ", name of %zu",
                 walk->code, fix->loses_data ? "data" : "no data", fix->records_lost,
                 fix->bytes_lost, fix->record, size_of_name(fix->name));
    return true;
}

static bool add_edit(void *context, const dbmend_edit *edit)
{
    struct walk *walk = context;
    struct bytes insert = slice(walk->repaired.result, edit->result_offset, edit->insert);
    uint64_t worth = 0;

    for (size_t i = 0; i < insert.size; i++)
        worth += insert.data[i];
    sums_add(&walk->census->fixes,
             "%s edits " N "+" N " to " N " bytes worth " N " and " N " zeros", walk->code,
             edit->offset, edit->remove, edit->insert, worth, edit->zeros);
    return true;
}

static void read_result(const dbmend_plan *plan, struct repaired *repaired)
{
    size_t size = (size_t)dbmend_source_size(repaired->outcome.result);
    uint8_t *data = scrap(size);
    /* A record takes a byte at least. */
    uint8_t *states = scrap(size);
    uint64_t count;

    must(dbmend_source_read(repaired->outcome.result, 0, data, size));
    repaired->result = (struct bytes){data, size};
    repaired->record_states = states;
    do {
        dbmend_state state;

        must(dbmend_plan_state(plan, repaired->state_count, &state, &count));
        memset(states + repaired->state_count, (int)state, (size_t)count);
        repaired->state_count += (size_t)count;
    } while (count);
}

static void add_score_of(struct census *census, const struct trial *trial,
                         const struct repaired *repaired)
{
    struct score score = score_records(trial, repaired);

    sums_add(&census->outcomes,
             "against the original: %d equal; records %zu missing, %zu wrong and trusted, "
             "%zu right and doubted",
             same_bytes(repaired->result, trial->specimen.file), score.spared - score.back,
             score.unmarked, score.doubted);
}

static void add_plan(struct census *census, const struct trial *trial, const dbmend_plan *plan)
{
    static const char *const verdicts[] = {"unchanged", "repaired", "salvaged"};
    const dbmend_outcome *outcome = dbmend_plan_outcome(plan);
    struct walk walk = {census, {.job = trial->job, .outcome = *outcome}, NULL};
    uint64_t doubt_at = 0;

    read_result(plan, &walk.repaired);
    must(dbmend_plan_walk(plan, add_fix, add_edit, &walk));
    for (size_t i = 0; i < walk.repaired.state_count; i++)
        doubt_at += walk.repaired.record_states[i] != DBMEND_INTACT ? i : 0;
    sums_add(&census->outcomes,
             "%s: " N " kept, " N " mended, " N " doubtful, " N " borrowed, " N " lost, at " N
             "; " N " bytes aside, " N " lost; %d cut",
             verdicts[outcome->verdict], outcome->records_kept, outcome->records_mended,
             outcome->records_doubtful, outcome->records_borrowed, outcome->records_lost, doubt_at,
             outcome->bytes_set_aside, outcome->bytes_lost, outcome->ends_early);
    if (trial->specimen.file.size)
        add_score_of(census, trial, &walk.repaired);
}

void observe_repair(struct census *census, const struct trial *trial)
{
    const struct job *job = &trial->job;
    struct counted file;
    struct counted first_copy;
    dbmend_source *source = source_of(job, &file);
    dbmend_source *copy =
        source_of(&(struct job){.input = job->copies[0], .delivery = job->delivery}, &first_copy);
    dbmend_source second_copy = source_of_bytes(job->copies[1]);
    const dbmend_source *copy_list[] = {copy, &second_copy};
    dbmend_options *options = options_of(job);
    dbmend_source reference = source_of_bytes(job->reference);
    dbmend_plan *plan;

    dbmend_options_set_reference(options, job->reference.size ? &reference : NULL);
    must(dbmend_options_set_copies(options, copy_list,
                                   (size_t)(job->copies[0].size > 0) + (job->copies[1].size > 0)));

    dbmend_status status = dbmend_repair(source, options, &plan);

    add_work(census, "repair", &file);
    if (first_copy.reads)
        sums_add(&census->outcomes, "copy of %zu bytes: " N " read in " N " calls",
                 first_copy.content.size, first_copy.bytes, first_copy.reads);
    if (!plan)
        sums_add(&census->outcomes, "repair stopped: %s", dbmend_status_text(status));
    else if (dbmend_plan_outcome(plan)->failure)
        sums_add(&census->outcomes, "failed: %s", dbmend_plan_outcome(plan)->failure);
    else
        add_plan(census, trial, plan);
    dbmend_plan_free(plan);
    dbmend_options_free(options);
    dbmend_source_free(copy);
    dbmend_source_free(source);
}

struct scan {
    struct census *census;
    const struct span *placed;
    size_t count;
};

static bool add_find(void *context, const dbmend_find *find)
{
    const struct scan *scan = context;
    const char *fit = "where none was put";

    for (const struct span *one = scan->placed; one < scan->placed + scan->count; one++)
        if (one->start == find->offset)
            fit = find->offset + find->length < one->end   ? "short"
                  : find->offset + find->length > one->end ? "long"
                                                           : "exactly";
    sums_add(&scan->census->outcomes, "found %s %s at " N "+" N, find->format->name, fit,
             find->offset, find->length);
    return true;
}

void observe_carve(struct census *census, struct job job, const struct span *placed, size_t count)
{
    struct counted file;
    dbmend_source *source = source_of(&job, &file);
    dbmend_options *options = options_of(&job);

    must(dbmend_carve(source, options, add_find, NULL, &(struct scan){census, placed, count}));
    add_work(census, "scan", &file);
    sums_add(&census->outcomes, "scanned for %zu databases", count);
    dbmend_options_free(options);
    dbmend_source_free(source);
}
