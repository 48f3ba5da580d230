/* Any text is refused with its line and a reason, or gives a valid database; in any pieces. */
#include "cli/edit/dump_text.h"
#include "fuzz/oracles/rebuild.h"

static struct bytes built(const struct build_result *result)
{
    return (struct bytes){result->data, result->size};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct trial trial = trial_of(data, size, NULL);
    dbmend_builder *builder = small_builder();
    struct build_result whole;

    REQUIRE(builder);

    dbmend_status status = build_from_text(builder, trial.input.data, size, &whole);

    if (status == DBMEND_OK)
        require_well_built(built(&whole));
    else
        REQUIRE(status == DBMEND_BAD_RECORD && whole.reason[0] && whole.line <= size + 1);
    if (one_in(&trial.dice, 4)) {
        dbmend_builder *second = small_builder();
        struct build_result pieces;
        struct feed feed;

        feed_open(&feed, FEED_STREAM, trial.input, roll(&trial.dice));
        feed.largest_piece = small_window(&trial.dice);
        REQUIRE(second && build_from_stream(second, feed.source->read, &feed, &pieces) == status);
        REQUIRE(status == DBMEND_OK ? same_bytes(built(&whole), built(&pieces))
                                    : whole.line == pieces.line);
        feed_close(&feed);
        dbmend_builder_free(second);
    }
    dbmend_builder_free(builder);
    return 0;
}
