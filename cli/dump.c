/* dbmend dump: a database's records as JSON lines or CSV. */
#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/escape.h"
#include "cli/input.h"
#include "cli/io.h"
#include "cli/show/csv.h"
#include "cli/show/json_lines.h"
#include "cli/text_finding.h"

struct dump {
    const struct arguments *arguments;
    struct output *out;
    struct input input;
    dbmend_options *options;
    struct output errors;
    bool color;
    uint64_t findings;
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

/* `source` has passed a check. */
static enum exit_code print_records(struct dump *dump, const dbmend_source *source)
{
    dbmend_report *report;

    dbmend_options_on_record(dump->options, print_json_line, dump->out);

    dbmend_status status = has_flag(dump->arguments, FLAG_CSV)
                               ? print_csv(dump->out, source, dump->options, &report)
                               : dbmend_check(source, dump->options, &report);

    if (status != DBMEND_OK)
        return give_up(dump, status);

    int error = report->errors ? ERROR_CHANGED : input_verify_unchanged(&dump->input);

    dbmend_report_free(report);
    if (error)
        complain(dump->input.path, "%s", error_text(error));
    return error ? EXIT_TROUBLE : EXIT_CLEAN;
}

static bool is_no_guess(void *context, const dbmend_fix *fix)
{
    (void)context;
    return fix->confidence != DBMEND_GUESSED;
}

static void tell_outcome(const char *path, const dbmend_plan *plan)
{
    const dbmend_outcome *outcome = dbmend_plan_outcome(plan);
    bool has_guess = dbmend_plan_walk(plan, is_no_guess, NULL, NULL) == DBMEND_STOPPED;

    if (!outcome->result)
        complain(path, "no records to print, since repair would fail: %s", outcome->failure);
    else
        complain(path,
                 "printed the records that repair would keep: %" PRIu64 " kept, %" PRIu64
                 " of them mended; %s%" PRIu64 " lost%s%s",
                 outcome->records_kept, outcome->records_mended,
                 outcome->records_lost ? "at least " : "", outcome->records_lost,
                 has_guess ? "; part of that is guessed" : "",
                 outcome->ends_early ? "; the file ends early" : "");
}

static enum exit_code print_survivors(struct dump *dump)
{
    dbmend_plan *plan;
    dbmend_status status = dbmend_repair(dump->input.source, dump->options, &plan);

    if (status != DBMEND_OK)
        return give_up(dump, status);

    const dbmend_outcome *outcome = dbmend_plan_outcome(plan);
    enum exit_code code = outcome->result ? print_records(dump, outcome->result) : EXIT_CLEAN;

    if (code == EXIT_CLEAN && !output_flush(dump->out) && !has_flag(dump->arguments, FLAG_QUIET))
        tell_outcome(dump->input.path, plan);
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

    bool is_known = report->format != NULL;
    bool is_sound = report->errors == 0;

    dbmend_report_free(report);
    if (!is_known)
        return EXIT_DAMAGED;
    return is_sound ? print_records(dump, dump->input.source) : print_survivors(dump);
}

static enum exit_code run_dump(const struct arguments *arguments, struct output *out)
{
    struct dump dump = {.arguments = arguments,
                        .out = out,
                        .options = options_from_arguments(arguments),
                        .color = wants_color(arguments, STDERR_FILENO)};
    int error = input_open(&dump.input, arguments->operands[0], INPUT_SEEK);
    enum exit_code code = EXIT_TROUBLE;

    if (error || !dump.options)
        complain(arguments->operands[0], "%s", error_text(error ? error : ENOMEM));
    else
        code = check_and_print(&dump);
    input_close(&dump.input);
    dbmend_options_free(dump.options);
    return code;
}

const struct command dump_command = {
    .name = "dump",
    .summary = "print a database's records as JSON lines or CSV",
    .usage = "FILE [--csv]",
    .about = "Prints a header line, then one line of JSON for each record; 'dbmend build'\n"
             "turns that back into a database. FILE may be - for standard input.\n"
             "Of a damaged file it prints the records that repair would keep, with the\n"
             "findings on standard error, and exits with 1.\n",
    .examples = "  dbmend dump config.ndb > config.jsonl\n"
                "  dbmend dump --csv weather.cydb > weather.csv\n",
    .flags =
        FLAG_CSV | FLAG_FORMAT | FLAG_MAX_FINDINGS | FLAG_MAX_RECORD | FLAG_MAX_GROWTH | FLAG_QUIET,
    .least_operands = 1,
    .most_operands = 1,
    .run = run_dump,
};
