#include "tests/support/records.h"

#include "tests/support/random.h"
#include "tests/support/run.h"

struct lister {
    struct bytes file;
    struct pile records;
};

struct hasher {
    struct hashed_record record;
    size_t skipped_depth;
};

static uint64_t mixed(uint64_t hash, uint64_t number)
{
    return roll(&(struct dice){.state = hash ^ number});
}

static uint64_t content_of(const dbmend_value *value)
{
    uint64_t content = 0;

    switch (value->kind) {
    case DBMEND_BOOL:
        return value->as.boolean;
    case DBMEND_INT:
    case DBMEND_UINT:
    case DBMEND_FLOAT:
    case DBMEND_DOUBLE:
        return value->as.natural;
    case DBMEND_TEXT:
    case DBMEND_BYTES:
        for (size_t i = 0; i < value->as.bytes.size; i++)
            content = mixed(content, (uint8_t)value->as.bytes.data[i]);
        return content;
    default:
        return 0;
    }
}

static bool has_key(const dbmend_value *value, const char *one, const char *other)
{
    return value->key && (strcmp(value->key, one) == 0 || strcmp(value->key, other) == 0);
}

static bool hash_value(void *context, const dbmend_value *value)
{
    struct hasher *hasher = context;
    struct hashed_record *record = &hasher->record;

    /* These describe the dr4 documents around a row, and not the row. */
    if (hasher->skipped_depth || has_key(value, "document", "empty_documents")) {
        hasher->skipped_depth += value->kind == DBMEND_OBJECT || value->kind == DBMEND_LIST;
        hasher->skipped_depth -= value->kind == DBMEND_END;
        return true;
    }

    uint64_t hash = mixed(mixed(0, value->kind), content_of(value));

    record->hash = mixed(record->hash, hash);
    if (!has_key(value, "index", "time"))
        record->unnumbered_hash = mixed(record->unnumbered_hash, hash);
    return true;
}

static bool add_record(void *context, const dbmend_record *found)
{
    struct lister *lister = context;
    struct hasher hasher = {0};

    if (found->is_header)
        return true;
    hasher.record.is_gap = all_zero(slice(lister->file, found->offset, found->length));
    (void)dbmend_record_walk(found, hash_value, &hasher);
    pile_add(&lister->records, &hasher.record, sizeof hasher.record);
    return true;
}

struct record_list list_records(struct bytes file)
{
    struct job job = {.input = file};
    dbmend_source *source = source_for(&job);
    dbmend_options *options = options_for(&job);
    struct lister lister = {.file = file};
    dbmend_report *report;

    dbmend_options_on_record(options, add_record, &lister);
    (void)dbmend_check(source, options, &report);
    dbmend_report_free(report);
    dbmend_options_free(options);
    dbmend_source_free(source);
    return (struct record_list){lister.records.data,
                                lister.records.size / sizeof(struct hashed_record)};
}

bool starts_with_records(struct record_list whole, struct record_list prefix)
{
    if (prefix.count > whole.count)
        return false;
    for (size_t i = 0; i < prefix.count; i++)
        if (whole.records[i].hash != prefix.records[i].hash)
            return false;
    return true;
}

bool same_records(struct record_list a, struct record_list b)
{
    return a.count == b.count && starts_with_records(a, b);
}
