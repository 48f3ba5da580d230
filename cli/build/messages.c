#include "cli/build/messages.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#include "cli/formats/header.h"
#include "cli/formats/records.h"
#include "cli/reports/text/finding.h"
#include "cli/text/escape.h"

enum {
    MOST_LISTED = 100
};

struct warnings {
    struct output out;
    const char *path;
    bool color;
    uint64_t count;
};

static dbmend_status check_bytes(const void *data, size_t size, dbmend_option option,
                                 dbmend_finding_fn *on_finding, void *context,
                                 const dbmend_format **format)
{
    dbmend_source *source = dbmend_source_from_buffer(data, size);
    dbmend_options *options = dbmend_options_new();
    dbmend_report *report = NULL;
    dbmend_status status = DBMEND_NO_MEMORY;

    if (source && options) {
        (void)dbmend_options_set(options, option, 1);
        (void)dbmend_options_set(options, DBMEND_OPTION_MAX_RECORD, LARGEST_RECORD);
        dbmend_options_on_finding(options, on_finding, context);
        status = dbmend_check(source, options, &report);
    }
    *format = report ? report->format : NULL;
    dbmend_report_free(report);
    dbmend_options_free(options);
    dbmend_source_free(source);
    return status;
}

/* Every database has a zero byte in its header; text that only quotes a magic has none. */
static bool tell_binary_file(const char *path, struct text_span head)
{
    const dbmend_format *format = NULL;

    if (memchr(head.data, '\0', head.size))
        (void)check_bytes(head.data, head.size, DBMEND_OPTION_KNOWN_ONLY, NULL, NULL, &format);
    if (format)
        complain(
            path,
            "this is a %s database, not a dump; 'dbmend dump' prints the text that build reads",
            format->title);
    else if (head.size >= 4
             && (memcmp(head.data, "PK\3\4", 4) == 0
                 || memcmp(head.data, "\xD0\xCF\x11\xE0", 4) == 0))
        complain(path, "this is a workbook or an archive, not text; save the sheet as CSV");
    else
        return false;
    return true;
}

static void print_place(struct output *out, const char *path, uint64_t line, uint64_t column)
{
    output_terminal_text(out, path);
    output_format(out, ":%" PRIu64 ":", line);
    if (column)
        output_format(out, "%" PRIu64 ":", column);
}

void tell_mistake(const char *path, struct text_span head, const struct build_result *result)
{
    struct output errors;

    if (tell_binary_file(path, head))
        return;
    output_open(&errors, STDERR_FILENO);
    print_place(&errors, path, result->line, result->column);
    output_text(&errors, " error: ");
    if (result->key[0]) {
        output_terminal_text(&errors, result->key);
        output_text(&errors, ": ");
    }
    output_terminal_text(&errors, result->reason);
    output_char(&errors, '\n');
    (void)output_close(&errors);
    complain(NULL, "nothing was written, because of line %" PRIu64, result->line);
}

static bool tell_finding(void *context, const dbmend_finding *finding)
{
    struct warnings *warnings = context;

    if (++warnings->count <= MOST_LISTED)
        print_finding(&warnings->out, warnings->color, warnings->path, NULL, finding);
    return true;
}

static dbmend_status tell_hindrance(struct warnings *warnings, const dbmend_format *format,
                                    const struct build_result *result)
{
    dbmend_source *source = dbmend_source_from_buffer(result->data, result->size);
    struct header header;

    if (!source)
        return DBMEND_NO_MEMORY;

    dbmend_status status = header_read(&header, source, format);
    const char *hindrance = status == DBMEND_OK ? schema_of(format)->hindrance(&header) : NULL;

    if (hindrance) {
        print_heading(&warnings->out, warnings->color, warnings->path, UINT64_MAX, PAINT_YELLOW,
                      "warning");
        output_format(&warnings->out, "%s\n", hindrance);
    }
    header_free(&header);
    dbmend_source_free(source);
    return status;
}

dbmend_status tell_warnings(const char *path, const char *output, bool color,
                            const struct build_result *result)
{
    struct warnings warnings = {.path = output, .color = color};
    const dbmend_format *format;

    output_open(&warnings.out, STDERR_FILENO);
    for (size_t i = 0; i < result->warning_count; i++) {
        print_place(&warnings.out, path, result->warnings[i].line, result->warnings[i].column);
        output_format(&warnings.out, " warning: %s\n", result->warnings[i].text);
    }

    dbmend_status status = check_bytes(result->data, result->size, DBMEND_OPTION_STRICT,
                                       tell_finding, &warnings, &format);

    if (status == DBMEND_OK && schema_of(format)->hindrance)
        status = tell_hindrance(&warnings, format, result);
    if (warnings.count > MOST_LISTED)
        output_format(&warnings.out,
                      "  warnings not listed: %" PRIu64
                      " (dbmend check --strict --max-findings 0 lists all)\n",
                      warnings.count - MOST_LISTED);
    /* A standard error that takes nothing is no reason to hold the database back. */
    return output_close(&warnings.out) == ENOMEM ? DBMEND_NO_MEMORY : status;
}
