#include "cli/reports/text/fixes.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>

#include "cli/reports/text/finding.h"
#include "cli/text/escape.h"

enum {
    USUAL_FIXES_LISTED = 10,
    MOST_BYTES_SHOWN = 4
};

struct fix_list {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
    uint64_t most;
    uint64_t mends; /* the fixes that `most` applies to */
    uint64_t omitted;
    bool shows_bytes; /* of the fix whose edits are coming */
    unsigned bytes_shown;
    struct review review;
};

static void review_fix(struct review *review, const dbmend_fix *fix)
{
    if (fix->confidence < review->weakest)
        review->weakest = fix->confidence;
    if (fix->loses_data && fix->length && review->losses++ == 0) {
        review->first_loss_offset = fix->offset;
        review->first_loss_length = fix->length;
    }
}

/* Damage to the whole file, such as converted line ends, may show first as a fault in one record.
 */
static void note_hidden_cause(const struct fix_list *list, const dbmend_fix *fix)
{
    static const char prefix[] = "file.";
    const struct findings *findings = list->file->findings;

    if (strncmp(fix->code->name, prefix, sizeof prefix - 1) != 0)
        return;
    for (size_t i = 0; i < findings->kinds; i++)
        if (findings->counts[i].code == fix->code)
            return;
    print_heading(list->out, list->run->color, list->file->path, fix->offset, PAINT_CYAN, "note");
    output_format(list->out, "%s [%s]\n", fix->code->summary, fix->code->name);
}

static struct mark mark_of(const dbmend_fix *fix)
{
    if (fix->loses_data)
        return (struct mark){fix->offset, fix->length, PAINT_RED, "loss"};
    if (fix->copy)
        return (struct mark){fix->offset, fix->length, PAINT_CYAN, "borrowed"};
    if (fix->confidence == DBMEND_GUESSED)
        return (struct mark){fix->offset, 0, PAINT_YELLOW, "guess"};
    return (struct mark){fix->offset, 0, PAINT_GREEN, "fix"};
}

static bool list_fix(void *context, const dbmend_fix *fix)
{
    struct fix_list *list = context;
    bool is_listed = needs_review(fix) || list->mends++ < list->most;

    review_fix(&list->review, fix);
    list->omitted += !is_listed;
    list->shows_bytes = is_listed && fix->confidence == DBMEND_PROVEN;
    if (!is_listed)
        return true;
    if (list->run->is_repair) {
        print_range_heading(list->out, list->run->color, list->file->path, mark_of(fix));
        output_format(list->out, "%s (%s", fix->message, confidence_name(fix->confidence));
        if (fix->copy) {
            output_text(list->out, ", from ");
            output_terminal_text(list->out, lender_of(list->file, fix));
        }
        output_format(list->out, ") [%s]\n", fix->code->name);
    } else if (fix->confidence == DBMEND_GUESSED) {
        print_heading(list->out, list->run->color, list->file->path, fix->offset, PAINT_YELLOW,
                      "repair's guess");
        output_format(list->out, "%s [%s]\n", fix->message, fix->code->name);
    } else {
        note_hidden_cause(list, fix);
    }
    return !list->out->error;
}

struct search {
    uint64_t offset;
    bool is_found;
};

static bool find_expectation(void *context, const dbmend_finding *finding)
{
    struct search *search = context;

    search->is_found = finding->expected && search->offset >= finding->offset
                       && search->offset - finding->offset < finding->length;
    return !search->is_found;
}

/* Whether a finding has already shown what belongs at this offset. */
static bool is_explained(const struct fix_list *list, uint64_t offset)
{
    struct search search = {offset, false};

    output_fail(list->out, findings_walk(list->file->findings, find_expectation, &search));
    return search.is_found;
}

/* A checksum that fails says nothing of where; the fix that it proves does. */
static bool point_at_proven_byte(void *context, const dbmend_edit *edit)
{
    struct fix_list *list = context;
    const dbmend_source *result = dbmend_plan_outcome(list->file->plan)->result;
    const char *tense = list->run->is_repair ? "now" : "was";
    unsigned char byte;
    char label[16];

    if (!list->shows_bytes || edit->remove != 1 || edit->insert != 1 || edit->zeros
        || list->bytes_shown == MOST_BYTES_SHOWN
        || dbmend_source_read(result, edit->result_offset, &byte, 1) != DBMEND_OK)
        return true;
    list->bytes_shown++;
    if (!list->run->is_repair) {
        if (is_explained(list, edit->offset))
            return true;
        print_heading(list->out, list->run->color, list->file->path, edit->offset, PAINT_CYAN,
                      "note");
        output_text(list->out, "the checksum points at this byte\n");
    }
    (void)snprintf(label, sizeof label, isprint(byte) ? "%s %02x ('%c')" : "%s %02x", tense, byte,
                   byte);
    print_excerpt(list->out, list->run->color, list->file->source,
                  (struct mark){edit->offset, 1, PAINT_CYAN, label});
    return true;
}

struct review print_fixes(struct output *out, const struct run *run, const struct file_report *file)
{
    const struct arguments *arguments = run->arguments;
    struct fix_list list = {out, run, file, .most = USUAL_FIXES_LISTED,
                            .review = {.weakest = DBMEND_PROVEN}};

    if (has_flag(arguments, FLAG_MAX_FINDINGS))
        list.most = arguments->max_findings ? arguments->max_findings : UINT64_MAX;
    if (file->plan
        && dbmend_plan_walk(file->plan, list_fix, point_at_proven_byte, &list) != DBMEND_OK)
        output_fail(out, EIO);
    if (run->is_repair)
        print_omission(out, list.omitted, "fixes that lose and guess nothing,");
    return list.review;
}

bool is_surely_whole(const dbmend_outcome *outcome, const struct review *review)
{
    return outcome->verdict == DBMEND_REPAIRED
           && (!outcome->ends_early || review->weakest == DBMEND_PROVEN);
}
