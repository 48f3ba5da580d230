#include "cli/report.h"

const struct reporter *reporter_at(size_t index)
{
    static const struct reporter *const reporters[] = {
#define REPORTER(name) &name##_reporter,
#include "cli/reporter_list.h"
#undef REPORTER
        NULL};

    return reporters[index];
}

const struct reporter *chosen_reporter(const struct arguments *arguments)
{
    size_t index = 0;

    while (reporter_at(index) && strcmp(reporter_at(index)->name, arguments->report) != 0)
        index++;
    if (reporter_at(index) == &text_reporter && has_flag(arguments, FLAG_QUIET))
        return NULL;
    return reporter_at(index);
}

const char *status_name(enum file_status status)
{
    static const char *const names[FILE_STATUSES] = {
        "valid", "damaged", "unknown", "unreadable", "unchanged", "repaired", "salvaged", "failed"};

    return names[status];
}

const char *severity_name(dbmend_severity severity)
{
    return severity == DBMEND_ERROR ? "error" : "warning";
}

const char *confidence_name(dbmend_confidence confidence)
{
    static const char *const names[] = {
        [DBMEND_GUESSED] = "guessed", [DBMEND_INFERRED] = "inferred", [DBMEND_PROVEN] = "proven"};

    return names[confidence];
}

size_t code_index(const dbmend_code *code)
{
    size_t index = 0;

    while (dbmend_code_at(index) && dbmend_code_at(index) != code)
        index++;
    return index;
}

void totals_add(struct totals *totals, const struct file_report *file)
{
    totals->files++;
    totals->by_status[file->status]++;
    for (size_t i = 0; i < file->findings->kinds; i++) {
        const struct code_count *entry = &file->findings->counts[i];
        size_t index = code_index(entry->code);

        *(entry->code->severity == DBMEND_ERROR ? &totals->errors : &totals->warnings) +=
            entry->count;
        if (index < MOST_CODES) {
            totals->by_code[index].findings += entry->count;
            totals->by_code[index].files++;
        }
    }
    if (file->status == FILE_REPAIRED || file->status == FILE_SALVAGED) {
        const dbmend_outcome *outcome = dbmend_plan_outcome(file->plan);

        totals->records_kept += outcome->records_kept;
        totals->records_mended += outcome->records_mended;
        totals->records_lost += outcome->records_lost;
    }
    if (!file->report)
        return;
    totals->bytes += file->report->size;
    for (size_t i = 0; i < MOST_FORMATS && dbmend_format_at(i); i++)
        if (dbmend_format_at(i) == file->report->format)
            totals->by_format[i][file->status]++;
}
