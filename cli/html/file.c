#include "cli/html/file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "cli/damage_map.h"
#include "cli/html/markup.h"

enum {
    MAP_CELLS = 200,
    SMALL_MAP_STEP = 5,
    EDITS_SHOWN = 3 /* for each fix */
};

struct section {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
    const dbmend_outcome *outcome; /* NULL unless a plan has a result */
    uint64_t number;               /* of the finding or fix at hand */
    uint64_t edits;                /* of that fix */
};

static enum cell worst_of(const enum cell *cells, size_t count)
{
    enum cell worst = CELL_INTACT;

    for (size_t i = 0; i < count; i++)
        worst = cells[i] > worst ? cells[i] : worst;
    return worst;
}

/* Draws each `step` cells as one, so that the least damage still shows on a small map. */
static void print_map(struct output *out, const enum cell *cells, size_t step)
{
    bool is_present[CELL_KINDS] = {false};

    for (size_t i = 0; i < MAP_CELLS; i++)
        is_present[cells[i]] = true;
    output_text(out, "<span class=\"map\" role=\"img\" aria-label=\"Map:");
    for (enum cell cell = CELL_INTACT; cell < CELL_KINDS; cell++)
        if (is_present[cell])
            output_format(out, " %s", cell_name(cell));
    output_text(out, "\">");
    for (size_t start = 0, end = 0; start < MAP_CELLS; start = end) {
        enum cell cell = worst_of(cells + start, step);

        while (end < MAP_CELLS && worst_of(cells + end, step) == cell)
            end += step;
        output_format(out, "<i class=\"%s\" style=\"flex:%zu\"></i>", cell_name(cell), end - start);
    }
    output_text(out, "</span>");
}

static void print_row(struct output *out, const struct file_report *file, const enum cell *cells)
{
    const dbmend_report *report = file->report;

    output_format(out, "<span class=\"status\">%s</span> <bdi class=\"path\">",
                  status_name(file->status));
    output_html_text(out, file->path);
    output_text(out, "</bdi> <span class=\"facts\">");
    if (report && report->format) {
        output_format(out, "%s, ", report->format->title);
        output_count(out, report->records, "record");
    } else if (report) {
        output_count(out, report->size, "byte");
    }
    if (report && report->errors) {
        output_text(out, ", ");
        output_count(out, report->errors, "error");
    }
    if (report && report->warnings) {
        output_text(out, ", ");
        output_count(out, report->warnings, "warning");
    }
    output_text(out, "</span>");
    if (cells)
        print_map(out, cells, SMALL_MAP_STEP);
}

static bool print_pin(void *context, const dbmend_finding *finding)
{
    struct section *section = context;
    uint64_t number = ++section->number;
    double place = 100 * (double)finding->offset / (double)section->file->report->size;

    /* The list below has the same links, so the keyboard skips these. */
    output_format(section->out,
                  "<a href=\"#f%" PRIu64 "-%" PRIu64 "\" tabindex=\"-1\" style=\"left:%.1f%%\">"
                  "%" PRIu64 "</a>",
                  section->file->number, number, place, number);
    return number < MAP_CELLS;
}

static void print_large_map(struct section section, const enum cell *cells)
{
    struct output *out = section.out;

    output_text(out, "<figure><div class=\"pins\">");
    output_fail(out, findings_walk(section.file->findings, print_pin, &section));
    output_text(out, "</div>");
    print_map(out, cells, 1);
    output_text(out, "<figcaption>");
    output_count(out, section.file->report->size, "byte");
    if (*section.file->report->dialect)
        output_format(out, "; dialect: %s", section.file->report->dialect);
    output_text(out, "</figcaption></figure>");
}

static void print_detail(struct output *out, const char *lead, const char *text)
{
    if (text) {
        output_text(out, lead);
        output_html_text(out, text);
    }
}

static bool print_html_finding(void *context, const dbmend_finding *finding)
{
    struct section *section = context;
    const struct file_report *file = section->file;
    const char *severity = severity_name(finding->code->severity);
    struct output *out = section->out;
    char id[48];

    (void)snprintf(id, sizeof id, "f%" PRIu64 "-%" PRIu64, file->number, ++section->number);
    output_format(out, "\n<li id=\"%s\"><b class=\"%s\">%s</b> ", id, severity, severity);
    output_html_text(out, finding->message);
    output_format(out, " <a class=\"code\" href=\"#%s\">%s</a>", finding->code->name,
                  finding->code->name);
    output_format(out, "<p>At <a href=\"#%s%s\">0x%" PRIx64 "</a>", id,
                  file->source ? "-bytes" : "", finding->offset);
    print_detail(out, ", in ", finding->where);
    if (finding->name) {
        output_text(out, " of <q><bdi>");
        output_html(out, finding->name->as.bytes.data, finding->name->as.bytes.size);
        output_text(out, "</bdi></q>");
    }
    output_text(out, "</p>");
    if (file->source && dbmend_source_size(file->source)) {
        output_format(out, "<pre id=\"%s-bytes\">", id);
        output_html_bytes(out, file->source, finding->offset, finding->length);
        output_text(out, "</pre>");
    }
    output_text(out, "</li>");
    return !out->error;
}

