/* --report text: for each file its outcome, then the places in its bytes, then what to do. */
#include "cli/reports/text/advice.h"
#include "cli/reports/text/finding.h"
#include "cli/reports/text/headline.h"
#include "cli/reports/text/records.h"
#include "cli/reports/text/summary.h"

struct page {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
};

static bool list_finding(void *context, const dbmend_finding *finding)
{
    const struct page *page = context;
    dbmend_finding shown = *finding;
    char place[PLACE_ROOM];

    shown.where = place_of_finding(page->file, finding, place);
    print_finding(page->out, page->run->color, page->file->path, page->file->source, &shown);
    return !page->out->error;
}

static void list_findings(struct page *page)
{
    output_fail(page->out, findings_walk(page->file->findings, list_finding, page));
    print_omission(page->out, page->file->findings->omitted, "findings");
}

static void print_check(struct page *page)
{
    const struct file_report *file = page->file;
    bool is_damaged = file->status == FILE_DAMAGED || recovery_of(file);

    if (is_damaged || (file->status == FILE_VALID && (!page->run->is_many || file->image)))
        print_headline(page->out, page->run, file);
    if (is_damaged)
        print_records(page->out, page->run, file);
    if (file->plan && file->report->format
        && dbmend_plan_outcome(file->plan)->verdict != DBMEND_UNCHANGED) {
        output_text(page->out, "  read as ");
        print_format(page->out, file->report);
        output_text(page->out, ", ");
        output_count(page->out, file->report->size, "byte");
        output_char(page->out, '\n');
    }
    list_findings(page);

    struct review review = print_fixes(page->out, page->run, file);

    advise_after_check(page->out, page->run, file, &review);
}

static void print_repair(struct page *page)
{
    const struct file_report *file = page->file;

    if (file->status == FILE_UNCHANGED && page->run->is_many)
        return;
    print_headline(page->out, page->run, file);
    if (recovery_of(file))
        print_records(page->out, page->run, file);
    else
        list_findings(page);

    struct review review = print_fixes(page->out, page->run, file);

    advise_after_repair(page->out, page->run, file, &review);
}

static void print_file(struct output *out, const struct run *run, const struct file_report *file)
{
    struct page page = {out, run, file};

    /* Trouble is told on standard error. */
    if (file->is_trouble)
        return;
    if (file->status == FILE_SKIPPED)
        print_headline(out, run, file);
    else if (run->is_repair)
        print_repair(&page);
    else
        print_check(&page);
}

const struct reporter text_reporter = {.name = "text",
                                       .previews_repair = true,
                                       .has_summary = true,
                                       .file = print_file,
                                       .end = print_summary};
