#include "cli/reports/text_advice.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

#include "cli/escape.h"
#include "cli/paint.h"

struct advice {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
    const struct review *review;
};

static void begin_line(const struct advice *advice, const char *label)
{
    output_text(advice->out, "  ");
    output_painted(advice->out, advice->run->color, PAINT_CYAN, label);
    output_text(advice->out, ": ");
}

static void print_line(const struct advice *advice, const char *label, const char *text)
{
    begin_line(advice, label);
    output_format(advice->out, "%s\n", text);
}

/* Repeats the flags without which the command would come to another result. */
static void suggest_command(const struct advice *advice, const char *command, const char *path)
{
    const struct arguments *arguments = advice->run->arguments;

    begin_line(advice, "help");
    output_format(advice->out, "dbmend %s ", command);
    output_shell_path(advice->out, path);
    if (arguments->format)
        output_format(advice->out, " --format %s", arguments->format);
    if (arguments->max_record)
        output_format(advice->out, " --max-record %" PRIu64, arguments->max_record);
}

/* A pipe cannot be read twice, so the user must feed it again. */
static void suggest_repair(const struct advice *advice, bool is_strict)
{
    suggest_command(advice, "repair", advice->file->is_piped ? "-" : advice->file->path);
    if (is_strict)
        output_text(advice->out, " --strict");
}

/* The result goes beside the input: a.ndb gives a.mended.ndb. */
static void suggest_output(const struct advice *advice)
{
    const char *path = advice->file->path;
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const char *extension = dot && dot != name ? dot : name + strlen(name);
    char output[PATH_MAX + 16];

    if (advice->file->is_piped)
        (void)snprintf(output, sizeof output, "mended%s", advice->file->report->format->extension);
    else
        (void)snprintf(output, sizeof output, "%.*s.mended%s", (int)(extension - path), path,
                       extension);
    output_text(advice->out, " -o ");
    output_shell_path(advice->out, output);
}

static void note_early_end(const struct advice *advice, const dbmend_outcome *outcome)
{
    if (!outcome->ends_early)
        return;
    print_line(advice, "note",
               is_surely_whole(outcome, advice->review)
                   ? "the file ends early, but its checksum shows that no record is missing"
                   : "the file ends early, so whether more records followed cannot be known");
}

static void note_guess(const struct advice *advice)
{
    const struct review *review = advice->review;

    if (!review->guesses)
        return;
    begin_line(advice, "note");
    if (review->guesses == 1)
        output_text(advice->out, "repair's guess");
    else
        output_format(advice->out, "the first of repair's %" PRIu64 " guesses", review->guesses);
    output_format(advice->out, ", at 0x%" PRIx64 ": %s\n", review->first_guess_offset,
                  review->first_guess);
}

static void promise(struct output *out, const dbmend_outcome *outcome, dbmend_confidence weakest)
{
    if (outcome->verdict == DBMEND_SALVAGED) {
        output_text(out, " keeps ");
        output_count(out, outcome->records_kept, "record");
    } else {
        output_text(out, weakest == DBMEND_PROVEN ? " restores it" : " mends it");
    }
    if (outcome->verdict == DBMEND_SALVAGED && outcome->bytes_set_aside) {
        output_text(out, " and sets aside ");
        output_count(out, outcome->bytes_set_aside, "byte");
    }
    output_format(out, " (%s)\n", confidence_name(weakest));
}

static void print_remedy(const struct advice *advice)
{
    const struct findings *findings = advice->file->findings;

    if (findings->kinds)
        print_line(advice, "help", findings->counts[findings->kinds - 1].code->remedy);
}

/* Over many files this would only repeat itself. */
static void advise_on_warnings(const struct advice *advice)
{
    if (!advice->file->report->warnings || advice->run->is_many
        || has_flag(advice->run->arguments, FLAG_STRICT))
        return;
    suggest_repair(advice, true);
    output_text(advice->out, " --dry-run shows how to clear the warnings\n");
}

void advise_after_check(struct output *out, const struct run *run, const struct file_report *file,
                        const struct review *review)
{
    const struct advice advice = {out, run, file, review};
    const dbmend_outcome *outcome = file->plan ? dbmend_plan_outcome(file->plan) : NULL;
    bool is_strict = has_flag(run->arguments, FLAG_STRICT);

    if (file->status == FILE_UNKNOWN) {
        print_remedy(&advice);
    } else if (file->status == FILE_VALID) {
        advise_on_warnings(&advice);
    } else if (!outcome) {
        suggest_repair(&advice, is_strict);
        output_text(out, " --dry-run tells what can be recovered\n");
    } else if (outcome->verdict == DBMEND_FAILED) {
        begin_line(&advice, "help");
        output_format(out, "repair would fail: %s\n", outcome->failure);
    } else if (outcome->verdict != DBMEND_UNCHANGED) {
        note_early_end(&advice, outcome);
        note_guess(&advice);
        suggest_repair(&advice, is_strict);
        suggest_output(&advice);
        promise(out, outcome, review->weakest);
    }
}

static void print_destination(const struct advice *advice)
{
    begin_line(advice, "wrote");
    output_terminal_text(advice->out, advice->file->output);
    if (advice->file->backup) {
        output_text(advice->out, "; the original is now ");
        output_terminal_text(advice->out, advice->file->backup);
    }
    output_char(advice->out, '\n');
}

static void advise_on_salvage(const struct advice *advice)
{
    const struct file_report *file = advice->file;
    const struct review *review = advice->review;

    if (review->weakest == DBMEND_GUESSED) {
        suggest_command(advice, "dump", file->output);
        output_text(advice->out, " shows the records; review those that a guess touched\n");
    }
    if (review->losses && !file->is_piped) {
        suggest_command(advice, "inspect", file->backup ? file->backup : file->path);
        output_format(advice->out,
                      " --offset 0x%" PRIx64 " --length %" PRIu64 " shows %s; keep that file\n",
                      review->first_loss_offset, review->first_loss_length,
                      review->losses == 1 ? "what was lost" : "the first loss");
    }
}

void advise_after_repair(struct output *out, const struct run *run, const struct file_report *file,
                         const struct review *review)
{
    const struct advice advice = {out, run, file, review};
    const dbmend_outcome *outcome = dbmend_plan_outcome(file->plan);

    if (outcome->verdict == DBMEND_FAILED) {
        if (!file->report->format)
            print_remedy(&advice);
        return;
    }
    note_early_end(&advice, outcome);
    if (file->output)
        print_destination(&advice);
    if (file->status == FILE_FAILED) {
        begin_line(&advice, "help");
        output_text(out, "without --safe, repair");
        promise(out, outcome, review->weakest);
    } else if (file->status == FILE_SALVAGED && file->output) {
        advise_on_salvage(&advice);
    } else if (file->status == FILE_UNCHANGED) {
        advise_on_warnings(&advice);
    } else if (!file->output && !run->is_many) {
        print_line(
            &advice, "help",
            "this was a dry run; -o OUT or --in-place, without --dry-run, writes the result");
    }
}
