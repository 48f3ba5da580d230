/* A repair of any bytes passes check, is idempotent, leaves a valid file alone and equals its
 * edits. Windows and scratch space do not change it. */
#include "fuzz/mutator/shaper.h"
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

/* Only a guess or a checksum may cost a record that is well-formed where it stands. A slot may
 * merely look so, --strict removes records with warnings, and --reseal trusts an early end tag. */
static void require_records_kept(const struct trial *trial, const struct mending *mending)
{
    const dbmend_report *input = &mending->input;

    if (!input->records || shaper_of(input->format)->has_slots || trial->options.strict
        || trial->options.reseal)
        return;
    REQUIRE(has_result(mending));
    if (mending->least_confidence == DBMEND_INFERRED)
        REQUIRE(mending->outcome.records_kept >= input->records);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct trial trial = trial_of(data, size, FUZZ_FORMAT);

    set_option(&trial.options, DBMEND_OPTION_RESEAL, one_in(&trial.dice, 8));
    set_option(&trial.options, DBMEND_OPTION_KNOWN_ONLY, one_in(&trial.dice, 16));
    if (one_in(&trial.dice, shaper_of(format_named(FUZZ_FORMAT))->has_slots ? 6 : 64))
        use_reference(&trial.options, trial.input, &trial.dice);

    struct mending mending = mend_bytes(trial.input, &trial.options);
    const dbmend_report *input = &mending.input;

    if (input->format && !input->errors && !(trial.options.strict && input->warnings))
        REQUIRE(mending.outcome.verdict == DBMEND_UNCHANGED
                && same_bytes(mending.result, trial.input));
    else if (has_result(&mending))
        require_sound_result(&mending, trial.options);
    require_records_kept(&trial, &mending);
    if (one_in(&trial.dice, 4))
        require_same_in_pieces(&trial, &mending);
    mending_free(&mending);
    return 0;
}
