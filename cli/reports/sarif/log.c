/* --report sarif: one SARIF 2.1.0 log, with a rule for each finding code. */
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

#include "cli/reports/report.h"
#include "cli/reports/sarif/selection.h"
#include "cli/text/escape.h"

/* A result needs a rule, and a file that could not be read or repaired may have no finding. */
static const dbmend_code failure = {
    "dbmend.failed", DBMEND_ERROR, "the file could not be read, or not repaired",
    "The run did not get through this file. The result's message gives the reason.",
    "Nothing was written."};

static const dbmend_code skip = {
    "dbmend.skipped", DBMEND_WARNING, "the file was skipped",
    "The run passed over this file, and --list-skipped asked to name it.",
    "--all reads files of any name and content, and check --archives reads inside archives."};

static const dbmend_code carved = {
    "dbmend.carved", DBMEND_WARNING, "a database was found in an image",
    "Records confirm a magic at this offset. The result's message gives the state of the database.",
    "The message names the command that reads or repairs it."};

static const dbmend_code loan = {
    "dbmend.copy", DBMEND_WARNING, "what a copy lent to a repair",
    "--fill-from named this copy. It lends only where the input is damaged, and only where the two "
    "agree on what surrounds that place.",
    "Each fix whose bytes it lent has the property 'copy'."};

/* They follow the library's codes. */
static const dbmend_code *const own_rules[] = {&failure, &skip, &carved, &loan, NULL};

struct result {
    const dbmend_code *code;
    enum rank rank;
    const char *message;
    bool has_place; /* among the file's bytes */
    uint64_t offset;
    uint64_t length;
    const char *where;
};

struct results {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
    uint64_t count;
    uint64_t mends;
    bool has_error;
    bool has_warning;
};

static void print_message(struct output *out, const char *key, const char *text)
{
    output_format(out, "\"%s\":{\"text\":", key);
    output_json_text(out, text);
    output_char(out, '}');
}

static void print_rule(struct output *out, const dbmend_code *code)
{
    output_format(out, "\n{\"id\":\"%s\",\"defaultConfiguration\":{\"level\":\"%s\"},", code->name,
                  severity_name(code->severity));
    print_message(out, "shortDescription", code->summary);
    output_char(out, ',');
    print_message(out, "fullDescription", code->explanation);
    output_char(out, ',');
    print_message(out, "help", code->remedy);
    output_char(out, '}');
}

static void begin_log(struct output *out, const struct run *run)
{
    (void)run;
    output_format(out,
                  "{\"$schema\":\"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/"
                  "schemas/sarif-schema-2.1.0.json\",\"version\":\"2.1.0\",\"runs\":[{"
                  "\"tool\":{\"driver\":{\"name\":\"dbmend\",\"version\":\"%s\",\"rules\":[",
                  dbmend_version());
    for (size_t i = 0; dbmend_code_at(i); i++) {
        print_rule(out, dbmend_code_at(i));
        output_char(out, ',');
    }
    for (size_t i = 0; own_rules[i]; i++) {
        print_rule(out, own_rules[i]);
        output_text(out, own_rules[i + 1] ? "," : "");
    }
    output_text(out, "\n]}},\"results\":[");
}

static const char *path_of(const struct file_report *file)
{
    const char *path = file->member ? file->archive : file->path;

    while (path[0] == '.' && path[1] == '/')
        path += 1 + strspn(path + 1, "/");
    return path;
}

/* All but RFC 3986's unreserved characters are encoded, so no colon can pass for a scheme's. */
static void print_uri(struct output *out, const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";

    if (path[0] == '/')
        output_text(out, "file://");
    for (; *path; path++) {
        if (!strchr(plain, *path))
            output_format(out, "%%%02X", (unsigned)(unsigned char)*path);
        else if (path[0] != '/' || path[1] != '/')
            output_char(out, *path);
    }
}

/* FNV-1a, over the text and its NUL. */
static uint64_t mix(uint64_t hash, const char *text)
{
    do
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    while (*text++);
    return hash;
}

