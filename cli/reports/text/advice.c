#include "cli/reports/text/advice.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

#include "cli/text/escape.h"
#include "cli/text/paint.h"

enum {
    IMAGE_SECTOR = 512,
    SMALLEST_IMAGE = 1 << 20
};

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
static void print_command(const struct advice *advice, const char *command, const char *path)
{
    const struct arguments *arguments = advice->run->arguments;

    if (advice->file->member)
        output_text(advice->out, advice->file->image ? "carve it; then " : "unpack it; then ");
    output_format(advice->out, "dbmend %s ", command);
    output_shell_path(advice->out, path);
    if (arguments->format)
        output_format(advice->out, " --format %s", arguments->format);
    if (arguments->max_record)
        output_format(advice->out, " --max-record %" PRIu64, arguments->max_record);
}

static void suggest_command(const struct advice *advice, const char *command, const char *path)
{
    begin_line(advice, "help");
    print_command(advice, command, path);
}

/* A pipe cannot be read twice, so the user must feed it again. */
static const char *path_to_repair(const struct file_report *file)
{
    if (file->member)
        return file->member;
    return file->is_piped ? "-" : file->path;
}

static void print_repair_command(const struct advice *advice)
{
    const char *map = advice->file->mapfile ? advice->file->mapfile : advice->file->unsaved_map;

    print_command(advice, "repair", path_to_repair(advice->file));
    if (map) {
        output_text(advice->out, " --mapfile ");
        output_shell_path(advice->out, map);
    }
}

static void suggest_repair(const struct advice *advice, bool is_strict)
{
    begin_line(advice, "help");
    print_repair_command(advice);
    if (is_strict)
        output_text(advice->out, " --strict");
}

/* The result goes beside the input: a.ndb gives a.mended.ndb. */
static void suggest_output(const struct advice *advice)
{
    const char *path = path_to_repair(advice->file);
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const char *extension = dot && dot != name ? dot : name + strlen(name);
    char output[PATH_MAX + 16];

    if (strcmp(path, "-") == 0)
        (void)snprintf(output, sizeof output, "mended%s",
                       recovery_of(advice->file)->format->extension);
    else
        (void)snprintf(output, sizeof output, "%.*s.mended%s", (int)(extension - path), path,
                       extension);
    output_text(advice->out, " -o ");
    output_shell_path(advice->out, output);
}

static void note_early_end(const struct advice *advice, const dbmend_outcome *outcome)
{
    if (!has_open_end(outcome))
        return;
    print_line(advice, "note",
               is_surely_whole(outcome, advice->review)
                   ? "the file ends early, but its checksum shows that no record is missing"
                   : "the file ends early, so whether more records followed cannot be known");
}

static void promise(struct output *out, const dbmend_outcome *outcome, dbmend_confidence weakest)
{
    if (outcome->verdict == DBMEND_SALVAGED)
        output_text(out, " salvages it");
    else
        output_text(out, weakest == DBMEND_PROVEN ? " restores it" : " mends it");
    output_format(out, " (%s)\n", confidence_name(weakest));
}

static void print_remedy(const struct advice *advice)
{
    const struct findings *findings = advice->file->findings;

    if (advice->file->help)
        print_line(advice, "help", advice->file->help);
    else if (findings->kinds)
        print_line(advice, "help", findings->counts[findings->kinds - 1].code->remedy);
}

