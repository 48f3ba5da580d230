#include "cli/reports/html/file.h"

#include <inttypes.h>

#include "cli/reports/html/map.h"
#include "cli/reports/html/markup.h"
#include "cli/reports/html/places.h"
#include "cli/reports/html/plot.h"
#include "cli/reports/stretch_text.h"
#include "cli/text/glossary.h"

enum {
    SMALL_MAP_STEP = 6,
    MOST_MENDED_LINES = 20
};

struct section {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
    struct assessment *assessment; /* or NULL */
    const enum cell *cells;        /* or NULL */
};

static void print_facts(struct output *out, const struct run *run, const struct file_report *file)
{
    const dbmend_report *report = file->report;

    if (report->format)
        output_format(out, "%s, ", report->format->title);
    if (recovery_of(file) && file->status != FILE_FAILED) {
        output_text(out, run->is_repair ? "" : "repair would give ");
        print_outcome(out, recovery_of(file), file->source);
        return;
    }
    if (report->format)
        output_count(out, report->records, report->errors ? "well-formed record" : "record");
    else
        output_count(out, report->size, "byte");
    if (report->errors) {
        output_text(out, ", ");
        output_count(out, report->errors, "error");
    }
    if (report->warnings) {
        output_text(out, ", ");
        output_count(out, report->warnings, "warning");
    }
    if (!run->is_repair && file->plan && !dbmend_plan_outcome(file->plan)->result)
        output_text(out, "; repair would fail");
}

static void print_row(const struct section *section)
{
    struct output *out = section->out;

    output_format(out, "<span class=\"status\">%s</span> <bdi class=\"path\">",
                  status_name(section->file->status));
    output_html_text(out, section->file->path);
    output_text(out, "</bdi> <span class=\"facts\">");
    if (section->file->status == FILE_SKIPPED)
        output_html_text(out, section->file->skip_reason);
    else if (section->file->report)
        print_facts(out, section->run, section->file);
    output_text(out, "</span>");
    if (section->cells)
        print_html_map(out, section->cells, SMALL_MAP_STEP);
}

static void print_state_tiles(const struct section *section)
{
    const dbmend_outcome *outcome = recovery_of(section->file);
    struct record_counts counts = count_records(outcome, section->file->source);
    struct output *out = section->out;

    output_format(out, "<h3>%s</h3><ul class=\"states\">",
                  section->run->is_repair && section->file->output
                      ? "Records"
                      : "The records that repair would give");
    for (size_t i = 0; i < STATES; i++) {
        dbmend_state state = states_by_trust[i];
        const char *name = state_name(state);
        bool is_estimate = state == DBMEND_LOST && counts.perhaps_lost > counts.by_state[state];
        uint64_t count = is_estimate ? counts.perhaps_lost : counts.by_state[state];

        if (state == DBMEND_BORROWED && !section->file->copy_count)
            continue;
        output_format(out, "<li class=\"%s\" title=\"%s\"><b>%" PRIu64 "%s</b> %s</li>",
                      count ? name : "none", find_term(name)->meaning, count,
                      is_estimate                              ? "?"
                      : state == DBMEND_LOST && counts.is_open ? "+"
                                                               : "",
                      name);
    }
    output_text(out, "</ul>");
    if (section->assessment && section->assessment->is_end_unknown)
        output_text(
            out, "<p>The file ends early, so whether more records followed cannot be known.</p>");
    if (!section->assessment)
        output_text(out, "<p>But " NOT_ASSESSED ".</p>");
    if (section->run->is_repair && section->file->output) {
        print_html_detail(out, "<p>Written to ", section->file->output);
        print_html_detail(out, "; the original is kept as ", section->file->backup);
        output_text(out, "</p>");
    }
}

static void print_large_map(const struct section *section)
{
    const dbmend_report *report = section->file->report;
    struct output *out = section->out;

    output_text(out, "<figure>");
    print_html_map(out, section->cells, 1);
    if (section->assessment)
        print_html_axis(out, &section->assessment->header);
    output_text(out, "<figcaption>");
    print_html_legend(out, section->cells);
    output_count(out, report->size, "byte");
    if (*report->dialect)
        output_format(out, "; dialect: %s", report->dialect);
    output_text(out, "</figcaption></figure>");
}

