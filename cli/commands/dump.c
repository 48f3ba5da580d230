/* dbmend dump: a database's records as JSON lines or CSV. */
#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#include "cli/args/command.h"
#include "cli/dump/csv.h"
#include "cli/dump/json_lines.h"
#include "cli/dump/recognise.h"
#include "cli/files/input.h"
#include "cli/files/io.h"
#include "cli/reports/counts.h"
#include "cli/reports/text/finding.h"
#include "cli/text/escape.h"

struct dump {
    const struct arguments *arguments;
    struct output *out;
    struct input input;
    dbmend_options *options;
    const dbmend_format *format;
    struct output errors;
    bool color;
    uint64_t findings;
    bool met_writer;
};

static bool is_listed(const struct dump *dump)
{
    return !dump->arguments->max_findings || dump->findings <= dump->arguments->max_findings;
}

static bool tell_finding(void *context, const dbmend_finding *finding)
{
    struct dump *dump = context;

    dump->findings++;
    if (is_listed(dump))
        print_finding(&dump->errors, dump->color, dump->input.path, dump->input.source, finding);
    return true;
}

static enum exit_code give_up(struct dump *dump, dbmend_status status)
{
    /* Only a failure of standard output stops a pass, and the caller reports that. */
    if (status != DBMEND_STOPPED)
        complain(dump->input.path, "%s", input_failure(&dump->input, status));
    return EXIT_TROUBLE;
}

/* Those of the plan's result, or without a plan those of an input that has passed a check. */
static enum exit_code print_records(struct dump *dump, const dbmend_plan *plan)
{
    const dbmend_source *source = plan ? dbmend_plan_outcome(plan)->result : dump->input.source;
    struct json_lines lines = {.out = dump->out, .states = {.plan = plan}};
    struct state_cursor *column = has_flag(dump->arguments, FLAG_STATES) ? &lines.states : NULL;
    dbmend_report *report;

    dbmend_options_on_record(dump->options, print_json_line, &lines);

    dbmend_status status =
        has_flag(dump->arguments, FLAG_CSV)
            ? print_csv(dump->out, source, dump->format, dump->options, column, &report)
            : dbmend_check(source, dump->options, &report);

    if (status != DBMEND_OK)
        return give_up(dump, lines.states.status == DBMEND_OK ? status : lines.states.status);

    int error = report->errors ? ERROR_CHANGED : input_verify_unchanged(&dump->input);

    dbmend_report_free(report);
    if (error)
        complain(dump->input.path, "%s", error_text(error));
    return error ? EXIT_TROUBLE : EXIT_CLEAN;
}

static void tell_outcome(const struct input *input, const dbmend_outcome *outcome)
{
    const char *path = input->path;
    struct output errors;

    if (!outcome->result) {
        complain(path, "no records to print, since repair would fail: %s", outcome->failure);
        return;
    }
    output_open(&errors, STDERR_FILENO);
    output_text(&errors, "dbmend: ");
    output_terminal_text(&errors, path);
    output_text(&errors, ": printed what repair would give: ");
    print_outcome(&errors, outcome, input->source);
    output_char(&errors, '\n');
    (void)output_close(&errors);
}

static enum exit_code print_survivors(struct dump *dump)
{
    dbmend_plan *plan;
    dbmend_status status = dbmend_repair(dump->input.source, dump->options, &plan);

    if (status != DBMEND_OK)
        return give_up(dump, status);

    const dbmend_outcome *outcome = dbmend_plan_outcome(plan);

    if (outcome->result)
        dump->format = outcome->format;

    enum exit_code code = outcome->result ? print_records(dump, plan) : EXIT_CLEAN;

    if (code == EXIT_CLEAN && dump->format && !output_flush(dump->out)
        && !has_flag(dump->arguments, FLAG_QUIET))
        tell_outcome(&dump->input, outcome);
    dbmend_plan_free(plan);
    return worse_exit(code, EXIT_DAMAGED);
}

/* A record is printed only once the whole file is known to be sound: a checksum comes last. */
static enum exit_code check_and_print(struct dump *dump)
{
    dbmend_report *report;

    input_lend(&dump->input, dump->options);
    output_open(&dump->errors, STDERR_FILENO);
    if (!has_flag(dump->arguments, FLAG_QUIET))
        dbmend_options_on_finding(dump->options, tell_finding, dump);

    dbmend_status status = dbmend_check(dump->input.source, dump->options, &report);

    dbmend_options_on_finding(dump->options, NULL, NULL);
    dump->met_writer =
        input_was_changing(&dump->input, status, status == DBMEND_OK && report->errors);
    if (dump->met_writer) {
        output_fail(&dump->errors, ERROR_CHANGED);
        dump->findings = 0;
        dbmend_report_free(report);
        return EXIT_TROUBLE;
    }
    /* A standard error that takes nothing is no reason to hold the records back. */
    if (output_close(&dump->errors) == ENOMEM) {
        dbmend_report_free(report);
        status = DBMEND_NO_MEMORY;
    }
    if (!is_listed(dump))
        complain(dump->input.path,
                 "findings not listed: %" PRIu64 "; --max-findings 0 lists them all",
                 dump->findings - dump->arguments->max_findings);
    if (status != DBMEND_OK)
        return give_up(dump, status);

    bool is_sound = report->errors == 0;
    const struct dump_kind *kind =
        is_sound || report->records ? NULL : recognise_dump(dump->input.source);

    dump->format = report->format;
    dbmend_report_free(report);
    if (kind)
        complain(dump->input.path, "%s; %s", kind->what, kind->help);
    if (kind)
        return EXIT_DAMAGED;
    return is_sound ? print_records(dump, NULL) : print_survivors(dump);
}

static enum exit_code run_dump(const struct arguments *arguments, struct output *out)
{
    struct dump dump = {.arguments = arguments,
                        .out = out,
                        .options = options_from_arguments(arguments),
                        .color = wants_color(arguments, STDERR_FILENO)};
    int error = input_open(&dump.input, arguments->operands[0], INPUT_SEEK);
    enum exit_code code = EXIT_TROUBLE;

    for (; !error && dump.options; error = input_reopen(&dump.input)) {
        code = check_and_print(&dump);
        if (!dump.met_writer)
            break;
    }
    if (error || !dump.options)
        complain(arguments->operands[0], "%s", error_text(error ? error : ENOMEM));
    input_close(&dump.input);
    dbmend_options_free(dump.options);
    return code;
}

const struct command dump_command = {
    .name = "dump",
    .summary = "print a database's records as JSON lines or CSV",
    .usage = "FILE [--csv [--states]]",
    .about = "Prints a header line, then one line of JSON for each record; 'dbmend build'\n"
             "turns that back into a database. FILE may be - for standard input.\n"
             "Of a damaged file it prints the records that repair would keep, with the\n"
             "findings on standard error, and exits with 1. A record that is not intact has\n"
             "a \"state\": mended, doubtful or lost.\n",
    .examples = "  dbmend dump config.ndb > config.jsonl\n"
                "  dbmend dump --csv weather.cydb > weather.csv\n"
                "  dbmend dump --csv --states damaged.cydb | grep -v ,intact,\n",
    .flags = FLAG_CSV | FLAG_STATES | FLAG_FORMAT | FLAG_MAX_FINDINGS | FLAG_MAX_RECORD
             | FLAG_MAX_GROWTH | FLAG_QUIET,
    .least_operands = 1,
    .most_operands = 1,
    .run = run_dump,
};
