/* dbmend inspect: bytes beside their meaning. */
#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#include "cli/args/command.h"
#include "cli/files/input.h"
#include "cli/files/io.h"
#include "cli/inspect/field_list.h"
#include "cli/inspect/ring.h"
#include "cli/text/escape.h"

enum {
    /* Planning a repair costs several checks, which nobody notices on a small file. */
    LARGEST_PLANNED = 64 << 20
};

struct inspection {
    const struct arguments *arguments;
    struct field_view view;
    struct header header;
    bool met_writer;
    uint64_t fixes;
    uint64_t omitted;
    uint64_t outside; /* findings that do not touch the range */
};

static bool note_finding(void *context, const dbmend_finding *finding)
{
    struct inspection *inspection = context;
    struct field_view *view = &inspection->view;
    uint64_t most = inspection->arguments->max_findings;

    if (!view_touches(view, finding->offset, finding->length))
        inspection->outside++;
    else if (most && view->mark_count == most)
        inspection->omitted++;
    else
        view_add_finding(view, finding);
    return view->status == DBMEND_OK;
}

static bool note_fix(void *context, const dbmend_fix *fix)
{
    struct inspection *inspection = context;

    if (!view_touches(&inspection->view, fix->offset, fix->length))
        return true;
    view_add_fix(&inspection->view, fix);
    return ++inspection->fixes != inspection->arguments->max_findings;
}

/* A fix can say more than its finding: which byte a checksum points at, say. The listing stands
 * without them, so a plan that cannot be made is only left out. */
static void note_fixes(struct inspection *inspection, const dbmend_options *options)
{
    dbmend_plan *plan;

    if (dbmend_repair(inspection->view.source, options, &plan) == DBMEND_OK)
        (void)dbmend_plan_walk(plan, note_fix, NULL, inspection);
    dbmend_plan_free(plan);
}

static void print_summary(struct output *out, const char *path, const dbmend_report *report)
{
    output_terminal_text(out, path);
    if (report->format)
        output_format(out, ": %s%s%s%s, ", report->format->title, *report->dialect ? " (" : "",
                      report->dialect, *report->dialect ? ")" : "");
    else
        output_text(out, ": no known format, ");
    output_count(out, report->size, "byte");
    output_text(out, ", ");
    output_count(out, report->records, "record");
    output_text(out, ", ");
    output_count(out, report->errors, "error");
    output_text(out, ", ");
    output_count(out, report->warnings, "warning");
    output_char(out, '\n');
}

static void print_unlisted(struct output *out, const struct inspection *inspection)
{
    if (inspection->omitted) {
        output_count(out, inspection->omitted, "more finding");
        output_text(out, " in these bytes; --max-findings 0 shows them all\n");
    }
    if (inspection->outside) {
        output_count(out, inspection->outside, "finding");
        output_text(out, " outside these bytes\n");
    }
}

static dbmend_status list_fields(struct inspection *inspection, dbmend_options *options)
{
    struct field_view *view = &inspection->view;
    struct field_list list = {.view = view, .header = &inspection->header};
    dbmend_report *report;

    dbmend_options_on_field(options, list_field, &list);
    view_begin(view);

    dbmend_status status = dbmend_check(view->source, options, &report);

    dbmend_report_free(report);
    field_list_free(&list);
    if (status != DBMEND_OK && status != DBMEND_STOPPED)
        return status;
    view_end(view);
    print_unlisted(view->out, inspection);
    return DBMEND_OK;
}

/* Two passes, since a finding, such as a wrong checksum, can come long after its bytes. */
static enum exit_code inspect(struct inspection *inspection, struct input *input,
                              dbmend_options *options)
{
    struct field_view *view = &inspection->view;
    enum exit_code code = EXIT_TROUBLE;
    dbmend_report *report;

    input_lend(input, options);
    dbmend_options_on_finding(options, note_finding, inspection);

    dbmend_status status = dbmend_check(input->source, options, &report);

    dbmend_options_on_finding(options, NULL, NULL);
    inspection->met_writer =
        input_was_changing(input, status, status == DBMEND_OK && report->errors);
    if (inspection->met_writer) {
        dbmend_report_free(report);
        return code;
    }
    if (status == DBMEND_OK)
        status = header_read(&inspection->header, input->source, report->format);
    if (status == DBMEND_OK) {
        if (report->errors && report->size <= LARGEST_PLANNED)
            note_fixes(inspection, options);
        code = report->errors || !report->format ? EXIT_DAMAGED : EXIT_CLEAN;
        print_summary(view->out, input->path, report);
        if (inspection->header.has_ring)
            print_ring(view->out, &inspection->header);
        output_char(view->out, '\n');
        status = list_fields(inspection, options);
    }
    dbmend_report_free(report);
    if (view->status != DBMEND_OK)
        status = view->status;
    if (status == DBMEND_OK)
        return code;
    complain(input->path, "%s", input_failure(input, status));
    return EXIT_TROUBLE;
}

static enum exit_code inspect_range(const struct arguments *arguments, struct input *input,
                                    dbmend_options *options, struct output *out, bool *met_writer)
{
    uint64_t size = dbmend_source_size(input->source);
    uint64_t start = arguments->offset;

    if (start > size) {
        complain(input->path, "--offset %" PRIu64 " is past its end, at %" PRIu64, start, size);
        return EXIT_TROUBLE;
    }

    struct inspection inspection = {
        .arguments = arguments,
        .view = {.out = out,
                 .source = input->source,
                 .start = start,
                 .end = arguments->length < size - start ? start + arguments->length : size,
                 .shortens = !has_flag(arguments, FLAG_LENGTH),
                 .color = wants_color(arguments, STDOUT_FILENO)},
    };

    view_open(&inspection.view);

    enum exit_code code = inspect(&inspection, input, options);

    *met_writer = inspection.met_writer;
    view_close(&inspection.view);
    header_free(&inspection.header);
    return code;
}

static enum exit_code run_inspect(const struct arguments *arguments, struct output *out)
{
    struct input input;
    dbmend_options *options = options_from_arguments(arguments);
    int error = input_open(&input, arguments->operands[0], INPUT_SEEK);
    enum exit_code code = EXIT_TROUBLE;

    for (; !error && options; error = input_reopen(&input)) {
        bool met_writer = false;

        code = inspect_range(arguments, &input, options, out, &met_writer);
        if (!met_writer)
            break;
    }
    if (error || !options)
        complain(arguments->operands[0], "%s", error_text(error ? error : ENOMEM));
    input_close(&input);
    dbmend_options_free(options);
    return code;
}

const struct command inspect_command = {
    .name = "inspect",
    .summary = "show a file's bytes beside their meaning",
    .usage = "FILE [--offset N] [--length N]",
    .about = "Lists a file field by field, damaged or not, with each finding, and the fix\n"
             "that repair would make, under its bytes. For a CYDB table it also draws the\n"
             "ring. Long runs of bytes are shortened, unless --length is given. It exits as\n"
             "check does.\n",
    .examples = "  dbmend inspect config.ndb\n"
                "  dbmend inspect weather.cydb --offset 0x200 --length 64\n",
    .flags = FLAG_OFFSET | FLAG_LENGTH | FLAG_FORMAT | FLAG_MAX_FINDINGS | FLAG_MAX_RECORD,
    .least_operands = 1,
    .most_operands = 1,
    .run = run_inspect,
};
