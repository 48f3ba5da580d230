/* --report html: one page that needs nothing else. The totals are known only at the end, so the
 * summary is written last; for several files, the style sheet and the script bring it to the top.
 */
#include <inttypes.h>

#include "cli/reports/damage_map.h"
#include "cli/reports/html/file.h"
#include "cli/reports/html/markup.h"

/* CMake makes these from page.css and page.js. */
static const unsigned char style[] = {
#include "page.css.inc"
};
static const unsigned char script[] = {
#include "page.js.inc"
};

static void begin_page(struct output *out, const struct run *run)
{
    const char *command = run->is_repair ? "repair" : run->scan ? "carve" : "check";

    output_format(out,
                  "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                  "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<title>dbmend %s</title>\n<style>\n",
                  command);
    output_bytes(out, style, sizeof style);
    output_format(out, "</style></head>\n<body class=\"loading %s\"><h1>dbmend %s%s</h1>\n<main>",
                  run->is_many ? "many" : "one", command,
                  has_flag(run->arguments, FLAG_DRY_RUN) ? " (dry run)" : "");
    if (run->is_many) {
        output_text(out, "<h2>Files</h2><p class=\"legend\">");
        for (enum cell cell = CELL_INTACT; cell < CELL_KINDS; cell++)
            output_format(out, "<span><i class=\"%s\"></i> %s</span> ", cell_name(cell),
                          cell_name(cell));
        output_text(out, "</p>");
    }
    output_text(out, "<div id=\"files\">\n");
}

static void print_totals(struct output *out, const struct totals *totals)
{
    output_text(out, "<p id=\"totals\">");
    output_count(out, totals->files, "file");
    output_text(out, ", ");
    output_count(out, totals->bytes, "byte");
    output_text(out, ": ");
    output_count(out, totals->errors, "error");
    output_text(out, ", ");
    output_count(out, totals->warnings, "warning");
    if (totals->skipped)
        output_format(out, "; %" PRIu64 " skipped", totals->skipped);
    if (totals->archives) {
        output_text(out, "; ");
        print_unopened(out, totals);
    }
    if (totals->is_incomplete)
        output_text(out, "; <b class=\"error\">the scan stopped early</b>");
    output_text(out, totals->interrupted ? ". <b class=\"error\">The run was interrupted.</b></p>"
                                         : ".</p>");
}

static void print_tiles(struct output *out, const struct run *run, const struct totals *totals)
{
    if (totals->recovered) {
        output_text(out, "<p id=\"recovered\">");
        print_recovered(out, run, totals);
        output_text(out, ".</p>");
    }
    output_text(out, "<div class=\"tiles\">");
    for (enum file_status status = FILE_VALID; status < FILE_STATUSES; status++)
        if (totals->by_status[status])
            output_format(out, "<button data-status=\"%s\"><b>%" PRIu64 "</b> %s</button>",
                          status_name(status), totals->by_status[status], status_name(status));
    output_text(out, "</div>");
}

static void print_formats(struct output *out, const struct totals *totals)
{
    output_text(out, "<ul class=\"formats\">");
    for (size_t i = 0; i < MOST_FORMATS && dbmend_format_at(i); i++) {
        bool is_open = false;

        for (enum file_status status = FILE_VALID; status < FILE_STATUSES; status++) {
            if (!totals->by_format[i][status])
                continue;
            if (!is_open)
                output_format(out, "<li><b>%s</b>", dbmend_format_at(i)->title);
            output_format(out, "%s %" PRIu64 " %s", is_open ? "," : "",
                          totals->by_format[i][status], status_name(status));
            is_open = true;
        }
        output_text(out, is_open ? "</li>" : "");
    }
    output_text(out, "</ul>");
}

static void print_code(struct output *out, const dbmend_code *code, uint64_t files)
{
    const char *severity = severity_name(code->severity);

    output_format(out, "\n<details id=\"%s\"><summary><b class=\"%s\">%s</b> <code>%s</code> in ",
                  code->name, severity, severity, code->name);
    output_count(out, files, "file");
    output_text(out, ": ");
    output_html_text(out, code->summary);
    output_text(out, "</summary><p>");
    output_html_text(out, code->explanation);
    output_text(out, "</p><p>");
    output_html_text(out, code->remedy);
    output_format(out, "</p><p><button data-code=\"%s\">Show these files</button></p></details>",
                  code->name);
}

static void end_page(struct output *out, const struct run *run, const struct totals *totals)
{
    output_text(out, "</div></main>\n<section id=\"summary\" aria-label=\"Summary\">");
    print_totals(out, totals);
    if (run->is_many) {
        print_tiles(out, run, totals);
        print_formats(out, totals);
    }
    if (totals->errors || totals->warnings)
        output_format(out, "<details id=\"codes\"><summary>Findings by code</summary>");
    for (size_t i = 0; i < MOST_CODES && dbmend_code_at(i); i++)
        if (totals->by_code[i].files)
            print_code(out, dbmend_code_at(i), totals->by_code[i].files);
    if (totals->errors || totals->warnings)
        output_text(out, "</details>");
    output_format(out, "</section>\n<footer>dbmend %s</footer>\n<script>\n", dbmend_version());
    output_bytes(out, script, sizeof script);
    output_text(out, "</script></body></html>\n");
}

const struct reporter html_reporter = {
    .name = "html",
    .previews_repair = true,
    .begin = begin_page,
    .file = print_html_file,
    .end = end_page,
};
