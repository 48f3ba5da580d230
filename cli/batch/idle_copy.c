#include "cli/batch/idle_copy.h"

#include "cli/archives/kinds.h"
#include "cli/dump/recognise.h"

/* NULL if these first bytes show none. */
static const dbmend_format *format_of(const unsigned char *head, size_t size)
{
    dbmend_source *source = dbmend_source_from_buffer(head, size);
    dbmend_report *report = NULL;
    const dbmend_format *format =
        source && dbmend_check(source, NULL, &report) == DBMEND_OK ? report->format : NULL;

    dbmend_report_free(report);
    dbmend_source_free(source);
    return format;
}

/* What shows without a comparison of the two. */
static const char *plain_mistake(const struct input *copy, const dbmend_format *wanted)
{
    unsigned char head[ARCHIVE_HEAD_SIZE];
    uint64_t whole = dbmend_source_size(copy->source);
    size_t size = whole < sizeof head ? (size_t)whole : sizeof head;

    if (!size)
        return "it is empty";
    if (dbmend_source_read(copy->source, 0, head, size) != DBMEND_OK)
        return NULL;
    if (archive_kind_of(head, size) != NOT_ARCHIVE)
        return "it is compressed or an archive, so unpack it first";
    if (recognise_dump(copy->source))
        return "it is a dump, so build a database from it first";

    const dbmend_format *format = format_of(head, size);

    return format && wanted && format != wanted ? "it has another format" : NULL;
}

const char *why_copy_is_idle(const struct input *copy, const struct input *input,
                             const dbmend_outcome *outcome)
{
    if (outcome->verdict == DBMEND_UNCHANGED)
        return NULL;
    if (is_same_file(&copy->status, &input->status))
        return "it is the input itself";

    const char *mistake =
        plain_mistake(copy, outcome->format ? outcome->format : outcome->input->format);

    if (mistake || !(outcome->records_lost || outcome->bytes_lost))
        return mistake;
    return "it lacks what was lost, or does not match the records around that";
}
