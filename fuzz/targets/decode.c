/* However the bytes arrive, and whoever listens, a check sees the same. */
#include "fuzz/oracles/observe.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, FUZZ_FORMAT);
    struct dice *dice = &setup.dice;

    if (one_in(dice, 16))
        use_unread(&setup);

    unsigned interests =
        SEE_FINDINGS | SEE_RECORDS | (one_in(dice, 8) && setup.gets_dear_checks ? SEE_FIELDS : 0);
    struct observation whole = observe_bytes(setup.input, setup.options, interests);

    if (!setup.gets_dear_checks)
        return 0;

    enum feed_kind kind = one_in(dice, 2) ? FEED_READER : FEED_STREAM;
    bool listens = !one_in(dice, 4);
    struct feed feed;

    feed_open(&feed, kind, setup.input, roll(dice));
    setup.options.window_size = window_for(dice, size);

    struct observation pieces =
        observe(feed.source, size, setup.options, listens ? interests : SEE_FINDINGS);

    feed_close(&feed);
    require_same_findings(&whole, &pieces);
    if (listens)
        require_same_records(&whole, &pieces);
    return 0;
}