static void advise_on_image(const struct advice *advice)
{
    const struct file_report *file = advice->file;

    if (file->help || file->member || file->is_piped || file->is_archive || file->report->format
        || file->report->size < SMALLEST_IMAGE || file->report->size % IMAGE_SECTOR)
        return;
    begin_line(advice, "help");
    output_text(advice->out, "if it is an image of a disk, dbmend carve ");
    output_shell_path(advice->out, file->path);
    output_text(advice->out, " --dry-run lists the databases in it\n");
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

void print_next_step(struct output *out, const struct run *run, const struct file_report *file)
{
    const struct advice advice = {out, run, file, NULL};

    if (file->status == FILE_VALID) {
        print_command(&advice, "dump", path_to_repair(file));
    } else {
        print_repair_command(&advice);
        suggest_output(&advice);
    }
}

void advise_after_check(struct output *out, const struct run *run, const struct file_report *file,
                        const struct review *review)
{
    const struct advice advice = {out, run, file, review};
    const dbmend_outcome *outcome = file->plan ? dbmend_plan_outcome(file->plan) : NULL;
    bool is_strict = has_flag(run->arguments, FLAG_STRICT);

    if (file->status == FILE_UNKNOWN && !outcome) {
        print_remedy(&advice);
        advise_on_image(&advice);
    } else if (file->status == FILE_VALID && file->image) {
        begin_line(&advice, "help");
        print_next_step(out, run, file);
        output_text(out, " prints its records\n");
    } else if (file->status == FILE_VALID) {
        advise_on_warnings(&advice);
    } else if (!outcome) {
        suggest_repair(&advice, is_strict);
        output_text(out, " --dry-run tells what can be recovered\n");
    } else if (recovery_of(file)) {
        note_early_end(&advice, outcome);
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

    /* The result is valid, so only the input can still tell which of its records to doubt. */
    if (recovery_of(file)->records_doubtful && !file->is_piped && !file->mapfile
        && !file->copy_count && !advice->run->arguments->reference) {
        suggest_command(advice, "dump", file->backup ? file->backup : file->path);
        output_text(advice->out, " marks each record with its state; review the doubtful ones\n");
    }
    if (review->losses && !file->is_piped) {
        suggest_command(advice, "inspect", file->backup ? file->backup : file->path);
        output_format(advice->out,
                      " --offset 0x%" PRIx64 " --length %" PRIu64 " shows %s; keep that file\n",
                      review->first_loss_offset, review->first_loss_length,
                      review->losses == 1 ? "what was lost" : "the first loss");
    }
}

/* Over many files this would only repeat itself. */
static void advise_on_copies(const struct advice *advice, const dbmend_outcome *outcome)
{
    if (!advice->run->is_many && !advice->file->copy_count
        && (outcome->records_lost || outcome->bytes_lost))
        print_line(advice, "help",
                   "with a backup or another damaged copy, --fill-from COPY may bring back what "
                   "was lost");
}

void advise_after_repair(struct output *out, const struct run *run, const struct file_report *file,
                         const struct review *review)
{
    const struct advice advice = {out, run, file, review};
    const dbmend_outcome *outcome = dbmend_plan_outcome(file->plan);

    if (outcome->verdict == DBMEND_FAILED) {
        if (!file->report->format)
            print_remedy(&advice);
        advise_on_image(&advice);
        return;
    }
    note_early_end(&advice, outcome);
    if (file->output)
        print_destination(&advice);
    if (file->status == FILE_FAILED) {
        begin_line(&advice, "help");
        output_text(out, "without --safe, repair gives ");
        print_outcome(out, outcome, file->source);
        output_char(out, '\n');
    } else if (file->status == FILE_SALVAGED && file->output) {
        advise_on_salvage(&advice);
    } else if (file->status == FILE_UNCHANGED) {
        advise_on_warnings(&advice);
    } else if (!file->output && !run->is_many) {
        print_line(
            &advice, "help",
            "this was a dry run; -o OUT or --in-place, without --dry-run, writes the result");
    }
    advise_on_copies(&advice, outcome);
}

void advise_after_empty_scan(struct output *out, const struct run *run)
{
    const struct advice advice = {out, run, NULL, NULL};

    if (run->scan->has_unread)
        print_line(&advice, "help",
                   "a database may start in the bytes that the map marks as unread; ddrescue "
                   "--retry-passes=3 may still get some");
    print_line(&advice, "help",
               "carve needs a database's first bytes as they were written; if the image is "
               "compressed, encrypted or a virtual machine's, turn it into a raw one first");
}
