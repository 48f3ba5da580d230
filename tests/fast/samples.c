#define _DEFAULT_SOURCE
#include "tests/fast/samples.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "core/crc.h"
#include "core/cydb/layout.h"
#include "core/dr4/row.h"
#include "core/nabladb/layout.h"

enum {
    /* A multiple of any page size. */
    FENCED = 1 << 20
};

struct bytes finish(struct maker *maker)
{
    struct bytes copy = JOIN(made(maker));

    free(maker->data);
    maker->data = NULL;
    maker->size = maker->capacity = 0;
    return copy;
}

uint8_t *at_end_of_memory(struct bytes run)
{
    static uint8_t *memory;

    if (!memory) {
        memory = mmap(NULL, 2 * (size_t)FENCED, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        assert_int_equal(mprotect(memory, FENCED, PROT_READ | PROT_WRITE), 0);
    }
    assert_true(run.size <= FENCED);
    return memcpy(memory + FENCED - run.size, run.data, run.size);
}

struct dialect dr4_dialect(size_t number)
{
    return dr4_syntax.dialects[number % dr4_syntax.dialect_count];
}

struct bytes cdb_sample(struct maker *maker, size_t size)
{
    bool is_ordered = roll(maker, 2);

    add_cdb_header(maker, is_ordered);
    while (maker->size < size)
        add_cdb_entry(maker, is_ordered ? 1 + 20 * maker->size / size : roll_count(maker, 20, 255));
    return finish(maker);
}

struct bytes nabladb_around(struct bytes entries)
{
    struct bytes data = JOIN(entries, zeros(NABLADB_END_TAG));
    struct maker file = {0};

    add_nabladb_header(&file, (uint32_t)data.size, crc_update(0, data));
    add_bytes(&file, data);
    return finish(&file);
}

struct bytes nabladb_sample(struct maker *maker, size_t size)
{
    while (maker->size < size)
        add_nabladb_entry(maker, roll_count(maker, 20, 150));
    return nabladb_around(finish(maker));
}

struct bytes dr4_sample(struct maker *maker, size_t size)
{
    for (size_t documents = 1 + roll(maker, 3); documents > 0; documents--) {
        struct dialect dialect = dr4_dialect(roll(maker, UINT16_MAX));

        add_dr4_header(maker, dialect);
        do
            add_dr4_row(maker, dialect);
        while (maker->size < size / documents);
        add_zeros(maker, DR4_TERMINATOR);
    }
    return finish(maker);
}

struct bytes cydb_sample(struct maker *maker, size_t size)
{
    struct schema schema = {.field_count = roll_count(maker, 6, 40)};

    for (size_t i = 0; i < schema.field_count; i++)
        schema.types[i] = (uint8_t)(1 + roll(maker, CYDB_LAST_TYPE));
    lay_out_schema(maker, &schema, roll(maker, 2), roll(maker, 2));

    uint32_t capacity = (uint32_t)(size / schema.slot_size + 1);
    uint32_t oldest = roll(maker, 2) ? roll(maker, capacity) : 0;
    uint32_t count = roll(maker, 2) ? 1 + roll(maker, capacity) : capacity;

    add_cydb_header(maker, &schema, capacity, oldest, count);
    for (uint32_t position = 0; position < capacity; position++)
        if ((position + capacity - oldest) % capacity < count)
            add_cydb_slot(maker, &schema);
        else
            add_zeros(maker, schema.slot_size);
    return finish(maker);
}

static bool read_shared(void *context, uint64_t offset, void *buffer, size_t size)
{
    struct shared_file *file = context;

    file->bytes_read += size;
    memcpy(buffer, file->content.data + offset, size);
    return !file->unreadable || file->unreadable - offset >= size;
}

dbmend_source *source_of_shared(struct shared_file *file)
{
    return dbmend_source_from_reader(read_shared, file, file->content.size);
}

static bool note_finding(void *context, const dbmend_finding *finding)
{
    pile_say(context, "\n",
             formatted("%s %" PRIu64 "+%" PRIu64 " %s: %s (%s, %s)", finding->code->name,
                       finding->offset, finding->length, finding->where, finding->message,
                       finding->expected ? finding->expected : "",
                       finding->found ? finding->found : ""));
    return true;
}

const char *transcript(dbmend_source *source, dbmend_options options)
{
    struct pile lines = {0};
    dbmend_report *report;

    dbmend_options_on_finding(&options, note_finding, &lines);

    dbmend_status status = dbmend_check(source, &options, &report);

    pile_say(&lines, "\n",
             report ? formatted("%s, %" PRIu64 " records in %" PRIu64 " bytes, %" PRIu64
                                " errors, %" PRIu64 " warnings",
                                report->dialect, report->records, report->size, report->errors,
                                report->warnings)
                    : dbmend_status_text(status));
    dbmend_report_free(report);
    dbmend_source_free(source);
    return pile_text(&lines);
}

dbmend_options small_options(enum code_path path, unsigned threads)
{
    dbmend_options options = options_or_defaults(NULL);

    options.path = path;
    options.threads = threads;
    options.window_size = 1024;
    options.span_size = 3000;
    return options;
}