/* By this, code scanning knows an alert again in the next run. It reads no other key. */
static void print_fingerprint(const struct results *results, const struct result *result)
{
    const struct file_report *file = results->file;
    char offset[24];

    (void)snprintf(offset, sizeof offset, "%" PRIu64, result->offset);

    const char *parts[] = {path_of(file), file->member, result->code->name, offset, result->where};
    uint64_t hash = UINT64_C(0xcbf29ce484222325);

    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        hash = mix(hash, parts[i] ? parts[i] : "");
    output_format(results->out,
                  ",\"partialFingerprints\":{\"primaryLocationLineHash\":\"%016" PRIx64 ":1\"}",
                  hash);
}

/* Code scanning shows lines and no bytes, so the message names the place. */
static void print_placed_message(const struct results *results, const struct result *result)
{
    const char *member = results->file->member;
    char place[48] = "";
    char text[2 * PATH_MAX + 2048];

    if (result->has_place)
        (void)snprintf(place, sizeof place, " (at offset 0x%" PRIx64 ")", result->offset);
    (void)snprintf(text, sizeof text, "%s%s%s%s", member ? member : "", member ? ": " : "",
                   result->message, place);
    print_message(results->out, "message", text);
}

/* Code scanning needs a line, which a binary file has not. A member's bytes are not the archive's.
 */
static void print_location(const struct results *results, const struct result *result)
{
    struct output *out = results->out;

    output_text(out, ",\"locations\":[{\"physicalLocation\":{\"artifactLocation\":{\"uri\":\"");
    print_uri(out, path_of(results->file));
    output_text(out,
                "\"},\"region\":{\"startLine\":1,\"startColumn\":1,\"endLine\":1,\"endColumn\":1");
    if (result->has_place && !results->file->member)
        output_format(out, ",\"byteOffset\":%" PRIu64 ",\"byteLength\":%" PRIu64, result->offset,
                      result->length);
    output_text(out, "}}");
    if (result->where) {
        output_text(out, ",\"logicalLocations\":[{\"fullyQualifiedName\":");
        output_json_text(out, result->where);
        output_text(out, "}]");
    }
    output_text(out, "}]");
}

static size_t rule_index(const dbmend_code *code)
{
    for (size_t i = 0; own_rules[i]; i++)
        if (own_rules[i] == code)
            return code_index(code) + i;
    return code_index(code);
}

static void open_result(struct results *results, struct result result)
{
    struct output *out = results->out;
    bool is_note = result.rank >= RANK_FIX_TO_REVIEW;

    results->count++;
    output_char(out, (char)result.rank);
    output_format(out, "{\"ruleId\":\"%s\",\"ruleIndex\":%zu,%s\"level\":\"%s\",",
                  result.code->name, rule_index(result.code),
                  is_note ? "\"kind\":\"informational\"," : "",
                  is_note ? "none" : severity_name(result.code->severity));
    print_placed_message(results, &result);
    print_location(results, &result);
    print_fingerprint(results, &result);
}

static enum rank rank_finding(struct results *results, dbmend_severity severity)
{
    bool *has_one = severity == DBMEND_ERROR ? &results->has_error : &results->has_warning;
    bool is_first = !*has_one;

    *has_one = true;
    if (severity == DBMEND_ERROR)
        return is_first ? RANK_FIRST_ERROR : RANK_ERROR;
    return is_first ? RANK_FIRST_WARNING : RANK_WARNING;
}

static bool print_finding_result(void *context, const dbmend_finding *finding)
{
    struct results *results = context;
    const struct findings *findings = results->file->findings;
    struct output *out = results->out;

    open_result(results,
                (struct result){finding->code, rank_finding(results, finding->code->severity),
                                finding->message, true, finding->offset, finding->length,
                                finding->where});
    output_text(out, ",\"properties\":{\"expected\":");
    output_json_text(out, finding->expected);
    output_text(out, ",\"found\":");
    output_json_text(out, finding->found);
    if (results->file->member) {
        output_text(out, ",\"member\":");
        output_json_text(out, results->file->member);
    }
    if (results->count == findings->listed && findings->omitted)
        output_format(out, ",\"omitted\":%" PRIu64, findings->omitted);
    output_text(out, "}}\n");
    return !out->error;
}

