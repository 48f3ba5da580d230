#include "cli/reports/html/places.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "cli/reports/html/markup.h"

enum {
    EDITS_SHOWN = 3, /* for each fix */
    MOST_FOR_REVIEW = 1000
};

struct finding_list {
    struct output *out;
    const struct file_report *file;
    uint64_t number;
};

struct fix_list {
    struct output *out;
    const struct file_report *file;
    uint64_t most;
    uint64_t mends, for_review;
    uint64_t rest_start, rest_end; /* the bytes of the losses and guesses past MOST_FOR_REVIEW */
    bool is_open, shows_bytes;     /* the fix at hand */
    uint64_t edits;                /* of that fix */
};

static bool print_html_finding(void *context, const dbmend_finding *finding)
{
    struct finding_list *list = context;
    const struct file_report *file = list->file;
    const char *severity = severity_name(finding->code->severity);
    struct output *out = list->out;
    char place[PLACE_ROOM];
    char id[48];

    (void)snprintf(id, sizeof id, "f%" PRIu64 "-%" PRIu64, file->number, ++list->number);
    output_format(out, "\n<li id=\"%s\"><b class=\"%s\">%s</b> ", id, severity, severity);
    output_html_text(out, finding->message);
    output_format(out, " <a class=\"code\" href=\"#%s\">%s</a>", finding->code->name,
                  finding->code->name);
    output_format(out, "<p>At <a href=\"#%s%s\">0x%" PRIx64 "</a>", id,
                  file->source ? "-bytes" : "", finding->offset);
    print_html_detail(out, ", in ", place_of_finding(file, finding, place));
    if (finding->name) {
        output_text(out, strchr(finding->where, '.') ? " of <q><bdi>" : " <q><bdi>");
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

void print_html_findings(struct output *out, const struct file_report *file)
{
    output_text(out, "<h3>Findings</h3><ol>");
    output_fail(out, findings_walk(file->findings, print_html_finding,
                                   &(struct finding_list){out, file, 0}));
    output_text(out, "</ol>");
    print_omitted(out, file->findings->omitted, "Findings past --max-findings are");
}

static void close_fix(struct fix_list *list)
{
    if (list->shows_bytes && list->edits > EDITS_SHOWN)
        print_omitted(list->out, list->edits - EDITS_SHOWN, "More edits of this fix are");
    output_text(list->out, list->is_open ? "</li>" : "");
    list->edits = 0;
}

/* Past --max-findings, a loss or a guess is still listed, only without its bytes. */
static bool print_html_fix(void *context, const dbmend_fix *fix)
{
    struct fix_list *list = context;
    const char *confidence = confidence_name(fix->confidence);
    const char *kind = fix->loses_data ? "loss" : fix->copy ? "borrowed" : confidence;

    close_fix(list);

    uint64_t number = needs_review(fix) ? ++list->for_review : ++list->mends;

    list->shows_bytes = number <= list->most;
    list->is_open = list->shows_bytes || (needs_review(fix) && number <= MOST_FOR_REVIEW);
    if (!list->is_open && needs_review(fix)) {
        list->rest_start = fix->offset < list->rest_start ? fix->offset : list->rest_start;
        list->rest_end = fix->offset > list->rest_end ? fix->offset : list->rest_end;
    }
    if (!list->is_open)
        return true;
    output_format(list->out, "\n<li><b class=\"%s\">%s</b> ", kind, kind);
    output_html_text(list->out, fix->message);
    output_format(list->out, " <span class=\"facts\">(%s%sat 0x%" PRIx64,
                  kind != confidence ? confidence : "", kind != confidence ? ", " : "",
                  fix->offset);
    print_html_detail(list->out, ", from ", lender_of(list->file, fix));
    output_text(list->out, ")</span>");
    return !list->out->error;
}

static bool print_html_edit(void *context, const dbmend_edit *edit)
{
    struct fix_list *list = context;
    struct output *out = list->out;

    if (++list->edits > EDITS_SHOWN || !list->shows_bytes || !list->file->source)
        return true;
    output_text(out, "<div class=\"edit\"><div>Before<pre class=\"before\">");
    output_html_bytes(out, list->file->source, edit->offset, edit->remove);
    output_text(out, "</pre></div><div>After<pre class=\"after\">");
    output_html_bytes(out, recovery_of(list->file)->result, edit->result_offset,
                      edit->insert + edit->zeros);
    output_text(out, "</pre></div></div>");
    return !out->error;
}

void print_html_fixes(struct output *out, const struct run *run, const struct file_report *file)
{
    uint64_t most = run->arguments->max_findings ? run->arguments->max_findings : UINT64_MAX;
    uint64_t most_for_review = most > MOST_FOR_REVIEW ? most : MOST_FOR_REVIEW;
    struct fix_list list = {out, file, most, .rest_start = UINT64_MAX};

    output_format(out, "<h3>%s</h3><ol>",
                  run->is_repair && file->output ? "Fixes" : "What repair would do");
    if (dbmend_plan_walk(file->plan, print_html_fix, print_html_edit, &list) != DBMEND_OK)
        output_fail(out, EIO);
    close_fix(&list);
    output_text(out, "</ol>");
    if (list.for_review > most_for_review)
        output_format(out,
                      "<p><b class=\"loss\">%" PRIu64
                      " more losses and guesses</b> lie from 0x%" PRIx64 " to 0x%" PRIx64
                      ". The records that they touch are among those named above.</p>",
                      list.for_review - most_for_review, list.rest_start, list.rest_end);
    if (list.mends > most)
        print_omitted(out, list.mends - most,
                      "Past --max-findings, fixes that lose and guess nothing are");
}
