/* Any text is refused with its line and a reason, or gives a valid database; in any pieces. */
#include "cli/build/csv/like.h"
#include "cli/build/json/dump.h"
#include "fuzz/oracles/rebuild.h"

static struct bytes built(const struct build_result *result)
{
    return (struct bytes){result->data, result->size};
}

/* Text without a brace is CSV. This gives the dump of the database that it is like. */
static const char *like_for(struct bytes text)
{
    if (memmem(text.data, text.size, "{", 1))
        return NULL;
    if (memmem(text.data, text.size, "packages", 8))
        return "{\"format\":\"cdb\"}\n{\"command\":\"TRUE\",\"packages\":[\"a, b\"]}";
    return "{\"format\":\"cydb\",\"capacity\":40,\"origin\":1700000000,\"duration\":60,\"fields\":["
           "{\"name\":\"f\",\"type\":\"f32\"},{\"name\":\"n\",\"type\":\"s64\"},{\"name\":\"b\","
           "\"type\":\"bool\"}]}";
}

static dbmend_status build_csv(dbmend_builder *builder, const char *dump, dbmend_read_fn *read,
                               void *source, struct build_result *result)
{
    dbmend_builder *lender = small_builder();
    struct header header;
    dbmend_report *report;

    REQUIRE(lender && build_from_text(lender, dump, strlen(dump), result) == DBMEND_OK);

    dbmend_source *database = dbmend_source_from_buffer(result->data, result->size);

    REQUIRE(database && dbmend_check(database, NULL, &report) == DBMEND_OK);
    REQUIRE(header_read(&header, database, report->format) == DBMEND_OK);

    dbmend_status status =
        build_from_csv(builder, &(struct like){database, &header}, read, source, result);

    header_free(&header);
    dbmend_report_free(report);
    dbmend_source_free(database);
    dbmend_builder_free(lender);
    return status;
}

static dbmend_status build(dbmend_builder *builder, struct bytes text, dbmend_read_fn *read,
                           void *source, struct build_result *result)
{
    const char *like = like_for(text);

    return like ? build_csv(builder, like, read, source, result)
                : build_from_stream(builder, read, source, result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, NULL);
    dbmend_builder *builder = small_builder();
    struct build_result whole;

    REQUIRE(builder);

    struct text_span text = {(const char *)setup.input.data, size};
    dbmend_status status = build(builder, setup.input, read_span, &text, &whole);

    if (status == DBMEND_OK)
        require_well_built(built(&whole));
    else
        REQUIRE(status == DBMEND_BAD_RECORD && whole.reason[0] && whole.line <= size + 1);
    if (one_in(&setup.dice, 4)) {
        dbmend_builder *second = small_builder();
        struct build_result pieces;
        struct feed feed;

        feed_open(&feed, FEED_STREAM, setup.input, roll(&setup.dice));
        feed.largest_piece = small_window(&setup.dice);
        REQUIRE(second && build(second, setup.input, feed.source->read, &feed, &pieces) == status);
        REQUIRE(status == DBMEND_OK ? same_bytes(built(&whole), built(&pieces))
                                    : whole.line == pieces.line);
        feed_close(&feed);
        dbmend_builder_free(second);
    }
    dbmend_builder_free(builder);
    return 0;
}
