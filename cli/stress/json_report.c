#include "cli/stress/report.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/stress/folder.h"
#include "cli/stress/program.h"
#include "cli/text/escape.h"

static void print_member(struct output *out, const char *key, const char *text)
{
    output_format(out, ",\"%s\":", key);
    output_json_text(out, text);
}

static void print_repeat(struct output *out, char *const *program, const char *path)
{
    struct output line;

    output_hold(&line);
    output_program(&line, program, path);
    output_char(&line, '\0');

    size_t size = (size_t)output_size(&line);
    char *text = line.error ? NULL : malloc(size);
    int error = text ? output_read_back(&line, 0, text, size) : ENOMEM;

    if (error)
        output_fail(out, error);
    else
        print_member(out, "repeat", text);
    free(text);
    (void)output_close(&line);
}

static void print_failure(struct output *out, char *const *program, const struct failure *failure)
{
    const struct trial *trial = &failure->trial;
    char log[PATH_MAX + sizeof LOG_EXTENSION];

    (void)snprintf(log, sizeof log, "%s" LOG_EXTENSION, failure->path);
    output_format(out, "{\"kind\":\"%s\"", failure_name(trial->cause.kind));
    print_member(out, "cause", trial->cause.name.text);
    print_member(out, "detail", *trial->cause.detail.text ? trial->cause.detail.text : NULL);
    output_format(out, ",\"count\":%" PRIu64, failure->count);
    print_member(out, "source", trial->original->path);
    print_member(out, "path", failure->path);
    print_member(out, "log", log);
    output_format(out, ",\"size\":%zu,\"mutant_size\":%zu,\"valid\":%s,\"erratic\":%s", trial->size,
                  failure->mutant_size, trial->is_valid ? "true" : "false",
                  failure->is_erratic ? "true" : "false");
    print_repeat(out, program, failure->path);
    output_char(out, '}');
}

static const char *status_of(const struct campaign *campaign)
{
    if (campaign->is_cut_short)
        return "stopped";
    if (campaign->fails_unchanged)
        return "failed-unchanged";
    return campaign->failures.count ? "failed" : "passed";
}

void print_stress_json(struct output *out, const struct campaign *campaign)
{
    const struct failures *failures = &campaign->failures;

    output_format(out, "{\"status\":\"%s\",\"mutants\":%" PRIu64 ",\"valid\":%" PRIu64,
                  status_of(campaign), campaign->mutants_run, campaign->valid_run);
    output_format(out, ",\"crashes\":%" PRIu64 ",\"hangs\":%" PRIu64 ",\"refusals\":%" PRIu64,
                  failures->runs[FAILURE_CRASH], failures->runs[FAILURE_HANG],
                  failures->runs[FAILURE_REFUSAL]);
    output_format(out, ",\"omitted\":%" PRIu64 ",\"failures\":[", failures->omitted);
    for (size_t i = 0; i < failures->count; i++) {
        output_text(out, i ? "," : "");
        print_failure(out, campaign->arguments->program, failures->items[i]);
    }
    output_text(out, "]}\n");
}
