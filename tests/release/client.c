/* client < DATABASE: a user's program, which prints what the library tells it. It is compiled
 * against the headers of each release, so it may use only what the first one had. Wording may
 * change, so of a message it prints only whether there is one. */
#include <dbmend/build.h>
#include <dbmend/repair.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct file {
    unsigned char data[1 << 16];
    size_t size;
    size_t position;
};

static void expect_ok(dbmend_status status)
{
    if (status != DBMEND_OK) {
        fprintf(stderr, "client: %s\n", dbmend_status_text(status));
        exit(EXIT_FAILURE);
    }
}

static const char *presence(const char *text)
{
    return text && *text ? "yes" : "no";
}

static void print_digest(const char *name, const unsigned char *data, size_t size)
{
    uint32_t digest = 0;

    for (size_t i = 0; i < size; i++)
        digest = (uint32_t)(((uint64_t)digest * 257 + data[i]) % UINT32_MAX);
    printf("%s: %zu bytes, digest %08" PRIx32 "\n", name, size, digest);
}

static bool read_at(void *context, uint64_t offset, void *buffer, size_t size)
{
    memcpy(buffer, ((const struct file *)context)->data + offset, size);
    return true;
}

static bool read_next(void *context, void *buffer, size_t size, size_t *got)
{
    struct file *file = context;

    *got = size < file->size - file->position ? size : file->size - file->position;
    memcpy(buffer, file->data + file->position, *got);
    file->position += *got;
    return true;
}

static bool print_finding(void *context, const dbmend_finding *finding)
{
    (void)context;
    printf("finding %s, severity %d, at %" PRIu64 "+%" PRIu64 " in '%s'; message %s, expected %s, "
           "found %s, name of %zu bytes\n",
           finding->code->name, (int)finding->code->severity, finding->offset, finding->length,
           finding->where, presence(finding->message), presence(finding->expected),
           presence(finding->found), finding->name ? finding->name->as.bytes.size : 0);
    return true;
}

static bool put_value(void *builder, const dbmend_value *value)
{
    return dbmend_builder_put(builder, value) == DBMEND_OK;
}

static bool put_record(void *builder, const dbmend_record *record)
{
    if (!record->is_header)
        printf("%" PRIu64 "+%" PRIu64 " ", record->offset, record->length);
    return dbmend_record_walk(record, put_value, builder) == DBMEND_OK;
}

static bool print_first_field(void *is_printed, const dbmend_field *field)
{
    if (!*(bool *)is_printed)
        printf("field %s at %" PRIu64 "+%" PRIu64 ", kind %d, note %s; records at ", field->where,
               field->offset, field->length, (int)field->value->kind, presence(field->note));
    *(bool *)is_printed = true;
    return true;
}

static bool print_fix(void *context, const dbmend_fix *fix)
{
    (void)context;
    printf("fix %s, confidence %d, loses data %d, at %" PRIu64 "+%" PRIu64 "; message %s\n",
           fix->code->name, (int)fix->confidence, fix->loses_data, fix->offset, fix->length,
           presence(fix->message));
    return true;
}

static bool print_edit(void *context, const dbmend_edit *edit)
{
    (void)context;
    printf("edit at %" PRIu64 " (%" PRIu64 "): -%" PRIu64 " +%" PRIu64 " +%" PRIu64 " zeros\n",
           edit->offset, edit->result_offset, edit->remove, edit->insert, edit->zeros);
    return true;
}

static void check_stream(struct file *file)
{
    dbmend_source *stream = dbmend_source_from_stream(read_next, file);
    dbmend_options *options = dbmend_options_new();
    dbmend_report *report;

    dbmend_options_on_finding(options, print_finding, NULL);
    expect_ok(dbmend_options_set(options, DBMEND_OPTION_MAX_RECORD, 4096));
    expect_ok(dbmend_check(stream, options, &report));
    printf("%s, '%s', skipped %d: %" PRIu64 " bytes, %" PRIu64 " records, %" PRIu64
           " errors, %" PRIu64 " warnings\n",
           report->format ? report->format->name : "unknown", report->dialect, report->skipped,
           report->size, report->records, report->errors, report->warnings);
    dbmend_report_free(report);
    dbmend_options_free(options);
    dbmend_source_free(stream);
}

static void rebuild(const unsigned char *data, size_t size)
{
    dbmend_source *source = dbmend_source_from_buffer(data, size);
    dbmend_options *options = dbmend_options_new();
    dbmend_builder *builder = dbmend_builder_new();
    dbmend_report *report;
    bool is_printed = false;
    const void *built;

    dbmend_options_on_field(options, print_first_field, &is_printed);
    dbmend_options_on_record(options, put_record, builder);
    expect_ok(dbmend_check(source, options, &report));
    expect_ok(dbmend_builder_finish(builder, &built, &size));
    print_digest("\nbuilt", built, size);
    dbmend_report_free(report);
    dbmend_builder_free(builder);
    dbmend_options_free(options);
    dbmend_source_free(source);
}

static void repair(struct file *file)
{
    static unsigned char result[sizeof file->data];
    dbmend_source *source = dbmend_source_from_reader(read_at, file, file->size);
    dbmend_plan *plan;

    expect_ok(dbmend_repair(source, NULL, &plan));

    const dbmend_outcome *outcome = dbmend_plan_outcome(plan);

    printf("verdict %d on %" PRIu64 " errors: kept %" PRIu64 ", mended %" PRIu64 ", lost %" PRIu64
           ", set aside %" PRIu64 ", ends early %d, failure %s\n",
           (int)outcome->verdict, outcome->input->errors, outcome->records_kept,
           outcome->records_mended, outcome->records_lost, outcome->bytes_set_aside,
           outcome->ends_early, presence(outcome->failure));
    expect_ok(dbmend_plan_walk(plan, print_fix, print_edit, NULL));
    if (outcome->result && dbmend_source_size(outcome->result) <= sizeof result) {
        size_t size = (size_t)dbmend_source_size(outcome->result);

        expect_ok(dbmend_source_read(outcome->result, 0, result, size));
        print_digest("result", result, size);
        rebuild(result, size);
    }
    dbmend_plan_free(plan);
    dbmend_source_free(source);
}

int main(void)
{
    static struct file file;

    file.size = fread(file.data, 1, sizeof file.data, stdin);
    check_stream(&file);
    repair(&file);
    return 0;
}
