/* The report for people. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "cli/damage_map.h"
#include "cli/reports/text_advice.h"
#include "cli/reports/text_summary.h"
#include "cli/text_finding.h"

enum {
    MAP_WIDTH = 40,
    USUAL_FIXES_LISTED = 20,
    MOST_BYTES_SHOWN = 4
};

struct page {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
    uint64_t most_fixes;
    uint64_t fixes;
    bool is_proven; /* the fix whose edits are coming */
    unsigned bytes_shown;
    struct review review;
};

static const struct {
    char mark;
    enum paint paint;
} cell_looks[CELL_KINDS] = {[CELL_INTACT] = {'=', PAINT_FAINT},
                            [CELL_MENDED] = {'+', PAINT_GREEN},
                            [CELL_DAMAGED] = {'!', PAINT_RED},
                            [CELL_GUESSED] = {'?', PAINT_YELLOW},
                            [CELL_LOST] = {'x', PAINT_RED}};

static void print_omission(struct output *out, uint64_t count, const char *what)
{
    if (count)
        output_format(out, "  %s not listed: %" PRIu64 " (--max-findings 0 lists all)\n", what,
                      count);
}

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

static bool list_fix(void *context, const dbmend_fix *fix)
{
    struct page *page = context;

    page->is_proven = fix->confidence == DBMEND_PROVEN;
    review_fix(&page->review, fix);
    if (page->fixes++ < page->most_fixes && page->run->is_repair) {
        print_heading(page->out, page->run->color, page->file->path, fix->offset,
                      cell_looks[cell_of_fix(fix)].paint, fix->loses_data ? "loss" : "fix");
        output_format(page->out, "%s (%s) [%s]\n", fix->message, confidence_name(fix->confidence),
                      fix->code->name);
    }
    return !page->out->error;
}

/* A checksum that fails says nothing of where; the fix that it proves does. */
static bool point_at_proven_byte(void *context, const dbmend_edit *edit)
{
    struct page *page = context;
    const dbmend_source *result = dbmend_plan_outcome(page->file->plan)->result;
    unsigned char byte;
    char label[16];

    if (!page->is_proven || edit->remove != 1 || edit->insert != 1 || edit->zeros
        || page->bytes_shown == MOST_BYTES_SHOWN
        || dbmend_source_read(result, edit->result_offset, &byte, 1) != DBMEND_OK)
        return true;
    page->bytes_shown++;
    (void)snprintf(label, sizeof label, isprint(byte) ? "was %02x ('%c')" : "was %02x", byte, byte);
    print_heading(page->out, page->run->color, page->file->path, edit->offset, PAINT_CYAN, "note");
    output_text(page->out, "the checksum points at this byte\n");
    print_excerpt(page->out, page->run->color, page->file->source,
                  (struct mark){edit->offset, 1, PAINT_CYAN, label});
    return true;
}

static void list_fixes(struct page *page)
{
    dbmend_edit_fn *on_edit = page->run->is_repair ? NULL : point_at_proven_byte;

    if (dbmend_plan_walk(page->file->plan, list_fix, on_edit, page) != DBMEND_OK)
        output_fail(page->out, EIO);
    if (page->run->is_repair && page->fixes > page->most_fixes)
        print_omission(page->out, page->fixes - page->most_fixes, "fixes");
}

static void print_cell(const struct page *page, enum cell cell, size_t count)
{
    set_paint(page->out, page->run->color, cell_looks[cell].paint);
    output_repeat(page->out, cell_looks[cell].mark, count);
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

static void describe_outcome(struct output *out, const dbmend_outcome *outcome)
{
    output_count(out, outcome->records_kept, "record");
    output_format(out, " kept (%" PRIu64 " mended), ", outcome->records_mended);
    if (outcome->records_lost)
        output_format(out, "at least %" PRIu64 " lost", outcome->records_lost);
    else
        output_text(out, outcome->verdict == DBMEND_REPAIRED && !outcome->ends_early
                             ? "none lost"
                             : "none known to be lost");
    if (outcome->bytes_set_aside) {
        output_text(out, ", ");
        output_count(out, outcome->bytes_set_aside, "byte");
        output_text(out, " set aside");
    }
    output_char(out, '\n');
}

static void print_check(struct page *page)
{
    const struct file_report *file = page->file;

    list_findings(page);
    if (file->plan)
        list_fixes(page);
    if (file->status == FILE_DAMAGED || (file->status == FILE_VALID && !page->run->is_many)) {
        print_status(page);
        describe_input(page->out, file->report);
    }
    if (file->status == FILE_DAMAGED)
        print_map(page);
    advise_after_check(page->out, page->run, file, &page->review);
}

static void print_repair(struct page *page)
{
    const struct file_report *file = page->file;
    const dbmend_outcome *outcome = dbmend_plan_outcome(file->plan);
    bool has_fixes = outcome->verdict == DBMEND_REPAIRED || outcome->verdict == DBMEND_SALVAGED;

    if (file->status == FILE_UNCHANGED && page->run->is_many)
        return;
    if (has_fixes)
        list_fixes(page);
    else
        list_findings(page);
    print_status(page);
    if (file->error)
        output_format(page->out, "nothing was written: %s\n", file->error);
    else if (has_fixes)
        describe_outcome(page->out, outcome);
    else
        describe_input(page->out, file->report);
    if (has_fixes)
        print_map(page);
    advise_after_repair(page->out, page->run, file, &page->review);
}

static void print_file(struct output *out, const struct run *run, const struct file_report *file)
{
    const struct arguments *arguments = run->arguments;
    struct page page = {out, run, file, .most_fixes = USUAL_FIXES_LISTED,
                        .review = {.weakest = DBMEND_PROVEN}};

    if (has_flag(arguments, FLAG_MAX_FINDINGS))
        page.most_fixes = arguments->max_findings ? arguments->max_findings : UINT64_MAX;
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
