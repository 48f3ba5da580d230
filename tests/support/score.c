#include "tests/support/score.h"

#include <inttypes.h>

#include "tests/support/rules.h"

struct trial make_trial(enum family family, const struct damage_kind *kind, uint64_t seed,
                        size_t most_records)
{
    static const char *const file_names[FAMILIES] = {"a.cdb", "a.ndb", "a.cydb", "a.dr4"};
    struct trial trial = {.name =
                              formatted("%s-%s-%" PRIu64, family_name(family), kind->name, seed)};
    struct dice dice = {0};

    for (const char *letter = trial.name; *letter; letter++)
        dice.state = roll(&dice) ^ (uint8_t)*letter;

    size_t records = roll_between(&dice, 3, one_in(&dice, 4) ? 12 : most_records);

    trial.specimen = make_specimen(family, (size_t)(seed % variant_count(family)), records, &dice);
    trial.wreck = make_wreck(kind, &trial.specimen, &dice);
    trial.job = (struct job){.input = trial.wreck.file,
                             .file_name = file_names[family],
                             .reference = trial.wreck.reference};
    return trial;
}

static bool is_spared(const struct wreck *wreck, struct span record)
{
    for (size_t i = 0; i < wreck->hit_count; i++)
        if (wreck->hits[i].start < record.end && record.start < wreck->hits[i].end)
            return false;
    return true;
}

/* What makes a record the same as another. A CYDB record of nulls is a gap, and has nothing. */
static struct bytes identity(const struct trial *trial, struct bytes file,
                             struct seen_record record)
{
    struct bytes stored = slice(file, record.offset, record.length);

    if (trial->specimen.family != CYDB)
        return stored;
    if (all_zero(stored))
        return NOTHING;
    return from_text(trial->wreck.lost_numbers ? strstr(record.text, "values=") : record.text);
}

static struct bytes *identities(const struct trial *trial, struct bytes file, size_t *count)
{
    struct checked checked = CHECK(file, .wants_records = true);
    struct bytes *all = scrap(checked.record_count * sizeof *all);

    *count = 0;
    for (size_t i = 0; i < checked.record_count; i++) {
        struct bytes one = identity(trial, file, checked.records[i]);

        if (one.size)
            all[(*count)++] = one;
    }
    return all;
}

/* Takes the record out of those that are left, if it is among them. */
static bool take(struct bytes *left, size_t count, struct bytes record)
{
    for (size_t i = 0; i < count; i++)
        if (same_bytes(left[i], record)) {
            left[i] = NOTHING;
            return true;
        }
    return false;
}

struct score score_repair(const struct trial *trial, const struct repaired *repaired)
{
    const struct specimen *specimen = &trial->specimen;
    struct score score = {.cases = 1};
    size_t count;
    size_t result_count;
    const struct bytes *originals = identities(trial, specimen->file, &count);
    struct bytes *results = identities(trial, repaired->result, &result_count);
    size_t hit_but_back = 0;

    for (size_t i = 0; i < count; i++)
        if (is_spared(&trial->wreck, specimen->records[i])) {
            score.spared++;
            score.back += take(results, result_count, originals[i]);
        }
    for (size_t i = 0; i < count; i++)
        if (!is_spared(&trial->wreck, specimen->records[i]))
            hit_but_back += take(results, result_count, originals[i]);

    size_t strangers = result_count - score.back - hit_but_back;
    size_t missing = count - score.back - hit_but_back;

    score.invented = strangers - (size_t)min_u64(strangers, count - score.spared - hit_but_back);
    score.overclaimed = (repaired->fixes[DBMEND_PROVEN] && (strangers || missing))
                        || (repaired->outcome.verdict == DBMEND_REPAIRED
                            && (score.back < score.spared || score.invented));
    score.broken = repaired->status != DBMEND_OK || *broken_rule(repaired);
    return score;
}

struct score score_trial(const struct trial *trial)
{
    if (!run_check(trial->job).report.errors)
        return (struct score){0};

    struct repaired repaired = run_repair(trial->job);

    return score_repair(trial, &repaired);
}

void add_score(struct score *total, struct score score)
{
    total->cases += score.cases;
    total->spared += score.spared;
    total->back += score.back;
    total->invented += score.invented;
    total->overclaimed += score.overclaimed;
    total->broken += score.broken;
}

bool is_flawless(struct score score)
{
    return score.back == score.spared && !score.invented && !score.overclaimed && !score.broken;
}
