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
    struct setup setup = setup_of(data, size, NULL);
    struct feed feed;

    give_hints(&setup.options, &setup.dice);

    struct observation hinted = observe_bytes(setup.input, setup.options, SEE_FINDINGS);

    if (hinted.report.skipped)
        REQUIRE(setup.options.known_only && !hinted.report.format && !hinted.report.errors);
    if (hinted.report.format && !hinted.report.errors)
        give_hints(&setup.options, &setup.dice);
    setup.options.window_size = small_window(&setup.dice);
    feed_open(&feed, FEED_STREAM, setup.input, roll(&setup.dice));

    struct observation streamed = observe(feed.source, size, setup.options, SEE_FINDINGS);

    feed_close(&feed);
    require_same_findings(&hinted, &streamed);
    return 0;
}
