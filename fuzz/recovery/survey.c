#include "fuzz/recovery/survey.h"

#include "core/cydb/table.h"
#include "core/nabladb/layout.h"
#include "tests/support/run.h"

struct surveyor {
    struct specimen *specimen;
    struct pile records;
    struct pile structure;
};

static bool note_record(void *context, const dbmend_record *record)
{
    struct surveyor *surveyor = context;
    struct span span = {(size_t)record->offset, (size_t)(record->offset + record->length)};

    if (!record->is_header)
        pile_add(&surveyor->records, &span, sizeof span);
    else if (!surveyor->specimen->header_size)
        surveyor->specimen->header_size = span.end;
    return true;
}

static void mark(struct surveyor *surveyor, size_t from, size_t to)
{
    for (size_t at = from; at < to; at++)
        pile_add(&surveyor->structure, &at, sizeof at);
}

/* Those bytes that the format pins down wherever they are: a record's first, which says its size,
 * the last, which closes it, and the magic. */
static void mark_structure(struct surveyor *surveyor)
{
    const struct specimen *specimen = surveyor->specimen;

    mark(surveyor, 0, 3);
    if (specimen->family == CYDB) {
        mark(surveyor, CYDB_HEADER_SIZE_AT, CYDB_HEADER_SIZE_AT + 4);
        mark(surveyor, CYDB_CAPACITY_AT, CYDB_FIELD_COUNT_AT + 2);
        mark(surveyor, CYDB_BITMAP_SIZE_AT, CYDB_FIRST_INDEX_AT + 4);
        mark(surveyor, ring_value_at(MIN_INDEX), ring_value_at(MAX_POSITION) + 4);
        return;
    }
    for (size_t i = 0; i < specimen->record_count; i++) {
        struct span span = specimen->records[i];

        mark(surveyor, span.start, span.start + 1);
        mark(surveyor, span.end - 1, span.end);
    }
}

static uint32_t u32_at(struct bytes file, size_t at)
{
    return (uint32_t)load_uint(slice(file, at, 4));
}

static void survey_ends(struct specimen *specimen)
{
    struct bytes file = specimen->file;

    specimen->data_end = file.size;
    if (specimen->family == NABLADB) {
        specimen->data_end =
            (size_t)min_u64(file.size, (uint64_t)NABLADB_HEADER + u32_at(file, NABLADB_SIZE_AT));
        specimen->ending_size = NABLADB_END_TAG;
    } else if (specimen->family == CYDB) {
        specimen->layout.capacity = u32_at(file, CYDB_CAPACITY_AT);
        specimen->index = (struct cy_index){
            u32_at(file, ring_value_at(FIRST_INDEX)), u32_at(file, ring_value_at(MIN_INDEX)),
            u32_at(file, ring_value_at(MIN_POSITION)), u32_at(file, ring_value_at(MAX_INDEX)),
            u32_at(file, ring_value_at(MAX_POSITION))};
    } else {
        specimen->ending_size = 2;
    }
}

bool survey_file(struct bytes file, enum family family, struct specimen *specimen)
{
    struct job job = {.input = file};
    dbmend_source *source = source_for(&job);
    dbmend_options *options = options_for(&job);
    struct surveyor surveyor = {.specimen = specimen};
    dbmend_report *report;

    /* Nothing is known of its values, so none of its slots is taken for one of random ones. */
    *specimen = (struct specimen){family, file, .is_lifelike = true};
    dbmend_options_on_record(options, note_record, &surveyor);

    bool is_valid = dbmend_check(source, options, &report) == DBMEND_OK && report->format
                    && strcmp(report->format->name, family_name(family)) == 0 && !report->errors
                    && report->records >= LEAST_RECORDS && !(family == CYDB && report->warnings);

    dbmend_report_free(report);
    dbmend_options_free(options);
    dbmend_source_free(source);
    if (!is_valid)
        return false;
    specimen->records = surveyor.records.data;
    specimen->record_count = surveyor.records.size / sizeof *specimen->records;
    survey_ends(specimen);
    mark_structure(&surveyor);
    specimen->structure = surveyor.structure.data;
    specimen->structure_count = surveyor.structure.size / sizeof *specimen->structure;
    return true;
}
