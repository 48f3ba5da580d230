/* What holds for a repair that has help from outside the file: copies, and a list of unread bytes.
 */
#include "tests/property/trials.h"
#include "tests/support/fairness.h"
#include "tests/support/hit.h"
#include "tests/support/records.h"
#include "tests/support/rules.h"

enum {
    SECTOR = 512,
    /* Fewer equal bytes between two accidents can be chance, and no longer line the files up. */
    APART = 24,
    SHARED_RECORDS = 3
};

static struct specimen specimen_for(enum family family, uint64_t seed, struct dice *dice)
{
    return seed % 2 ? make_lifelike(family, between(dice, 40, 300), dice)
                    : make_specimen(family, (size_t)(seed / 2 % variant_count(family)),
                                    between(dice, 12, 120), dice);
}

static struct accident some_accident(const struct specimen *specimen, struct dice *dice)
{
    static accident_fn *const accidents[] = {
        noise,          text_written,  sector_zeroed,  tail_zeroed,     header_lost, cut,
        bytes_inserted, bytes_dropped, sector_missing, block_misplaced, header_byte, any_byte};

    return accidents[below(dice, COUNT_OF(accidents))](specimen, dice);
}

static struct trial trial_with(const struct specimen *specimen, struct accident accident,
                               uint64_t seed)
{
    struct wreck wreck = {{accident}, .accident_count = 1};

    finish_wreck(specimen, &wreck, NULL, NULL);
    wreck.reference = (struct bytes){0};
    return trial_of(formatted("%s-%u", family_name(specimen->family), (unsigned)seed), specimen,
                    &wreck);
}

static bool overlap(struct span a, struct span b, size_t margin)
{
    return a.start < b.end + margin && b.start < a.end + margin;
}

static bool are_separate(const struct specimen *specimen, const struct accident accidents[2])
{
    struct span hits[] = {hit_by(specimen, &accidents[0]), hit_by(specimen, &accidents[1])};
    struct record_list records = list_records(specimen->file);
    size_t shared = 0;

    for (size_t i = 0; i < specimen->record_count; i++)
        shared += !records.records[i].is_gap && !overlap(specimen->records[i], hits[0], 0)
                  && !overlap(specimen->records[i], hits[1], 0);
    return shared >= SHARED_RECORDS && !overlap(hits[0], hits[1], APART);
}

static void for_each_specimen(void (*test)(const struct specimen *, uint64_t, struct dice *))
{
    for (enum family family = CDB; family < FAMILIES; family++)
        for (uint64_t seed = 0; seed < SEEDS; seed++) {
            size_t mark = scrap_mark();
            struct dice dice = {.state = seed * FAMILIES + family};
            struct specimen specimen = specimen_for(family, seed, &dice);

            if (specimen.record_count)
                test(&specimen, seed, &dice);
            scrap_release(mark);
        }
}

static void assert_original_comes_back(const struct specimen *specimen, uint64_t seed,
                                       struct dice *dice)
{
    struct accident accidents[] = {some_accident(specimen, dice), some_accident(specimen, dice)};

    if (!accidents[0].name || !accidents[1].name || !are_separate(specimen, accidents)
        || !has_errors(specimen->family, after_accident(specimen, &accidents[0])))
        return;

    struct trial trial = trial_with(specimen, accidents[0], seed);

    trial.job.copies[0] = after_accident(specimen, &accidents[1]);

    struct repaired repaired = run_repair(trial.job);

    assert_in_trial(&trial, broken_rule(&repaired));
    assert_in_trial(&trial, same_bytes(repaired.result, specimen->file)
                                ? ""
                                : formatted("not the original, with %s at %zu in the copy",
                                            accidents[1].name, accidents[1].at));
}

TEST(two_copies_with_separate_damage_give_the_original)
{
    for_each_specimen(assert_original_comes_back);
}

/* `unseen` is the number of wrong records that nothing in the copy points out. */
static const char *worsening(const struct trial *trial, struct bytes copy, size_t unseen)
{
    struct job job = trial->job;
    struct repaired alone = run_repair(job);

    job.copies[0] = copy;

    struct repaired helped = run_repair(job);
    struct score before = score_repair(trial, &alone);
    struct score now = score_repair(trial, &helped);

    if (now.broken)
        return broken_rule(&helped);
    if (now.back < before.back || now.unmarked > before.unmarked + unseen
        || now.overclaimed > before.overclaimed)
        return shortfall(now, &helped);
    if (helped.outcome.verdict > alone.outcome.verdict
        && helped.outcome.records_kept <= alone.outcome.records_kept
        && !helped.outcome.records_borrowed)
        return "the verdict is worse";
    return "";
}

static void assert_no_worse(const struct specimen *specimen, uint64_t seed, struct dice *dice)
{
    struct accident accidents[] = {some_accident(specimen, dice), some_accident(specimen, dice)};

    if (!accidents[0].name || !accidents[1].name)
        return;

    struct trial trial = trial_with(specimen, accidents[0], seed);
    struct trial copy = trial_with(specimen, accidents[1], seed);
    struct repaired copy_alone = run_repair(copy.job);

    /* The two may overlap. */
    assert_in_trial(&trial,
                    worsening(&trial, copy.job.input, score_repair(&copy, &copy_alone).unmarked));
    trial.job.copies[0] = specimen_for(specimen->family, seed, dice).file;

    struct repaired with_stranger = run_repair(trial.job);

    assert_in_trial(&trial, with_stranger.outcome.records_borrowed ? "another database lent" : "");
    trial.job.copies[0] = (struct bytes){0};
    assert_in_trial(&trial, worsening(&trial, with_stranger.job.copies[0], 0));
}

TEST(a_copy_never_makes_a_result_worse)
{
    for_each_specimen(assert_no_worse);
}

static void assert_unread_is_lost(const struct specimen *specimen, uint64_t seed, struct dice *dice)
{
    size_t sectors = specimen->data_end / SECTOR;

    if (sectors < 2)
        return;

    size_t at = SECTOR * between(dice, 1, sectors - 1);
    /* Zeros, or what an earlier rescue left there, which may even be right. */
    struct bytes held =
        seed % 3 ? slice(specimen->file, seed % 3 == 1 ? at : at - SECTOR, SECTOR) : zeros(SECTOR);
    struct trial trial = trial_with(
        specimen, (struct accident){"unread", DESTROYS, at, SECTOR, .insert = held}, seed);

    trial.job.unread[0] = (dbmend_range){at, SECTOR};

    struct repaired repaired = run_repair(trial.job);
    struct score score = score_repair(&trial, &repaired);

    assert_contains(run_check(trial.job).findings, formatted("file.unread %zu+512", at));
    assert_in_trial(&trial,
                    repaired.outcome.failure && !score.spared ? "" : shortfall(score, &repaired));
    trial.job.copies[0] = specimen->file;
    assert_in_trial(&trial, score.spared < SHARED_RECORDS
                                    || same_bytes(run_repair(trial.job).result, specimen->file)
                                ? ""
                                : "a whole copy does not give the original");
}

TEST(unread_bytes_cost_only_the_records_that_touch_them)
{
    for_each_specimen(assert_unread_is_lost);
}