static void print_stretches(struct output *out, struct assessment *assessment)
{
    bool is_open = false;

    stretches_settle(&assessment->by_state[DBMEND_MENDED], MOST_MENDED_LINES);
    for (enum cell cell = CELL_LOST; cell != CELL_INTACT; cell--) {
        dbmend_state state = states_by_trust[cell];
        const struct stretch_list *list = &assessment->by_state[state];

        for (size_t i = 0; i < list->count; i++) {
            output_format(out, "%s\n<li><b class=\"%s\">%s</b> <span>",
                          is_open ? "" : "<ul class=\"stretches\">", state_name(state),
                          state_name(state));
            print_stretch(out, output_html_isolated, assessment, state, &list->items[i]);
            output_text(out, "</span></li>");
            is_open = true;
        }
    }
    output_text(out, is_open ? "</ul>" : "");
}

/* Reading a sound table's every value is worth it only where the page is about that table. */
static bool plots_sound_table(const struct section *section)
{
    const struct file_report *file = section->file;

    return !section->run->is_many && !recovery_of(file) && section->cells && file->source
           && !file->report->errors && schema_of(file->report->format)->index_key;
}

static void plot_sound_table(const struct section *section)
{
    const struct file_report *file = section->file;
    struct header header;

    if (header_read(&header, file->source, file->report->format) == DBMEND_OK)
        print_html_plots(section->out, &header, file->source, NULL, section->cells);
    header_free(&header);
}

static void print_origin(struct output *out, const struct file_report *file)
{
    print_html_detail(out, "<p>Found in ", file->image);
    output_format(out, " at offset %" PRIu64, file->offset);
    print_html_detail(out, ". Next: ", file->next_step);
    output_text(out, "</p>");
}

static void print_loans(struct output *out, const struct file_report *file)
{
    char room[LOAN_ROOM];

    for (size_t i = 0; file->plan && i < file->copy_count; i++) {
        print_html_detail(out, "<p class=\"copy\">The copy ", file->copies[i].path);
        output_format(out, "%s.</p>", loan_text(&file->copies[i], room));
    }
}

static void print_body(const struct section *section)
{
    const struct file_report *file = section->file;
    const char *failure =
        file->error || !file->plan ? file->error : dbmend_plan_outcome(file->plan)->failure;
    struct output *out = section->out;

    if (failure) {
        output_text(out, "<p class=\"failure\">");
        print_html_detail(out, file->error ? "" : "Repair would fail: ", failure);
        output_text(out, "</p>");
    }
    if (file->help) {
        print_html_detail(out, "<p>", file->help);
        output_text(out, "</p>");
    }
    if (file->image)
        print_origin(out, file);
    if (recovery_of(file))
        print_state_tiles(section);
    print_loans(out, file);
    if (section->cells)
        print_large_map(section);
    if (section->assessment) {
        print_stretches(out, section->assessment);
        print_html_plots(out, &section->assessment->header, recovery_of(file)->result, file->plan,
                         section->cells);
    }
    if (plots_sound_table(section))
        plot_sound_table(section);
    if (recovery_of(file))
        print_html_fixes(out, section->run, file);
    if (file->findings->listed)
        print_html_findings(out, file);
}

static void print_section(const struct section *section)
{
    const struct file_report *file = section->file;
    struct output *out = section->out;
    bool has_body =
        file->error || file->image || file->findings->kinds || plots_sound_table(section);

    output_format(out, "<%s class=\"file\" id=\"f%" PRIu64 "\" data-status=\"%s\" data-codes=\"",
                  has_body ? "details" : "div", file->number, status_name(file->status));
    for (size_t i = 0; i < file->findings->kinds; i++)
        output_format(out, "%s%s", i ? " " : "", file->findings->counts[i].code->name);
    output_format(out, "\"%s><%s class=\"row\">", has_body && !section->run->is_many ? " open" : "",
                  has_body ? "summary" : "div");
    print_row(section);
    if (has_body) {
        output_text(out, "</summary><div class=\"body\">");
        print_body(section);
    }
    output_text(out, has_body ? "</div></details>\n" : "</div></div>\n");
}

void print_html_file(struct output *out, const struct run *run, const struct file_report *file)
{
    struct section section = {.out = out, .run = run, .file = file};
    struct assessment assessment = {0};
    enum cell cells[MAP_CELLS];

    if (recovery_of(file) && assess(&assessment, file->plan, file->source)) {
        section.assessment = &assessment;
        draw_records(&assessment, cells, MAP_CELLS);
    }
    if (section.assessment
        || (file->status != FILE_SKIPPED && draw_findings(file, cells, MAP_CELLS)))
        section.cells = cells;
    print_section(&section);
    assessment_free(&assessment);
}