static bool print_fix_result(void *context, const dbmend_fix *fix)
{
    struct results *results = context;
    uint64_t most = results->run->arguments->max_findings;

    if (!needs_review(fix) && most && ++results->mends > most)
        return true;
    open_result(results,
                (struct result){fix->code, needs_review(fix) ? RANK_FIX_TO_REVIEW : RANK_NOTE,
                                fix->message, true, fix->offset, fix->length, NULL});
    output_format(results->out, ",\"properties\":{\"confidence\":\"%s\"",
                  confidence_name(fix->confidence));
    if (fix->copy) {
        output_text(results->out, ",\"state\":\"borrowed\",\"copy\":");
        output_json_text(results->out, lender_of(results->file, fix));
    }
    output_text(results->out, "}}\n");
    return !results->out->error;
}

static void print_loan_result(struct results *results, const struct copy_report *copy)
{
    char room[LOAN_ROOM];
    char text[PATH_MAX + LOAN_ROOM];

    (void)snprintf(text, sizeof text, "%s%s", copy->path, loan_text(copy, room));
    open_result(
        results,
        (struct result){.code = &loan, .rank = RANK_NOTE, .message = text, .where = copy->path});
    output_text(results->out, "}\n");
}

static void print_find_result(struct results *results)
{
    const struct file_report *file = results->file;
    const char *status = status_name(file->status);
    char text[2 * PATH_MAX];

    (void)snprintf(text, sizeof text, "%s, at offset %" PRIu64 " of %s; next: %s", status,
                   file->offset, file->image, file->next_step);
    open_result(results, (struct result){.code = &carved, .rank = RANK_NOTE, .message = text});
    output_format(results->out, ",\"properties\":{\"status\":\"%s\",\"offset\":%" PRIu64 "}}\n",
                  status, file->offset);
}

static void print_results(struct output *out, const struct run *run, const struct file_report *file)
{
    struct results results = {.out = out, .run = run, .file = file};

    output_fail(out, findings_walk(file->findings, print_finding_result, &results));
    if (run->is_repair && file->plan
        && dbmend_plan_walk(file->plan, print_fix_result, NULL, &results) == DBMEND_SCRATCH_FAILED)
        output_fail(out, EIO);
    for (size_t i = 0; file->plan && i < file->copy_count; i++)
        print_loan_result(&results, &file->copies[i]);
    if (file->next_step)
        print_find_result(&results);
    if (file->error)
        open_result(&results, (struct result){
                                  .code = &failure, .rank = RANK_FAILURE, .message = file->error});
    else if (file->skip_reason)
        open_result(&results, (struct result){
                                  .code = &skip, .rank = RANK_NOTE, .message = file->skip_reason});
    if (file->error || file->skip_reason)
        output_text(out, "}\n");
}

static void print_notifications(struct output *out, const struct totals *totals)
{
    static const char opening[] = "{\"level\":\"warning\",\"message\":{\"text\":\"";

    output_text(out, ",\"toolExecutionNotifications\":[");
    if (totals->left_out)
        output_format(
            out, "%s%" PRIu64 " less severe results were left out, since a run may hold %d\"}}%s",
            opening, totals->left_out, MOST_RESULTS, totals->archives ? "," : "");
    if (totals->archives) {
        output_text(out, opening);
        print_unopened(out, totals);
        output_text(out, "\"}}");
    }
    output_char(out, ']');
}

static void end_log(struct output *out, const struct run *run, const struct totals *totals)
{
    bool is_whole = !totals->interrupted && !totals->is_incomplete
                    && !totals->by_status[FILE_UNREADABLE]
                    && !(run->scan && totals->by_status[FILE_FAILED]);

    output_format(out, "\n],\"invocations\":[{\"executionSuccessful\":%s",
                  is_whole ? "true" : "false");
    if (totals->left_out || totals->archives)
        print_notifications(out, totals);
    output_text(out, "}]");
    if (totals->left_out)
        output_format(out, ",\"properties\":{\"omitted\":%" PRIu64 "}", totals->left_out);
    output_text(out, "}]}\n");
}

const struct reporter sarif_reporter = {
    .name = "sarif",
    .begin = begin_log,
    .file = print_results,
    .select = select_results,
    .end = end_log,
};
