#include "fuzz/oracles/observe.h"

#include "fuzz/oracles/fuse.h"

struct observer {
    struct observation seen;
    uint64_t size;
    uint64_t counts[2]; /* by severity */
    bool has_header;
};

enum relevance {
    CONTENT,
    TIMING,
    STORAGE
};

struct hasher {
    struct record_hash hash;
    unsigned depth;
    enum relevance relevance; /* of the record's member that is being walked */
    bool has_index;
    bool has_value;
};

static uint64_t mix_value(uint64_t hash, const dbmend_value *value)
{
    uint64_t bits = 0;

    if (value->kind == DBMEND_TEXT || value->kind == DBMEND_BYTES)
        bits = mix_bytes(
            0, (struct bytes){(const uint8_t *)value->as.bytes.data, value->as.bytes.size});
    else if (value->kind == DBMEND_BOOL)
        bits = value->as.boolean;
    else if (value->kind >= DBMEND_INT && value->kind <= DBMEND_DOUBLE)
        memcpy(&bits, &value->as, sizeof bits);
    return mix(hash + value->kind, bits + value->is_time);
}

static enum relevance relevance_of(const char *key)
{
    if (strcmp(key, "index") == 0 || strcmp(key, "time") == 0)
        return TIMING;
    return strstr(key, "document") || strcmp(key, "offsets") == 0 ? STORAGE : CONTENT;
}

static bool hash_value(void *context, const dbmend_value *value)
{
    struct hasher *hasher = context;

    REQUIRE(hasher->depth > 0 || value->kind == DBMEND_OBJECT);
    if (hasher->depth == 1) {
        REQUIRE((value->key == NULL) == (value->kind == DBMEND_END));
        hasher->relevance = value->key ? relevance_of(value->key) : STORAGE;
    }
    if (hasher->relevance != STORAGE)
        hasher->hash.all = mix_value(hasher->hash.all, value);
    if (hasher->relevance == CONTENT)
        hasher->hash.timeless = mix_value(hasher->hash.timeless, value);
    hasher->has_index |= hasher->relevance == TIMING;
    hasher->has_value |=
        hasher->depth > 1 && value->kind != DBMEND_NULL && value->kind != DBMEND_END;
    hasher->depth += value->kind == DBMEND_OBJECT || value->kind == DBMEND_LIST;
    hasher->depth -= value->kind == DBMEND_END;
    return !fuse_blows(DBMEND_STOPPED);
}

bool hash_record(const dbmend_record *record, struct record_hash *hash)
{
    struct hasher hasher = {0};
    dbmend_status status = dbmend_record_walk(record, hash_value, &hasher);

    REQUIRE(status == DBMEND_STOPPED || (status == DBMEND_OK && hasher.depth == 0));
    *hash = hasher.hash;
    hash->is_gap = hasher.has_index && !hasher.has_value;
    return status == DBMEND_OK;
}

static uint64_t mix_range(const struct observer *observer, uint64_t hash, uint64_t offset,
                          uint64_t length)
{
    REQUIRE(offset <= observer->size && length <= observer->size - offset);
    return mix(hash + offset, length);
}

static bool see_finding(void *context, const dbmend_finding *finding)
{
    struct observer *observer = context;
    uint64_t hash = mix_range(observer, observer->seen.findings, finding->offset, finding->length);

    REQUIRE(finding->code && finding->where[0] && finding->message[0]);
    hash = mix_message(hash + (uint64_t)(finding->code - dbmend_code_at(0)), finding->where);
    hash = mix_message(hash, finding->message);
    hash = mix_message(mix_message(hash, finding->expected), finding->found);
    observer->seen.findings = finding->name ? mix_value(hash, finding->name) : hash;
    observer->counts[finding->code->severity]++;
    return !fuse_blows(DBMEND_STOPPED);
}

