#include "cli/reports/report.h"

#include <stdio.h>
#include <stdlib.h>

#include "cli/formats/schema.h"

static const struct reporter *const reporters[] = {
#define REPORTER(name) &name##_reporter,
#include "cli/reports/reporter_list.h"
#undef REPORTER
    NULL};

const char *report_name_at(size_t index)
{
    return reporters[index] ? reporters[index]->name : NULL;
}

const struct reporter *chosen_reporter(const struct arguments *arguments)
{
    const struct reporter *chosen = &text_reporter;

    for (size_t i = 0; arguments->report && reporters[i]; i++)
        if (strcmp(reporters[i]->name, arguments->report) == 0)
            chosen = reporters[i];
    return chosen == &text_reporter && has_flag(arguments, FLAG_QUIET) ? NULL : chosen;
}

const char *status_name(enum file_status status)
{
    static const char *const names[FILE_STATUSES] = {"valid",      "damaged",   "unknown",
                                                     "unreadable", "unchanged", "repaired",
                                                     "salvaged",   "failed",    "skipped"};

    return names[status];
}

size_t code_index(const dbmend_code *code)
{
    size_t index = 0;

    while (dbmend_code_at(index) && dbmend_code_at(index) != code)
        index++;
    return index;
}

const dbmend_outcome *recovery_of(const struct file_report *file)
{
    const dbmend_outcome *outcome = file->plan ? dbmend_plan_outcome(file->plan) : NULL;

    return outcome && outcome->result && outcome->verdict != DBMEND_UNCHANGED ? outcome : NULL;
}

const char *place_of_finding(const struct file_report *file, const dbmend_finding *finding,
                             char room[PLACE_ROOM])
{
    const dbmend_outcome *outcome = recovery_of(file);
    const char *number = strchr(finding->where, '[');
    char *end;

    if (!number || !outcome || !outcome->bytes_set_aside || schema_of(outcome->format)->index_key
        || strtoull(number + 1, &end, 10) >= outcome->records_kept)
        return finding->where;
    (void)snprintf(room, PLACE_ROOM, "%.*s%s", (int)(number - finding->where), finding->where,
                   end + 1);
    return room;
}

void print_recovered(struct output *out, const struct run *run, const struct totals *totals)
{
    output_text(out, "from ");
    output_count(out, totals->recovered, "file");
    output_text(out, run->is_repair ? ", repair gives " : ", repair would give ");
    print_counts(out, &totals->records);
}

void print_unopened(struct output *out, const struct totals *totals)
{
    output_u64(out, totals->archives);
    output_text(out, totals->archives == 1 ? " archive or compressed file was"
                                           : " archives or compressed files were");
    output_text(out, " not opened; check --archives reads inside");
}

void totals_add(struct totals *totals, const struct file_report *file)
{
    totals->archives += file->is_archive;
    if (file->status == FILE_SKIPPED) {
        totals->skipped++;
        return;
    }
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
    if (recovery_of(file) && file->status != FILE_FAILED) {
        struct record_counts counts = count_records(recovery_of(file), file->source);

        totals->recovered++;
        add_counts(&totals->records, &counts);
    }
    if (!file->report)
        return;
    totals->bytes += file->report->size;
    for (size_t i = 0; i < MOST_FORMATS && dbmend_format_at(i); i++)
        if (dbmend_format_at(i) == file->report->format)
            totals->by_format[i][file->status]++;
}
