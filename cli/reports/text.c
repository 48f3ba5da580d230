/* The report for people. */
#include <inttypes.h>

#include "cli/damage_map.h"
#include "cli/reports/text_advice.h"
#include "cli/reports/text_summary.h"
#include "cli/text_finding.h"

enum {
    MAP_WIDTH = 40
};

struct page {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
};

static bool list_finding(void *context, const dbmend_finding *finding)
{
    const struct page *page = context;

    print_finding(page->out, page->run->color, page->file->path, page->file->source, finding);
    return !page->out->error;
}

static void list_findings(struct page *page)
{
    output_fail(page->out, findings_walk(page->file->findings, list_finding, page));
    print_omission(page->out, page->file->findings->omitted, "findings");
}

static void print_cell(const struct page *page, enum cell cell, size_t count)
{
    static const char marks[CELL_KINDS] = {[CELL_INTACT] = '=',
                                           [CELL_MENDED] = '+',
                                           [CELL_DAMAGED] = '!',
                                           [CELL_GUESSED] = '?',
                                           [CELL_LOST] = 'x'};

    set_paint(page->out, page->run->color, cell_paint(cell));
    output_repeat(page->out, marks[cell], count);
    set_paint(page->out, page->run->color, PAINT_PLAIN);
}

static void print_map(const struct page *page)
{
    enum cell cells[MAP_WIDTH];
    bool is_used[CELL_KINDS] = {false};

    if (!draw_damage_map(page->file, cells, MAP_WIDTH))
        return;
    output_text(page->out, "  [");
    for (size_t start = 0, end = 0; start < MAP_WIDTH; start = end) {
        while (end < MAP_WIDTH && cells[end] == cells[start])
            end++;
        print_cell(page, cells[start], end - start);
        is_used[cells[start]] = true;
    }
    output_char(page->out, ']');
    for (enum cell cell = 0; cell < CELL_KINDS; cell++) {
        if (is_used[cell]) {
            output_text(page->out, "  ");
            print_cell(page, cell, 1);
            output_format(page->out, " %s", cell_name(cell));
        }
    }
    output_char(page->out, '\n');
}

static void print_status(const struct page *page)
{
    static const enum paint paints[FILE_STATUSES] = {
        [FILE_VALID] = PAINT_GREEN,     [FILE_DAMAGED] = PAINT_RED,
        [FILE_UNCHANGED] = PAINT_GREEN, [FILE_REPAIRED] = PAINT_GREEN,
        [FILE_SALVAGED] = PAINT_YELLOW, [FILE_FAILED] = PAINT_RED};
    enum file_status status = page->file->status;

    print_heading(page->out, page->run->color, page->file->path, UINT64_MAX, paints[status],
                  status_name(status));
}

static void describe_input(struct output *out, const dbmend_report *report)
{
    output_text(out, report->format->title);
    if (*report->dialect)
        output_format(out, " (%s)", report->dialect);
    output_text(out, ", ");
    output_count(out, report->records, report->errors ? "well-formed record" : "record");
    output_text(out, " in ");
    output_count(out, report->size, "byte");
    output_char(out, '\n');
}

/* Records that were overwritten cannot be counted, so "at least 1" may be far too few. */
static void estimate_loss(struct output *out, const dbmend_outcome *outcome)
{
    double records = (double)outcome->bytes_set_aside * (double)outcome->records_kept
                     / (double)dbmend_source_size(outcome->result);

    if (records >= (double)outcome->records_lost + 1.5)
        output_format(out, " (room for about %.0f records)", records);
}

static void describe_outcome(struct output *out, const dbmend_outcome *outcome,
                             const struct review *review)
{
    output_count(out, outcome->records_kept, "record");
    output_format(out, " kept (%" PRIu64 " mended)", outcome->records_mended);
    if (outcome->records_lost)
        output_format(out, ", at least %" PRIu64 " lost", outcome->records_lost);
    else if (!outcome->bytes_set_aside)
        output_text(out,
                    is_surely_whole(outcome, review) ? ", none lost" : ", none known to be lost");
    if (outcome->bytes_set_aside) {
        output_text(out, ", ");
        output_count(out, outcome->bytes_set_aside, "byte");
        output_text(out, " set aside");
        estimate_loss(out, outcome);
    }
    output_char(out, '\n');
}

static void print_check(struct page *page)
{
    const struct file_report *file = page->file;

    list_findings(page);

    struct review review = print_fixes(page->out, page->run, file);

    if (file->status == FILE_DAMAGED || (file->status == FILE_VALID && !page->run->is_many)) {
        print_status(page);
        describe_input(page->out, file->report);
    }
    if (file->status == FILE_DAMAGED)
        print_map(page);
    advise_after_check(page->out, page->run, file, &review);
}

static void print_repair(struct page *page)
{
    const struct file_report *file = page->file;
    const dbmend_outcome *outcome = dbmend_plan_outcome(file->plan);
    bool has_fixes = outcome->verdict == DBMEND_REPAIRED || outcome->verdict == DBMEND_SALVAGED;

    if (file->status == FILE_UNCHANGED && page->run->is_many)
        return;
    if (!has_fixes)
        list_findings(page);

    struct review review = print_fixes(page->out, page->run, file);

    print_status(page);
    if (file->error)
        output_format(page->out, "nothing was written: %s\n", file->error);
    else if (has_fixes)
        describe_outcome(page->out, outcome, &review);
    else
        describe_input(page->out, file->report);
    if (has_fixes)
        print_map(page);
    advise_after_repair(page->out, page->run, file, &review);
}

static void print_file(struct output *out, const struct run *run, const struct file_report *file)
{
    struct page page = {out, run, file};

    /* Trouble is told on standard error. */
    if (file->is_trouble)
        return;
    if (run->is_repair)
        print_repair(&page);
    else
        print_check(&page);
}

const struct reporter text_reporter = {
    .name = "text", .previews_repair = true, .file = print_file, .end = print_summary};
