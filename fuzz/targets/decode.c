/* However the bytes arrive, and whoever listens, a check sees the same. */
#include "fuzz/oracles/observe.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct trial trial = trial_of(data, size, FUZZ_FORMAT);
    struct dice *dice = &trial.dice;
    unsigned interests = SEE_FINDINGS | SEE_RECORDS | (one_in(dice, 8) ? SEE_FIELDS : 0);
    struct observation whole = observe_bytes(trial.input, trial.options, interests);
    enum feed_kind kind = one_in(dice, 2) ? FEED_READER : FEED_STREAM;
    bool listens = !one_in(dice, 4);
    struct feed feed;

    feed_open(&feed, kind, trial.input, roll(dice));
    trial.options.window_size = small_window(dice);

    struct observation pieces =
        observe(feed.source, size, trial.options, listens ? interests : SEE_FINDINGS);

    feed_close(&feed);
    require_same_findings(&whole, &pieces);
    /* A stream has given records by the time that a later byte shows it to be no database. */
    if (listens && pieces.status == DBMEND_OK && whole.report.format) {
        REQUIRE(whole.header == pieces.header && whole.fields == pieces.fields);
        REQUIRE(whole.record_set == pieces.record_set);
        /* A stream cannot give a ring's oldest record first. */
        REQUIRE(whole.records == pieces.records || kind == FEED_STREAM);
    }
    return 0;
}
