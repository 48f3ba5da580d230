#include "cli/stress/report.h"

#include <inttypes.h>

#include "cli/reports/text/finding.h"
#include "cli/stress/program.h"
#include "cli/text/escape.h"

static void print_example(struct output *out, const struct failure *failure)
{
    const struct trial *trial = &failure->trial;

    output_text(out, "  ");
    output_count(out, failure->count, "mutant");
    output_format(out, "; kept %s one of ", trial->is_valid ? "a valid" : "an invalid");
    output_count(out, trial->size, "byte");
    if (trial->size < failure->mutant_size)
        output_format(out, ", shrunk from %zu", failure->mutant_size);
    if (failure->is_erratic)
        output_text(out, ", which did not fail in this way a second time");
    output_char(out, '\n');
}

static void print_failure(struct output *out, const struct campaign *campaign,
                          const struct failure *failure, bool color)
{
    const struct cause *cause = &failure->trial.cause;

    print_heading(out, color, failure->path, UINT64_MAX,
                  cause->kind == FAILURE_REFUSAL ? PAINT_YELLOW : PAINT_RED,
                  failure_name(cause->kind));
    output_terminal_text(out, cause->name.text);
    output_char(out, '\n');
    if (*cause->detail.text) {
        output_text(out, "  ");
        output_terminal_text(out, cause->detail.text);
        output_char(out, '\n');
    }
    if (!campaign->fails_unchanged)
        print_example(out, failure);
    output_text(out, "  ");
    output_painted(out, color, PAINT_CYAN, "repeat: ");
    output_program(out, campaign->arguments->program, failure->path);
    output_char(out, '\n');
}

static void print_summary(struct output *out, const struct campaign *campaign)
{
    const struct failures *failures = &campaign->failures;

    output_text(out, campaign->is_cut_short ? "stopped after " : "");
    output_count(out, campaign->mutants_run, "mutant");
    output_format(out, " (%" PRIu64 " valid): ", campaign->valid_run);
    if (!failures->count) {
        output_text(out, "no crash, no hang, and no valid one refused\n");
        return;
    }
    output_format(out, "%" PRIu64 " crashed, %" PRIu64 " hung, %" PRIu64 " valid but refused; ",
                  failures->runs[FAILURE_CRASH], failures->runs[FAILURE_HANG],
                  failures->runs[FAILURE_REFUSAL]);
    output_count(out, failures->count, "cause");
    if (failures->omitted) {
        output_text(out, ", and ");
        output_count(out, failures->omitted, "mutant");
        output_text(out, " with others");
    }
    output_char(out, '\n');
}

void print_stress_text(struct output *out, const struct campaign *campaign, bool color)
{
    for (size_t i = 0; i < campaign->failures.count; i++)
        print_failure(out, campaign, campaign->failures.items[i], color);
    if (!campaign->fails_unchanged)
        print_summary(out, campaign);
}
