#include "cli/reports/text/headline.h"

#include "cli/reports/text/finding.h"
#include "cli/text/escape.h"

void print_format(struct output *out, const dbmend_report *report)
{
    output_text(out, report->format->title);
    if (*report->dialect)
        output_format(out, " (%s)", report->dialect);
}

static void describe_input(struct output *out, const dbmend_report *report)
{
    print_format(out, report);
    output_text(out, ", ");
    output_count(out, report->records, report->errors ? "well-formed record" : "record");
    output_text(out, " in ");
    output_count(out, report->size, "byte");
}

static bool print_first_message(void *out, const dbmend_finding *finding)
{
    output_text(out, finding->message);
    return false;
}

static void print_loans(struct output *out, const struct file_report *file)
{
    char room[LOAN_ROOM];

    for (size_t i = 0; file->plan && i < file->copy_count; i++) {
        output_text(out, "; ");
        output_terminal_text(out, file->copies[i].path);
        output_text(out, loan_text(&file->copies[i], room));
    }
}

void print_headline(struct output *out, const struct run *run, const struct file_report *file)
{
    static const enum paint paints[FILE_STATUSES] = {
        [FILE_VALID] = PAINT_GREEN,     [FILE_DAMAGED] = PAINT_RED,
        [FILE_UNKNOWN] = PAINT_RED,     [FILE_UNREADABLE] = PAINT_RED,
        [FILE_UNCHANGED] = PAINT_GREEN, [FILE_REPAIRED] = PAINT_GREEN,
        [FILE_SALVAGED] = PAINT_YELLOW, [FILE_FAILED] = PAINT_RED,
        [FILE_SKIPPED] = PAINT_FAINT};
    const char *failure = file->plan ? dbmend_plan_outcome(file->plan)->failure : NULL;

    print_heading(out, run->color, file->path, UINT64_MAX, paints[file->status],
                  status_name(file->status));
    if (file->error) {
        output_text(out, run->is_repair ? "nothing was written: " : "");
        output_terminal_text(out, file->error);
    } else if (file->status == FILE_SKIPPED) {
        output_text(out, file->skip_reason);
    } else if (recovery_of(file)) {
        output_text(out, run->is_repair ? "" : "repair would give ");
        print_outcome(out, recovery_of(file), file->source);
    } else if (failure) {
        output_format(out, "repair would fail: %s", failure);
    } else if (file->report->format) {
        describe_input(out, file->report);
    } else {
        output_fail(out, findings_walk(file->findings, print_first_message, out));
    }
    print_loans(out, file);
    output_char(out, '\n');
}
