#include "tests/views/dumps.h"

#include "cli/dump/json_lines.h"
#include "cli/files/output.h"
#include "tests/support/test.h"

struct trickle {
    struct bytes rest;
    size_t chunk;
};

static dbmend_status read_records(struct bytes database, dbmend_record_fn *on_record, void *context)
{
    dbmend_source *source = dbmend_source_from_buffer(database.data, database.size);
    dbmend_options *options = dbmend_options_new();
    dbmend_report *report;

    dbmend_options_on_record(options, on_record, context);

    dbmend_status status = dbmend_check(source, options, &report);

    dbmend_report_free(report);
    dbmend_options_free(options);
    dbmend_source_free(source);
    return status;
}

struct bytes dump_of(struct bytes database)
{
    struct output out;

    output_hold(&out);
    assert_int_equal(read_records(database, print_json_line, &(struct json_lines){.out = &out}),
                     DBMEND_OK);

    size_t size = (size_t)output_size(&out);
    uint8_t *text = scrap(size);

    assert_int_equal(output_read_back(&out, 0, text, size), 0);
    assert_int_equal(output_close(&out), 0);
    return (struct bytes){text, size};
}

static bool pour_value(void *builder, const dbmend_value *value)
{
    return dbmend_builder_put(builder, value) == DBMEND_OK;
}

static bool pour_record(void *builder, const dbmend_record *record)
{
    return dbmend_record_walk(record, pour_value, builder) == DBMEND_OK;
}

dbmend_status pour(struct bytes database, dbmend_builder *builder)
{
    return read_records(database, pour_record, builder);
}

static bool read_trickle(void *context, void *buffer, size_t size, size_t *got)
{
    struct trickle *trickle = context;
    struct bytes part = slice(trickle->rest, 0, min_u64(size, trickle->chunk));

    memcpy(buffer, part.data, part.size);
    trickle->rest = after(trickle->rest, part.size);
    *got = part.size;
    return true;
}

const char *built_from(struct bytes text, size_t chunk)
{
    dbmend_builder *builder = dbmend_builder_new();
    struct build_result result;
    dbmend_status status =
        build_from_stream(builder, read_trickle, &(struct trickle){text, chunk}, &result);
    const char *built = status == DBMEND_OK ? as_hex((struct bytes){result.data, result.size})
                                            : formatted("%u: %s: %s", (unsigned)result.line,
                                                        result.key, result.reason);

    dbmend_builder_free(builder);
    return built;
}
