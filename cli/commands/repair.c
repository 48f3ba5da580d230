#include <unistd.h>

#include "cli/batch/batch.h"
#include "cli/batch/budget.h"
#include "cli/batch/deliver.h"
#include "cli/batch/skips.h"
#include "cli/files/io.h"
#include "cli/text/escape.h"

static enum file_status status_of(const struct job *job, const dbmend_outcome *outcome)
{
    static const enum file_status statuses[] = {[DBMEND_UNCHANGED] = FILE_UNCHANGED,
                                                [DBMEND_REPAIRED] = FILE_REPAIRED,
                                                [DBMEND_SALVAGED] = FILE_SALVAGED,
                                                [DBMEND_FAILED] = FILE_FAILED};

    if (outcome->verdict == DBMEND_SALVAGED && has_flag(job->run->arguments, FLAG_SAFE))
        return FILE_FAILED;
    return statuses[outcome->verdict];
}

static bool make_plan(const struct destination *destination, struct job *job)
{
    dbmend_options_set_reference(job->options, destination->reference.source);
    if (!job_read(job, &destination->reference) || !copies_count(job))
        return false;
    job->file.plan = job->plan;
    return true;
}

/* Whether a walk that met the file has passed it over, so that naming it is no repetition. */
static bool walk_skips(struct job *job)
{
    dbmend_options *options = options_from_arguments(job->run->arguments);
    dbmend_report *report = NULL;

    if (options && !has_flag(job->run->arguments, FLAG_ALL)) {
        job_reserve(job, share_for_check);
        dbmend_options_set_file_name(options, job->task.found_name);
        (void)dbmend_options_set(options, DBMEND_OPTION_KNOWN_ONLY, 1);
        (void)dbmend_check(job->input.source, options, &report);
    }

    bool is_skipped = !options || (report && report->skipped);

    dbmend_report_free(report);
    dbmend_options_free(options);
    return is_skipped;
}

static void repair_file(const void *context, struct job *job)
{
    const struct destination *destination = context;

    if (*job->task.found_name && !walk_skips(job)) {
        job_skip(job, SKIP_REPEATED);
        return;
    }
    if (!copies_open(job))
        return;
    /* A refusal comes before the work, unless the file may yet be skipped. */
    if (job->task.origin == ORIGIN_FOUND
            ? !make_plan(destination, job) || !choose_output(destination, job)
            : !choose_output(destination, job) || !make_plan(destination, job))
        return;

    const dbmend_outcome *outcome = dbmend_plan_outcome(job->plan);

    job_conclude(job, status_of(job, outcome));
    if (outcome->verdict == DBMEND_FAILED)
        job->file.error = job_names_dump(job) ? "there is no database to repair" : outcome->failure;
    else if (job->file.status == FILE_FAILED)
        job->file.error = "--safe forbids a repair that loses data or guesses";
    else
        deliver(destination, job);
}

static bool open_reference(void *context, const struct arguments *arguments)
{
    struct destination *destination = context;
    int error = arguments->reference
                    ? input_open(&destination->reference, arguments->reference, INPUT_SEEK)
                    : 0;

    if (error)
        complain(arguments->reference, "%s", error_text(error));
    return !error;
}

static bool reads_standard_input(const struct arguments *arguments)
{
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (is_standard_stream(arguments->operands[i]))
            return true;
    return false;
}

static const char *usage_mistake(const struct arguments *arguments)
{
    bool in_place = has_flag(arguments, FLAG_IN_PLACE);

    if (!arguments->output && !in_place && !has_flag(arguments, FLAG_DRY_RUN))
        return "repair needs to know where the result goes: -o OUT, --in-place or --dry-run";
    if (arguments->output && in_place)
        return "-o and --in-place exclude each other";
    if (arguments->output && is_standard_stream(arguments->output))
        return "repair writes its report to standard output, so -o needs a file";
    if (in_place && reads_standard_input(arguments))
        return "standard input cannot be repaired in place; use -o OUT";
    return NULL;
}

static enum exit_code run_repair(const struct arguments *arguments, struct output *out)
{
    struct run run = run_of(arguments, true);
    struct destination destination = {0};
    const char *mistake = usage_mistake(arguments);
    const char *output = arguments->output;

    if (mistake) {
        complain(NULL, "%s", mistake);
        return EXIT_TROUBLE;
    }
    if (output && run.is_many && access(output, F_OK) == 0 && !is_folder(output)) {
        complain(output, "not a folder, which -o must be for several files");
        return EXIT_TROUBLE;
    }
    if (!copies_are_usable(&run))
        return EXIT_TROUBLE;
    destination.is_folder =
        output && (run.is_many || output[strlen(output) - 1] == '/' || is_folder(output));

    enum exit_code code =
        run_batch(&run, &(struct work){open_reference, repair_file, &destination}, out);

    if (destination.reference.source)
        input_close(&destination.reference);
    return code;
}

const struct command repair_command = {
    .name = "repair",
    .summary = "mend what the bytes allow, and keep every record that was spared",
    .usage = "PATH... (-o OUT | --in-place | --dry-run)",
    .about = "Writes a valid file with every record that the damage spared, and says of each\n"
             "fix whether it is proven, inferred or guessed. The input is never lost. For a\n"
             "folder or several files, OUT is a folder, and COPY may be one with the same\n"
             "layout.\n\n"
             "Exit codes: 0 valid, with nothing lost or guessed; 3 valid, but data was lost\n"
             "or something guessed; 1 no valid result; 2 usage, I/O or a limit.\n",
    .examples = "  dbmend repair config.ndb -o mended.ndb\n"
                "  dbmend repair backups/ --dry-run\n"
                "  dbmend repair backups/ --in-place --safe\n"
                "  dbmend repair edited.ndb --reseal --in-place\n"
                "  dbmend repair cpu.cydb --fill-from backup/cpu.cydb -o mended.cydb\n"
                "  dbmend repair rescued.cydb --mapfile rescued.map -o mended.cydb\n"
                "  dbmend repair cpu.cydb --reference other-host/cpu.cydb -o mended.cydb\n",
    .flags = BATCH_FLAGS | FLAG_OUTPUT | FLAG_IN_PLACE | FLAG_DRY_RUN | FLAG_SAFE | FLAG_RESEAL
             | FLAG_REFERENCE | FLAG_FILL_FROM | FLAG_FORCE | FLAG_MAX_GROWTH,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .report_at = report_name_at,
    .enters_sandbox = true,
    .run = run_repair,
};
