/* mend < DAMAGED > MENDED: lists the records of a small database, and repairs it. */
#include <dbmend/repair.h>
#include <inttypes.h>
#include <stdio.h>

static bool print_value(void *log, const dbmend_value *value)
{
    if (value->kind == DBMEND_TEXT && value->key) /* untrusted text, so only its size is shown */
        fprintf(log, " %s (%zu bytes)", value->key, value->as.bytes.size);
    return true;
}

static bool print_record(void *log, const dbmend_record *record)
{
    fprintf(log, "%s at %" PRIu64 ":", record->is_header ? "header" : "record", record->offset);
    return dbmend_record_walk(record, print_value, log) == DBMEND_OK && fputc('\n', log) != EOF;
}

int main(void)
{
    static char in[1 << 20];
    static char out[2 << 20];
    dbmend_source *source = dbmend_source_from_buffer(in, fread(in, 1, sizeof in, stdin));
    dbmend_options *options = dbmend_options_new();
    dbmend_report *report = NULL;
    dbmend_plan *plan = NULL;
    bool ok = feof(stdin) && source && options;

    if (ok)
        dbmend_options_on_record(options, print_record, stderr);
    ok = ok && dbmend_check(source, options, &report) == DBMEND_OK
         && dbmend_repair(source, NULL, &plan) == DBMEND_OK;

    const dbmend_source *result = ok ? dbmend_plan_outcome(plan)->result : NULL;
    uint64_t size = result ? dbmend_source_size(result) : 0;

    ok = result && size <= sizeof out
         && dbmend_source_read(result, 0, out, (size_t)size) == DBMEND_OK
         && fwrite(out, 1, (size_t)size, stdout) == size && fflush(stdout) == 0;
    fprintf(stderr, "errors: %" PRIu64 "; %s\n", report ? report->errors : 0,
            ok ? "written" : "failed");
    dbmend_plan_free(plan);
    dbmend_report_free(report);
    dbmend_options_free(options);
    dbmend_source_free(source);
    return !ok;
}
