#include "cli/reports/text/summary.h"

#include <inttypes.h>

#include "cli/reports/text/advice.h"
#include "cli/text/paint.h"

enum {
    NAME_WIDTH = 32,
    NUMBER_WIDTH = 10
};

static void print_by_format(struct output *out, const struct run *run, const struct totals *totals)
{
    enum file_status first = run->is_repair ? FILE_UNCHANGED : FILE_VALID;
    enum file_status last = run->is_repair ? FILE_FAILED : FILE_DAMAGED;
    bool has_heading = false;

    for (size_t i = 0; i < MOST_FORMATS && dbmend_format_at(i); i++) {
        uint64_t files = 0;

        for (enum file_status status = first; status <= last; status++)
            files += totals->by_format[i][status];
        if (!files)
            continue;
        if (!has_heading) {
            set_paint(out, run->color, PAINT_BOLD);
            output_format(out, "\n%-*s", NAME_WIDTH, "format");
            for (enum file_status status = first; status <= last; status++)
                output_format(out, "%*s", NUMBER_WIDTH, status_name(status));
            set_paint(out, run->color, PAINT_PLAIN);
            output_char(out, '\n');
            has_heading = true;
        }
        output_format(out, "%-*s", NAME_WIDTH, dbmend_format_at(i)->name);
        for (enum file_status status = first; status <= last; status++)
            output_format(out, "%*" PRIu64, NUMBER_WIDTH, totals->by_format[i][status]);
        output_char(out, '\n');
    }
}

static void print_by_finding(struct output *out, const struct run *run, const struct totals *totals)
{
    if (!totals->errors && !totals->warnings)
        return;
    set_paint(out, run->color, PAINT_BOLD);
    output_format(out, "\n%-*s%*s%*s%*s", NAME_WIDTH, "finding", NUMBER_WIDTH, "severity",
                  NUMBER_WIDTH, "files", NUMBER_WIDTH, "places");
    set_paint(out, run->color, PAINT_PLAIN);
    output_char(out, '\n');
    for (size_t i = 0; i < MOST_CODES && dbmend_code_at(i); i++)
        if (totals->by_code[i].files)
            output_format(out, "%-*s%*s%*" PRIu64 "%*" PRIu64 "\n", NAME_WIDTH,
                          dbmend_code_at(i)->name, NUMBER_WIDTH,
                          severity_name(dbmend_code_at(i)->severity), NUMBER_WIDTH,
                          totals->by_code[i].files, NUMBER_WIDTH, totals->by_code[i].findings);
}

static void print_statuses(struct output *out, const struct totals *totals)
{
    const char *joint = " (";

    for (enum file_status status = 0; status < FILE_STATUSES; status++) {
        if (totals->by_status[status]) {
            output_format(out, "%s%" PRIu64 " %s", joint, totals->by_status[status],
                          status_name(status));
            joint = ", ";
        }
    }
    output_char(out, ')');
}

static void print_files(struct output *out, const struct run *run, const struct totals *totals)
{
    if (totals->interrupted)
        output_text(out, "interrupted after ");
    if (run->scan)
        output_text(out, "found ");
    output_count(out, totals->files, run->scan ? "database" : "file");
    if (run->is_many && totals->files)
        print_statuses(out, totals);
    if (!run->is_repair && (totals->files || !run->scan)) {
        output_text(out, ": ");
        output_count(out, totals->errors, "error");
        output_text(out, ", ");
        output_count(out, totals->warnings, "warning");
    }
    if (totals->skipped)
        output_format(out, "; %" PRIu64 " skipped (other files, links or backups)",
                      totals->skipped);
    if (has_flag(run->arguments, FLAG_DRY_RUN))
        output_text(out, "; a dry run, so nothing was written");
}

static void note_archives(struct output *out, const struct totals *totals)
{
    if (totals->archives) {
        print_unopened(out, totals);
        output_char(out, '\n');
    }
}

static void end_totals(struct output *out, const struct run *run, const struct totals *totals)
{
    output_char(out, '\n');
    if (run->scan && !totals->files && !totals->is_incomplete)
        advise_after_empty_scan(out, run);
}

void print_totals(struct output *out, const struct run *run, const struct totals *totals)
{
    note_archives(out, totals);
    print_files(out, run, totals);
    if (run->is_many && totals->recovered) {
        output_text(out, "; ");
        print_recovered(out, run, totals);
    }
    end_totals(out, run, totals);
}

void print_summary(struct output *out, const struct run *run, const struct totals *totals)
{
    if (!run->is_many && (run->is_repair || !totals->files || totals->by_status[FILE_UNREADABLE]))
        return;
    if (run->is_many && totals->files) {
        print_by_format(out, run, totals);
        print_by_finding(out, run, totals);
        output_char(out, '\n');
    }
    if (totals->files - totals->by_status[FILE_VALID] - totals->by_status[FILE_UNCHANGED] > 1)
        output_format(out, "--report brief gives one line for each %s\n",
                      run->scan ? "database" : "file that needs attention");
    if (run->is_many && totals->recovered) {
        print_recovered(out, run, totals);
        output_char(out, '\n');
    }
    note_archives(out, totals);
    print_files(out, run, totals);
    end_totals(out, run, totals);
}
