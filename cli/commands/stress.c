/* dbmend stress: runs someone else's reader on mutants. */
#include <unistd.h>

#include "cli/args/command.h"
#include "cli/files/interrupt.h"
#include "cli/files/io.h"
#include "cli/linux/sandbox.h"
#include "cli/mutate/store.h"
#include "cli/stress/folder.h"
#include "cli/stress/report.h"
#include "cli/text/escape.h"

static const char *stress_report_at(size_t index)
{
    static const char *const names[] = {"text", "json", NULL};

    return names[index];
}

/* What was found before a signal or other trouble is kept too. */
static enum exit_code conclude(struct campaign *campaign, struct output *out)
{
    const struct arguments *arguments = campaign->arguments;

    if (campaign->is_cut_short && !campaign->mutants_run)
        return EXIT_TROUBLE;
    if (save_failures(campaign) != EXIT_CLEAN)
        return EXIT_TROUBLE;
    if (arguments->report && strcmp(arguments->report, "json") == 0)
        print_stress_json(out, campaign);
    else if (!has_flag(arguments, FLAG_QUIET))
        print_stress_text(out, campaign, wants_color(arguments, STDOUT_FILENO));
    if (campaign->is_cut_short)
        return EXIT_TROUBLE;
    return campaign->failures.count ? EXIT_DAMAGED : EXIT_CLEAN;
}

static enum exit_code run_stress(const struct arguments *arguments, struct output *out)
{
    if (!arguments->program || !*arguments->program[0]) {
        complain(NULL, "stress needs -- and then the command to run, as in '-- ./my-reader @@'");
        return EXIT_TROUBLE;
    }
    if (!has_output_folder(arguments, "stress"))
        return EXIT_TROUBLE;

    struct campaign campaign = {.arguments = arguments, .lock = PTHREAD_MUTEX_INITIALIZER};
    int error = runners_start(&campaign.runners, arguments);

    if (error)
        complain(NULL, "cannot start its processes: %s; lower -j", error_text(error));
    sandbox_allow_folder(arguments->output);
    sandbox_enter();

    /* Exit 1 is a verdict on the command, so a file that is no database gives 2. */
    bool is_ready = !error && mutant_series_open(&campaign.series, arguments) == EXIT_CLEAN
                    && prepare_folder(&campaign) == EXIT_CLEAN;

    if (is_ready)
        campaign_run(&campaign);
    runners_stop(&campaign.runners);
    campaign.is_cut_short |= interrupted();

    enum exit_code code = is_ready ? conclude(&campaign, out) : EXIT_TROUBLE;

    failures_free(&campaign.failures);
    mutant_series_close(&campaign.series);
    return code;
}

const struct command stress_command = {
    .name = "stress",
    .summary = "run another program's reader on mutants, and report how it fails",
    .usage = "FILE... -o DIR [FLAGS] -- COMMAND [ARG...]",
    .about = "Runs COMMAND on mutants of the files, with the mutant's path in place of @@, or\n"
             "else the mutant on standard input. It must exit 0 on a valid file, and may refuse\n"
             "any other. For each cause of a crash, a hang or a refusal of a valid file, DIR\n"
             "gets one small input, and the exit code is 1. COMMAND is not sandboxed.\n",
    .examples = "  dbmend stress config.ndb -o failures --count 1000 -- ./my-reader @@\n"
                "  dbmend stress *.cydb -o failures --report json -- python3 reader.py\n",
    .flags = FLAG_OUTPUT | FLAG_COUNT | FLAG_SEED | FLAG_TIMEOUT | FLAG_JOBS | FLAG_FORCE
             | FLAG_FORMAT | FLAG_REPORT | FLAG_QUIET,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .report_at = stress_report_at,
    .enters_sandbox = true,
    .takes_program = true,
    .run = run_stress,
};
