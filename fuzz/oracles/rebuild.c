#include "fuzz/oracles/rebuild.h"

#include "core/build/builder.h"

enum {
    BUILD_LIMIT = 32 << 10,
    TAMPER_REACH = 32
};

struct relay {
    dbmend_builder *builder;
    dbmend_status status;
    struct dice *dice;
    size_t countdown;     /* values until one is tampered with; 0 for never */
    size_t skipped_depth; /* inside a list or object that was replaced */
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
    /* clang-format off */
    static const char *const texts[] = {
        "", "\n", "\xff", "NaN", "Infinity", "-Infinity", "-0", "-1", "7", "18446744073709551616",
        "00ff", "pair", "array", "bool", "void", "ui08", "cstr", "0.0.1", "short", "raw", "value",
        "type", "format", "00000000-0000-0000-0000-00000000000g",
        "00000000+0000-0000-0000-000000000000"};
    /* clang-format on */
    static const double reals[] = {0.5, -0.0, 1e39, 1e300, 0x1p53, 0x1.000001p0, 0x1.ffffffp127};
    const char *text = PICK(dice, texts);

    if (one_in(dice, 6)) {
        value.key = value.key ? text : "type";
        return value;
    }
    if (one_in(dice, 2))
        value.kind = (dbmend_kind)below(dice, DBMEND_END + 2);
    if (value.kind == DBMEND_TEXT || value.kind == DBMEND_BYTES) {
        value.as.bytes.data = text;
        value.as.bytes.size = strlen(text) + one_in(dice, 8);
    } else if (value.kind == DBMEND_BOOL) {
        value.as.boolean = one_in(dice, 2);
    } else if (value.kind == DBMEND_DOUBLE) {
        value.as.real = PICK(dice, reals);
    } else {
        value.as.natural = edge_number(dice, (size_t)1 << below(dice, 4));
    }
    return value;
}

static void put(struct relay *relay, dbmend_value value)
{
    dbmend_status status = dbmend_builder_put(relay->builder, &value);

    /* After a failure, every later call fails in the same way. */
    REQUIRE(relay->status == DBMEND_OK || status == relay->status);
    relay->status = status;
}

static void tamper_with(struct relay *relay, const dbmend_value *value)
{
    struct dice *dice = relay->dice;

    if (one_in(dice, 3)) {
        for (size_t copies = one_in(dice, 2) ? 0 : between(dice, 2, 20); copies; copies--)
            put(relay, *value);
        return;
    }

    dbmend_value other = tampered(*value, dice);
    bool is_nest = other.kind == DBMEND_LIST || other.kind == DBMEND_OBJECT;
    bool was_nest = value->kind == DBMEND_LIST || value->kind == DBMEND_OBJECT;

    put(relay, other);
    /* A record that stays balanced gets past the builder, to the encoder. */
    if (is_nest && !was_nest)
        put(relay, (dbmend_value){.kind = DBMEND_END});
    relay->skipped_depth = was_nest && !is_nest;
}

static bool relay_value(void *context, const dbmend_value *value)
{
    struct relay *relay = context;

    if (relay->skipped_depth) {
        relay->skipped_depth += value->kind == DBMEND_LIST || value->kind == DBMEND_OBJECT;
        relay->skipped_depth -= value->kind == DBMEND_END;
    } else if (relay->countdown && --relay->countdown == 0) {
        tamper_with(relay, value);
    } else {
        put(relay, *value);
    }
    return true;
}

static bool relay_record(void *context, const dbmend_record *record)
{
    return dbmend_record_walk(record, relay_value, context) == DBMEND_OK;
}

struct rebuilt rebuild(struct bytes file, dbmend_options options, struct dice *tamper)
{
    struct relay relay = {.builder = small_builder(), .dice = tamper};
    struct rebuilt rebuilt = {.status = DBMEND_NO_MEMORY, .builder = relay.builder};
    dbmend_source source = source_of_bytes(file);
    dbmend_report *report;
    const void *data = NULL;

    if (!relay.builder)
        return rebuilt;
    relay.builder->limit += file.size;
    if (tamper && one_in(tamper, 4))
        relay.builder->limit = below(tamper, file.size);
    else if (tamper)
        relay.countdown = between(tamper, 1, TAMPER_REACH + file.size / 4);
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