static void print_omitted(struct output *out, uint64_t count, const char *what)
{
    if (count)
        output_format(out, "<p>%s not shown: %" PRIu64 ".</p>", what, count);
}

static void print_findings(struct section section)
{
    const struct findings *findings = section.file->findings;

    output_text(section.out, "<h3>Findings</h3><ol>");
    output_fail(section.out, findings_walk(findings, print_html_finding, &section));
    output_text(section.out, "</ol>");
    print_omitted(section.out, findings->omitted, "Findings past --max-findings are");
}

static bool is_fix_shown(const struct section *section)
{
    uint64_t most = section->run->arguments->max_findings;

    return section->number && (!most || section->number <= most);
}

static void close_fix(struct section *section)
{
    if (!is_fix_shown(section))
        return;
    if (section->edits > EDITS_SHOWN)
        print_omitted(section->out, section->edits - EDITS_SHOWN, "More edits of this fix are");
    output_text(section->out, "</li>");
}

static bool print_html_fix(void *context, const dbmend_fix *fix)
{
    struct section *section = context;

    close_fix(section);
    section->number++;
    section->edits = 0;
    if (is_fix_shown(section)) {
        output_format(section->out, "\n<li><b class=\"%s\">%s</b> ",
                      confidence_name(fix->confidence), confidence_name(fix->confidence));
        output_html_text(section->out, fix->message);
    }
    return !section->out->error;
}

static bool print_html_edit(void *context, const dbmend_edit *edit)
{
    struct section *section = context;
    struct output *out = section->out;

    if (++section->edits > EDITS_SHOWN || !is_fix_shown(section) || !section->file->source)
        return true;
    output_text(out, "<div class=\"edit\"><div>Before<pre class=\"before\">");
    output_html_bytes(out, section->file->source, edit->offset, edit->remove);
    output_text(out, "</pre></div><div>After<pre class=\"after\">");
    output_html_bytes(out, section->outcome->result, edit->result_offset,
                      edit->insert + edit->zeros);
    output_text(out, "</pre></div></div>");
    return !out->error;
}

static void print_outcome(const struct section *section)
{
    const dbmend_outcome *outcome = section->outcome;
    struct output *out = section->out;

    output_format(out, "<h3>%s</h3><p>", section->file->output ? "Repair" : "What repair would do");
    output_count(out, outcome->records_kept, "record");
    output_format(out, " kept, %" PRIu64 " of them mended; %s%" PRIu64 " lost; ",
                  outcome->records_mended, outcome->records_lost ? "at least " : "",
                  outcome->records_lost);
    output_count(out, outcome->bytes_set_aside, "byte");
    output_text(out, " set aside.");
    if (outcome->ends_early)
        output_text(out, " The file ends early, so what followed cannot be known.");
    print_detail(out, " Written to ", section->file->output);
    print_detail(out, "; the original is kept as ", section->file->backup);
    output_text(out, "</p>");
}

static void print_repair(struct section section)
{
    uint64_t most = section.run->arguments->max_findings;

    print_outcome(&section);
    output_text(section.out, "<ol>");
    if (dbmend_plan_walk(section.file->plan, print_html_fix, print_html_edit, &section)
        != DBMEND_OK)
        output_fail(section.out, EIO);
    close_fix(&section);
    output_text(section.out, "</ol>");
    if (most && section.number > most)
        print_omitted(section.out, section.number - most, "Fixes past --max-findings are");
}

static void print_body(struct section section, const enum cell *cells)
{
    const struct file_report *file = section.file;
    const dbmend_outcome *outcome = file->plan ? dbmend_plan_outcome(file->plan) : NULL;
    const char *failure = file->error || !outcome ? file->error : outcome->failure;

    if (failure) {
        output_text(section.out, "<p class=\"failure\">");
        print_detail(section.out, file->error ? "" : "Repair would fail: ", failure);
        output_text(section.out, "</p>");
    }
    if (cells)
        print_large_map(section, cells);
    if (file->findings->listed)
        print_findings(section);
    if (outcome && outcome->result && outcome->verdict != DBMEND_UNCHANGED) {
        section.outcome = outcome;
        print_repair(section);
    }
}

void print_html_file(struct output *out, const struct run *run, const struct file_report *file)
{
    enum cell drawn[MAP_CELLS];
    const enum cell *cells = draw_damage_map(file, drawn, MAP_CELLS) ? drawn : NULL;
    bool has_body = file->error || file->findings->kinds;

    output_format(out, "<%s class=\"file\" id=\"f%" PRIu64 "\" data-status=\"%s\" data-codes=\"",
                  has_body ? "details" : "div", file->number, status_name(file->status));
    for (size_t i = 0; i < file->findings->kinds; i++)
        output_format(out, "%s%s", i ? " " : "", file->findings->counts[i].code->name);
    output_format(out, "\"%s><%s class=\"row\">", has_body && !run->is_many ? " open" : "",
                  has_body ? "summary" : "div");
    print_row(out, file, cells);
    if (has_body) {
        output_text(out, "</summary><div class=\"body\">");
        print_body((struct section){.out = out, .run = run, .file = file}, cells);
    }
    output_text(out, has_body ? "</div></details>\n" : "</div></div>\n");
}
