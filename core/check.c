#include <stdlib.h>

#include "core/decoder.h"
#include "core/detect.h"
#include "core/unread.h"

dbmend_status decode(const dbmend_source *source, const dbmend_options *options,
                     const struct observer *observer, struct summary *summary)
{
    struct decoder decoder = {.options = options, .replacement_at = NOWHERE};
    dbmend_report *report = &decoder.summary.report;

    if (observer)
        decoder.observer = *observer;
    window_open(&decoder.window, source, options->window_size);
    detect(&decoder);
    if (decoder.summary.format && decoder_running(&decoder))
        decoder.summary.format->decode(&decoder);
    if (decoder.abandoned) {
        decoder.summary.format = NULL;
        decoder.summary.dialect[0] = '\0';
        report->records = 0;
    }
    report->format = decoder.summary.format ? &decoder.summary.format->about : NULL;
    report->size = window_drain(&decoder.window);
    if (!report->skipped)
        report_unread(&decoder);
    window_close(&decoder.window);
    *summary = decoder.summary;
    return decoder.window.status;
}

dbmend_status dbmend_check(const dbmend_source *source, const dbmend_options *options,
                           dbmend_report **report)
{
    dbmend_options settled = options_or_defaults(options);
    struct summary *summary = malloc(sizeof *summary);
    dbmend_status status = summary ? decode(source, &settled, NULL, summary) : DBMEND_NO_MEMORY;

    *report = NULL;
    if (status != DBMEND_OK) {
        free(summary);
        return status;
    }
    summary->report.dialect = summary->dialect;
    *report = &summary->report;
    return DBMEND_OK;
}

void dbmend_report_free(dbmend_report *report)
{
    /* The report is the first member of its summary. */
    free(report);
}
