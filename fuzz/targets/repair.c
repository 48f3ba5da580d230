/* A repair of any bytes passes check, is idempotent, leaves a valid file alone and equals its
 * edits. Windows and scratch space do not change it. */
#include "fuzz/oracles/mend.h"

static void require_same_in_pieces(struct trial *trial, const struct mending *whole)
{
    dbmend_options options = trial->options;
    struct feed feed;

    options.window_size = small_window(&trial->dice);
    use_scratch(&options, &trial->dice);
    feed_open(&feed, FEED_READER, trial->input, 0);

    struct mending pieces = mend(feed.source, trial->input, &options);

    require_same_mending(whole, &pieces);
    mending_free(&pieces);
    feed_close(&feed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct trial trial = trial_of(data, size, FUZZ_FORMAT);

    trial.options.reseal = one_in(&trial.dice, 8);

    struct mending mending = mend_bytes(trial.input, &trial.options);
    const dbmend_report *input = &mending.input;

    if (input->format && !input->errors && !(trial.options.strict && input->warnings))
        REQUIRE(mending.outcome.verdict == DBMEND_UNCHANGED
                && same_bytes(mending.result, trial.input));
    else if (has_result(&mending))
        require_sound_result(&mending, trial.options);
    if (one_in(&trial.dice, 4))
        require_same_in_pieces(&trial, &mending);
    mending_free(&mending);
    return 0;
}
