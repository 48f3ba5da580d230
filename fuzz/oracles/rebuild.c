#include "fuzz/oracles/rebuild.h"

#include "core/build/builder.h"

enum {
    BUILD_LIMIT = 32 << 10,
    TAMPER_REACH = 64
};

struct relay {
    dbmend_builder *builder;
    dbmend_status status;
    struct dice *dice;
    size_t countdown; /* values until one is tampered with; 0 for never */
};

dbmend_builder *small_builder(void)
{
    dbmend_builder *builder = dbmend_builder_new();

    if (builder)
        builder->limit = BUILD_LIMIT;
    return builder;
}

static dbmend_value tampered(dbmend_value value, struct dice *dice)
{
    static const char *const texts[] = {
        "",      "\n",   "\xff", "NaN",   "-Infinity", "-1",  "00ff",  "pair",
        "array", "bool", "void", "0.0.1", "short",     "raw", "value", "18446744073709551616"};
    const char *text = PICK(dice, texts);

    if (one_in(dice, 6)) {
        value.key = value.key ? text : "type";
        return value;
    }
    if (one_in(dice, 2))
        value.kind = (dbmend_kind)below(dice, DBMEND_END + 1);
    if (value.kind == DBMEND_TEXT || value.kind == DBMEND_BYTES) {
        value.as.bytes.data = text;
        value.as.bytes.size = strlen(text) + one_in(dice, 8);
    } else if (value.kind == DBMEND_BOOL) {
        value.as.boolean = one_in(dice, 2);
    } else {
        value.as.natural = edge_number(dice, (size_t)1 << below(dice, 4));
    }
    return value;
}

static bool relay_value(void *context, const dbmend_value *value)
{
    struct relay *relay = context;
    dbmend_value passed = *value;

    if (relay->countdown && --relay->countdown == 0) {
        if (one_in(relay->dice, 4))
            return true;
        passed = tampered(passed, relay->dice);
    }

    dbmend_status status = dbmend_builder_put(relay->builder, &passed);

    /* After a failure, every later call fails in the same way. */
    REQUIRE(relay->status == DBMEND_OK || status == relay->status);
    relay->status = status;
    return true;
}

static bool relay_record(void *context, const dbmend_record *record)
{
    return dbmend_record_walk(record, relay_value, context) == DBMEND_OK;
}

struct rebuilt rebuild(struct bytes file, dbmend_options options, struct dice *tamper)
{
    struct relay relay = {small_builder(), DBMEND_OK, tamper,
                          tamper ? between(tamper, 1, TAMPER_REACH) : 0};
    struct rebuilt rebuilt = {.status = DBMEND_NO_MEMORY, .builder = relay.builder};
    dbmend_source source = source_of_bytes(file);
    dbmend_report *report;
    const void *data = NULL;

    if (!relay.builder)
        return rebuilt;
    relay.builder->limit += file.size;
    dbmend_options_on_record(&options, relay_record, &relay);
    rebuilt.status = dbmend_check(&source, &options, &report);
    dbmend_report_free(report);
    if (rebuilt.status != DBMEND_OK)
        return rebuilt;
    rebuilt.status = dbmend_builder_finish(relay.builder, &data, &rebuilt.file.size);
    rebuilt.file.data = data;

    const dbmend_build_error *error = dbmend_builder_error(relay.builder);

    REQUIRE(relay.status == DBMEND_OK || rebuilt.status == relay.status);
    REQUIRE((error != NULL) == (rebuilt.status == DBMEND_BAD_RECORD));
    REQUIRE(!error || (error->key && error->reason[0]));
    return rebuilt;
}

void require_well_built(struct bytes file)
{
    dbmend_options options = options_or_defaults(NULL);
    struct observation first = observe_bytes(file, options, SEE_RECORDS);

    REQUIRE(first.report.format && first.report.errors == 0);

    struct rebuilt again = rebuild(file, options, NULL);

    REQUIRE(again.status == DBMEND_OK);
    if (!same_bytes(again.file, file)) {
        REQUIRE(first.report.warnings > 0);
        REQUIRE(observe_bytes(again.file, options, SEE_RECORDS).contents == first.contents);
    }
    dbmend_builder_free(again.builder);
}
