/* A repair of any bytes passes check, is idempotent, leaves a valid file alone and equals its
 * edits. Windows, scratch space, fast paths and threads do not change it. */
#include "fuzz/mutator/shaper.h"
#include "fuzz/oracles/mend.h"
#include "repair/plan/plan.h"

static void require_same_in_pieces(struct setup *setup, const struct mending *whole)
{
    dbmend_options options = setup->options;
    struct feed feed;

    options.window_size = window_for(&setup->dice, setup->input.size);
    options.path = (enum code_path)below(&setup->dice, PATH_BEST + 1);
    if (one_in(&setup->dice, 32))
        use_threads(&options, setup->input.size);
    use_scratch(&options, &setup->dice);
    feed_open(&feed, FEED_READER, setup->input, 0);

    struct mending pieces = mend(feed.source, setup->input, &options);

    require_same_mending(whole, &pieces);
    mending_free(&pieces);
    feed_close(&feed);
}

/* A record that is well-formed where it stands goes only by a guess, by a checksum, or among bytes
 * that are reported as set aside. A slot may merely look so, --strict removes records with
 * warnings, --reseal trusts an early end tag, and unread bytes may hold any record. */
static void require_records_kept(const struct setup *setup, const struct mending *mending)
{
    const dbmend_report *input = &mending->input;

    if (!input->records || shaper_of(input->format)->has_slots || setup->options.strict
        || setup->options.reseal || setup->options.unread_count)
        return;

    bool (*is_sealed)(struct bytes) = shaper_of(input->format)->is_sealed;

    if (is_sealed && is_sealed(setup->input))
        return;
    /* What the check counts may be leftovers, or chance. But the search always has a story. */
    if (!has_result(mending))
        REQUIRE(mending->status != DBMEND_OK
                || strcmp(mending->outcome.failure, NO_RECORD_SURVIVES) == 0);
    else if (mending->least_confidence == DBMEND_INFERRED && !mending->outcome.bytes_set_aside)
        REQUIRE(mending->outcome.records_kept >= input->records);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, FUZZ_FORMAT);

    set_option(&setup.options, DBMEND_OPTION_RESEAL, one_in(&setup.dice, 8));
    set_option(&setup.options, DBMEND_OPTION_KNOWN_ONLY, one_in(&setup.dice, 16));
    if (one_in(&setup.dice, shaper_of(format_named(FUZZ_FORMAT))->has_slots ? 6 : 64))
        use_reference(&setup.options, setup.input, &setup.dice);

    bool has_copies = one_in(&setup.dice, 6) && setup.gets_dear_checks;

    if (has_copies)
        use_copies(&setup.options, setup.input, &setup.dice);
    if (one_in(&setup.dice, 8))
        use_unread(&setup);

    struct mending mending = mend_bytes(setup.input, &setup.options);
    const dbmend_report *input = &mending.input;

    /* A copy may fill the empty slots of a valid table. */
    if (input->format && !input->errors && !(has_copies && shaper_of(input->format)->has_slots)
        && !(setup.options.strict && input->warnings))
        REQUIRE(mending.outcome.verdict == DBMEND_UNCHANGED
                && same_bytes(mending.result, setup.input));
    else if (has_result(&mending))
        require_sound_result(&mending, setup.options);
    require_records_kept(&setup, &mending);
    if (one_in(&setup.dice, 4) && setup.gets_dear_checks)
        require_same_in_pieces(&setup, &mending);
    mending_free(&mending);
    return 0;
}
