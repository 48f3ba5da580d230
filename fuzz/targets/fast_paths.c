/* Every fast path and thread count gives the findings and the records of the plain decoder. */
#include "fuzz/oracles/observe.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, NULL);
    struct dice *dice = &setup.dice;
    unsigned interests = SEE_FINDINGS | (one_in(dice, 4) ? SEE_RECORDS : 0);
    struct feed feed;

    setup.options.path = PATH_PLAIN;

    struct observation plain = observe_bytes(setup.input, setup.options, interests);

    for (enum code_path path = PATH_PORTABLE; path <= PATH_BEST; path++) {
        dbmend_options options = setup.options;

        options.path = path;
        if (one_in(dice, 2))
            options.window_size = 4 * small_window(dice);
        if (one_in(dice, 8)) {
            set_option(&options, DBMEND_OPTION_THREADS, between(dice, 2, 4));
            options.span_size = between(dice, size / 16 + 1, size / 2 + 1);
        }

        enum feed_kind kind = (enum feed_kind)below(dice, FEED_STREAM + 1);

        feed_open(&feed, kind, setup.input, roll(dice));

        struct observation fast = observe(feed.source, size, options, interests);

        feed_close(&feed);
        require_same_findings(&plain, &fast);
        require_same_records(&plain, &fast);
    }
    return 0;
}
