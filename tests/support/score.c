#include "tests/support/score.h"

#include "tests/support/multiset.h"
#include "tests/support/records.h"
#include "tests/support/rules.h"

static struct record_list original_records(const struct trial *trial)
{
    struct record_list first = list_records(trial->specimen.file);

    if (!trial->wreck.joined.size)
        return first;

    struct record_list second = list_records(trial->wreck.joined);
    struct pile both = {0};

    pile_add(&both, first.records, first.count * sizeof *first.records);
    pile_add(&both, second.records, second.count * sizeof *second.records);
    return (struct record_list){both.data, first.count + second.count};
}

/* The records of a second database come behind the specimen's. */
static bool is_due(const struct trial *trial, size_t record)
{
    return record >= trial->specimen.record_count
           || is_spared(&trial->wreck, trial->specimen.records[record]);
}

static uint64_t hash_of(struct hashed_record record, bool is_unnumbered)
{
    return is_unnumbered ? record.unnumbered_hash : record.hash;
}

static struct multiset multiset_of(struct record_list list, bool is_unnumbered)
{
    struct multiset set = make_multiset(list.count);

    for (size_t i = 0; i < list.count; i++)
        multiset_add(&set, hash_of(list.records[i], is_unnumbered));
    return set;
}

static void count_spared(const struct trial *trial, struct record_list original,
                         struct record_list result, struct score *score)
{
    bool is_unnumbered = trial->wreck.lost_numbers;
    struct multiset left = multiset_of(result, is_unnumbered);

    for (size_t i = 0; i < original.count; i++)
        if (!original.records[i].is_gap && is_due(trial, i)) {
            score->spared++;
            score->back += multiset_take(&left, hash_of(original.records[i], is_unnumbered));
        }
}

static dbmend_state state_of(const struct repaired *repaired, size_t record)
{
    return record < repaired->state_count ? (dbmend_state)repaired->record_states[record]
                                          : DBMEND_INTACT;
}

/* The trusted records go first: of two copies of one record, either may be the doubtful one. */
static void count_states(const struct repaired *repaired, struct record_list original,
                         struct record_list result, struct score *score)
{
    struct multiset left = multiset_of(original, false);

    for (size_t i = 0; i < result.count; i++)
        if (state_of(repaired, i) != DBMEND_DOUBTFUL && state_of(repaired, i) != DBMEND_LOST)
            score->unmarked += !multiset_take(&left, result.records[i].hash);
    for (size_t i = 0; i < result.count; i++)
        if (state_of(repaired, i) == DBMEND_DOUBTFUL)
            score->doubted += multiset_take(&left, result.records[i].hash);
}

static bool claims_all_is_well(const struct repaired *repaired)
{
    dbmend_verdict verdict = repaired->outcome.verdict;

    return repaired->status == DBMEND_OK
           && (verdict == DBMEND_UNCHANGED || verdict == DBMEND_REPAIRED
               || repaired->fixes[DBMEND_PROVEN]);
}

static bool is_original(const struct trial *trial, const struct repaired *repaired,
                        struct record_list original, struct record_list result, struct score score)
{
    /* Joined CDB files have to be sorted anew. */
    if (trial->wreck.joined.size && trial->specimen.family == CDB)
        return score.back == original.count && result.count == original.count;
    return repaired->outcome.ends_early ? starts_with_records(original, result)
                                        : same_records(original, result);
}

static const char *broken_by(const struct repaired *repaired)
{
    return repaired->status == DBMEND_OK ? broken_rule(repaired)
                                         : dbmend_status_text(repaired->status);
}

struct score score_records(const struct trial *trial, const struct repaired *repaired)
{
    size_t mark = scrap_mark();
    struct record_list original = original_records(trial);
    struct record_list result = list_records(repaired->result);
    struct score score = {.cases = 1};

    count_spared(trial, original, result, &score);
    count_states(repaired, original, result, &score);
    score.overclaimed =
        claims_all_is_well(repaired) && !is_original(trial, repaired, original, result, score);
    scrap_release(mark);
    score.restorable = !trial->wreck.hit_count && !trial->wreck.lost_numbers;
    score.restored =
        score.restorable && repaired->outcome.verdict == DBMEND_REPAIRED && !score.overclaimed;
    return score;
}

struct score score_repair(const struct trial *trial, const struct repaired *repaired)
{
    struct score score = score_records(trial, repaired);

    score.broken = *broken_by(repaired) != '\0';
    return score;
}

void add_score(struct score *total, struct score score)
{
    total->cases += score.cases;
    total->spared += score.spared;
    total->back += score.back;
    total->unmarked += score.unmarked;
    total->doubted += score.doubted;
    total->overclaimed += score.overclaimed;
    total->broken += score.broken;
    total->restorable += score.restorable;
    total->restored += score.restored;
}

const char *shortfall(struct score score, const struct repaired *repaired)
{
    struct pile text = {0};

    if (score.back < score.spared)
        pile_say(&text, ", ",
                 formatted("%zu of %zu spared records missing", score.spared - score.back,
                           score.spared));
    if (score.unmarked)
        pile_say(&text, ", ", formatted("%zu unmarked", score.unmarked));
    if (score.overclaimed)
        pile_say(&text, ", ", "overclaimed");
    if (score.broken)
        pile_say(&text, ", ", formatted("broken (%s)", broken_by(repaired)));
    return pile_text(&text);
}
