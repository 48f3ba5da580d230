/* Detection depends on the bytes and the hints alone, and a hint never hides a sound file. */
#include "fuzz/oracles/observe.h"

static void give_hints(dbmend_options *options, struct dice *dice)
{
    static const char *const names[] = {NULL,       "a",      "a.cdb",   "x.y/cdb.db", "a.NDB",
                                        "a.b.cydb", "/a.dr4", "a.dr4/b", "."};
    bool known_only = one_in(dice, 2);

    dbmend_options_set_file_name(options, PICK(dice, names));
    set_option(options, DBMEND_OPTION_KNOWN_ONLY, known_only);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct trial trial = trial_of(data, size, NULL);
    struct feed feed;

    give_hints(&trial.options, &trial.dice);

    struct observation hinted = observe_bytes(trial.input, trial.options, SEE_FINDINGS);

    if (hinted.report.skipped)
        REQUIRE(trial.options.known_only && !hinted.report.format && !hinted.report.errors);
    if (hinted.report.format && !hinted.report.errors)
        give_hints(&trial.options, &trial.dice);
    trial.options.window_size = small_window(&trial.dice);
    feed_open(&feed, FEED_STREAM, trial.input, roll(&trial.dice));

    struct observation streamed = observe(feed.source, size, trial.options, SEE_FINDINGS);

    feed_close(&feed);
    require_same_findings(&hinted, &streamed);
    return 0;
}
