/* What a caller of the builder can do that no JSON text can. */
#include <math.h>

#include "core/build/builder.h"
#include "core/emitter.h"
#include "tests/support/test.h"

#define OBJECT ((dbmend_value){.kind = DBMEND_OBJECT})
#define LIST ((dbmend_value){.kind = DBMEND_LIST})
#define END ((dbmend_value){.kind = DBMEND_END})
#define TEXT(key, word) keyed(key, value_word(word))
#define HEADER(format) OBJECT, TEXT("format", format), END
#define BUILD(...) build(LIST_OF(dbmend_value, __VA_ARGS__))

static dbmend_value keyed(const char *key, dbmend_value value)
{
    value.key = key;
    return value;
}

static void put_all(dbmend_builder *builder, const dbmend_value *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        (void)dbmend_builder_put(builder, &values[i]);
}

/* Frees the builder. Gives the database in hex, or "RECORD: KEY: REASON". */
static const char *finish(dbmend_builder *builder)
{
    const void *data = "";
    size_t size = 1;
    dbmend_status status = dbmend_builder_finish(builder, &data, &size);
    const dbmend_build_error *error = dbmend_builder_error(builder);
    const char *text =
        error ? formatted("%u: %s: %s", (unsigned)error->record, error->key, error->reason)
              : as_hex((struct bytes){data, size});

    assert_int_equal(status, error ? DBMEND_BAD_RECORD : DBMEND_OK);
    assert_true(!error || (!data && !size));
    dbmend_builder_free(builder);
    return text;
}

static const char *build(const dbmend_value *values, size_t count)
{
    dbmend_builder *builder = dbmend_builder_new();

    put_all(builder, values, count);
    return finish(builder);
}

static const char *build_entry(const char *type, dbmend_value value)
{
    return BUILD(HEADER("nabladb"), OBJECT, TEXT("name", "a"), TEXT("type", type),
                 keyed("value", value), END);
}

static const char *file_with(unsigned type, struct bytes value)
{
    return as_hex(ndb_file(ndb_entry(type, "a", value)));
}

TEST(any_kind_of_number_serves)
{
    dbmend_value seven = {.kind = DBMEND_FLOAT, .as.real = 7};

    assert_string_equal(build_entry("byte", seven), file_with(NDB_BYTE, BYTES("\7")));
    assert_string_equal(build_entry("byte", value_integer(7)), file_with(NDB_BYTE, BYTES("\7")));
    assert_string_equal(build_entry("float", value_integer(-2)),
                        file_with(NDB_FLOAT, little(0xC0000000, 4)));
    seven.as.real = NAN;
    assert_string_equal(build_entry("byte", seven), "1: value: must be a whole number, not NaN");
}

TEST(bytes_are_not_text)
{
    assert_string_equal(build_entry("multibyte", (dbmend_value){.kind = DBMEND_BYTES}),
                        file_with(NDB_MULTIBYTE, NOTHING));
    assert_string_equal(build_entry("utf8", value_run(DBMEND_BYTES, BYTES("a"))),
                        "1: value: must be a string, not bytes");
    assert_string_equal(build_entry("utf8", value_word("ab\xff")),
                        "1: value: is not UTF-8, from byte 2 on");
}

TEST(values_must_form_records)
{
    assert_string_equal(BUILD(END), "0: : a record must be an object");
    assert_string_equal(BUILD(HEADER("cdb"), OBJECT), "1: : the last record is not closed");
    assert_string_equal(BUILD(OBJECT, {.kind = (dbmend_kind)(DBMEND_END + 1)}),
                        "0: : a value is of no known kind");
    assert_string_equal(BUILD(OBJECT, TEXT("format", "cdb"), TEXT("format", "cdb"), END),
                        "0: format: is given twice");
    assert_string_equal(BUILD(OBJECT, TEXT("format", "nabladb"), value_bool(true), END),
                        "0: : is not a known key; the keys are format, dialect");
}

TEST(the_first_failure_stands)
{
    dbmend_builder *builder = dbmend_builder_new();

    assert_int_equal(dbmend_builder_put(builder, &LIST), DBMEND_BAD_RECORD);
    assert_int_equal(dbmend_builder_put(builder, &OBJECT), DBMEND_BAD_RECORD);
    assert_false(dbmend_builder_error(builder)->is_past_limit);
    assert_string_equal(finish(builder), "0: : a record must be an object");
}

TEST(a_finished_builder_takes_no_more)
{
    for (int puts = 0; puts < 2; puts++) {
        dbmend_builder *builder = dbmend_builder_new();
        const void *data;
        size_t size;

        put_all(builder, LIST_OF(dbmend_value, HEADER("cdb")));
        assert_int_equal(dbmend_builder_finish(builder, &data, &size), DBMEND_OK);
        assert_bytes_equal(((struct bytes){data, size}), CDB_CURRENT);
        put_all(builder, &OBJECT, (size_t)puts);
        assert_string_equal(finish(builder), "0: : the database is already finished");
    }
    dbmend_builder_free(NULL);
}

TEST(a_table_has_at_most_65535_fields)
{
    dbmend_builder *builder = dbmend_builder_new();

    put_all(builder, LIST_OF(dbmend_value, OBJECT, TEXT("format", "cydb"), keyed("fields", LIST)));
    for (size_t i = 0; i <= UINT16_MAX; i++)
        put_all(builder, LIST_OF(dbmend_value, OBJECT, END));
    put_all(builder, LIST_OF(dbmend_value, END, END));
    assert_string_equal(finish(builder), "0: fields: must have from 1 to 65535 fields");
}

TEST(the_decoder_has_the_last_word)
{
    dbmend_builder *builder = dbmend_builder_new();

    put_all(builder, LIST_OF(dbmend_value, HEADER("cdb")));
    /* As a faulty encoder would. */
    set_number(builder, CDB_CURRENT.size - 4, 4, 9);
    assert_contains(finish(builder), "0: : the database would not pass a check: in header.version");
}

TEST(a_buffer_refuses_a_size_that_would_wrap)
{
    struct buffer buffer = {0};

    assert_null(buffer_extend(&buffer, SIZE_MAX));
    assert_int_equal(buffer_bytes(&buffer).size, 0);
}