static bool see_record(void *context, const dbmend_record *record)
{
    struct observer *observer = context;
    struct observation *seen = &observer->seen;
    struct record_hash hash;

    if (!hash_record(record, &hash))
        return false;

    uint64_t placed = mix_range(observer, hash.all, record->offset, record->length);

    REQUIRE(record->is_header == !observer->has_header);
    observer->has_header = true;
    if (record->is_header) {
        seen->header = placed;
        return true;
    }
    seen->records = mix(seen->records, placed);
    seen->record_set += placed;
    seen->contents += hash.all;
    seen->records_seen++;
    return true;
}

static bool see_field(void *context, const dbmend_field *field)
{
    struct observer *observer = context;
    uint64_t hash = mix_range(observer, observer->seen.fields, field->offset, field->length);

    REQUIRE(field->length > 0);
    observer->seen.fields =
        mix_value(mix_message(mix_message(hash, field->where), field->note), field->value);
    return !fuse_blows(DBMEND_STOPPED);
}

static void take_report(struct observer *observer, const dbmend_report *report, unsigned interests)
{
    REQUIRE(report->size == observer->size);
    REQUIRE(report->format || report->skipped || report->errors > 0);
    if (interests & SEE_FINDINGS) {
        REQUIRE(report->errors == observer->counts[DBMEND_ERROR]);
        REQUIRE(report->warnings == observer->counts[DBMEND_WARNING]);
    }
    if (interests & SEE_RECORDS && report->format && report->errors == 0)
        REQUIRE(observer->has_header && report->records == observer->seen.records_seen);
    observer->seen.dialect = mix_message(0, report->dialect);
    observer->seen.report = *report;
    observer->seen.report.dialect = NULL;
}

struct observation observe(const dbmend_source *source, size_t size, dbmend_options options,
                           unsigned interests)
{
    struct observer observer = {.size = size, .seen.is_stream = source_is_stream(source)};
    dbmend_report *report;

    dbmend_options_on_finding(&options, interests & SEE_FINDINGS ? see_finding : NULL, &observer);
    dbmend_options_on_record(&options, interests & SEE_RECORDS ? see_record : NULL, &observer);
    dbmend_options_on_field(&options, interests & SEE_FIELDS ? see_field : NULL, &observer);
    observer.seen.status = dbmend_check(source, &options, &report);
    REQUIRE((report != NULL) == (observer.seen.status == DBMEND_OK));
    if (report)
        take_report(&observer, report, interests);
    dbmend_report_free(report);
    return observer.seen;
}

struct observation observe_bytes(struct bytes file, dbmend_options options, unsigned interests)
{
    dbmend_source source = source_of_bytes(file);
    struct observation seen = observe(&source, file.size, options, interests);

    REQUIRE(seen.status == DBMEND_OK || seen.status == DBMEND_RECORD_LIMIT);
    return seen;
}

void require_same_findings(const struct observation *a, const struct observation *b)
{
    /* Only a source that can be read ahead shows that a length past the limit is damage. */
    if (b->is_stream && b->status == DBMEND_RECORD_LIMIT && a->report.errors)
        return;
    REQUIRE(a->status == b->status);
    if (a->status != DBMEND_OK)
        return;
    REQUIRE(a->report.format == b->report.format && a->dialect == b->dialect);
    REQUIRE(a->report.errors == b->report.errors && a->report.warnings == b->report.warnings);
    REQUIRE(a->report.records == b->report.records);
    REQUIRE(a->findings == b->findings);
}

void require_same_records(const struct observation *a, const struct observation *b)
{
    /* A stream has given records by the time that a later byte shows it to be no database. */
    if (b->status != DBMEND_OK || !a->report.format)
        return;
    REQUIRE(a->header == b->header && a->fields == b->fields);
    REQUIRE(a->record_set == b->record_set);
    /* A stream cannot give a ring's oldest record first. */
    REQUIRE(a->records == b->records || b->is_stream);
}
