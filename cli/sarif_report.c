/* --report sarif: one SARIF 2.1.0 log, with a rule for each finding code. */
#include <errno.h>
#include <inttypes.h>

#include "cli/escape.h"
#include "cli/report.h"

/* A result needs a rule, and a file that could not be read or repaired may have no finding. */
static const dbmend_code failure = {
    "dbmend.failed", DBMEND_ERROR, "the file could not be read, or not repaired",
    "The run did not get through this file. The result's message gives the reason.",
    "Nothing was written."};

struct results {
    struct output *out;
    const struct run *run;
    const struct file_report *file;
    uint64_t count;
    uint64_t fixes;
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
    print_rule(out, &failure);
    output_text(out, "\n]}},\"results\":[");
}

/* All but RFC 3986's unreserved characters are encoded, so no colon can pass for a scheme's. */
static void print_uri(struct output *out, const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";

    if (path[0] == '/')
        output_text(out, "file://");
    while (path[0] == '.' && path[1] == '/')
        path += 1 + strspn(path + 1, "/");
    for (; *path; path++) {
        if (!strchr(plain, *path))
            output_format(out, "%%%02X", (unsigned)(unsigned char)*path);
        else if (path[0] != '/' || path[1] != '/')
            output_char(out, *path);
    }
}

/* Leaves the result open inside its physical location. */
static void open_result(struct results *results, const dbmend_code *code, bool is_fix,
                        const char *message)
{
    struct output *out = results->out;

    output_format(out, "%s\n{\"ruleId\":\"%s\",\"ruleIndex\":%zu,%s\"level\":\"%s\",",
                  results->count++ ? "," : "", code->name, code_index(code),
                  is_fix ? "\"kind\":\"informational\"," : "",
                  is_fix ? "none" : severity_name(code->severity));
    print_message(out, "message", message);
    output_text(out, ",\"locations\":[{\"physicalLocation\":{\"artifactLocation\":{\"uri\":\"");
    print_uri(out, results->file->path);
    output_text(out, "\"}");
}

static void print_region(struct output *out, uint64_t offset, uint64_t length)
{
    output_format(out, ",\"region\":{\"byteOffset\":%" PRIu64 ",\"byteLength\":%" PRIu64 "}}",
                  offset, length);
}

static bool print_finding_result(void *context, const dbmend_finding *finding)
{
    struct results *results = context;
    const struct findings *findings = results->file->findings;
    struct output *out = results->out;

    open_result(results, finding->code, false, finding->message);
    print_region(out, finding->offset, finding->length);
    output_text(out, ",\"logicalLocations\":[{\"fullyQualifiedName\":");
    output_json_text(out, finding->where);
    output_text(out, "}]}],\"properties\":{\"expected\":");
    output_json_text(out, finding->expected);
    output_text(out, ",\"found\":");
    output_json_text(out, finding->found);
    if (results->count == findings->listed && findings->omitted)
        output_format(out, ",\"omitted\":%" PRIu64, findings->omitted);
    output_text(out, "}}");
    return !out->error;
}

static bool print_fix_result(void *context, const dbmend_fix *fix)
{
    struct results *results = context;

    open_result(results, fix->code, true, fix->message);
    print_region(results->out, fix->offset, fix->length);
    output_format(results->out, "}],\"properties\":{\"confidence\":\"%s\"}}",
                  confidence_name(fix->confidence));
    return !results->out->error && ++results->fixes != results->run->arguments->max_findings;
}

static void print_results(struct output *out, const struct run *run, const struct file_report *file)
{
    struct results results = {.out = out, .run = run, .file = file};

    output_fail(out, findings_walk(file->findings, print_finding_result, &results));
    if (run->is_repair && file->plan
        && dbmend_plan_walk(file->plan, print_fix_result, NULL, &results) == DBMEND_SCRATCH_FAILED)
        output_fail(out, EIO);
    if (file->error) {
        open_result(&results, &failure, false, file->error);
        output_text(out, "}}]}");
    }
}

static void end_log(struct output *out, const struct run *run, const struct totals *totals)
{
    bool is_whole = !totals->interrupted && !totals->by_status[FILE_UNREADABLE];

    (void)run;
    output_format(out, "\n],\"invocations\":[{\"executionSuccessful\":%s}]}]}\n",
                  is_whole ? "true" : "false");
}

const struct reporter sarif_reporter = {
    .name = "sarif",
    .separator = ",",
    .begin = begin_log,
    .file = print_results,
    .end = end_log,
};
