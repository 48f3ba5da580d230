#include "tests/support/rules.h"

static bool is_clean(const struct checked *checked, bool strict)
{
    return checked->status == DBMEND_OK && checked->report.format && !checked->report.errors
           && !(strict && checked->report.warnings);
}

static const char *broken_by_verdict(const struct repaired *repaired)
{
    const dbmend_outcome *outcome = &repaired->outcome;
    bool has_doubt_or_loss = repaired->fixes[DBMEND_GUESSED] || repaired->lossy_fixes;
    bool is_same = same_bytes(repaired->result, repaired->job.input);

    if ((outcome->verdict == DBMEND_UNCHANGED) != is_same)
        return "the verdict is 'unchanged' exactly where the bytes are";
    if ((outcome->verdict == DBMEND_SALVAGED) != has_doubt_or_loss)
        return "the verdict is 'salvaged' exactly where a fix guesses or loses data";
    if (outcome->records_lost && outcome->verdict != DBMEND_SALVAGED)
        return "lost records make a salvage";
    if (outcome->records_mended > outcome->records_kept)
        return "the mended records are among those kept";
    return "";
}

const char *broken_rule(const struct repaired *repaired)
{
    struct job job = repaired->job;
    struct checked before = run_check(job);

    if (repaired->status != DBMEND_OK)
        return "";
    if (is_clean(&before, job.strict) && repaired->outcome.verdict != DBMEND_UNCHANGED)
        return "a valid file is left alone";
    if ((repaired->outcome.verdict == DBMEND_FAILED) != (repaired->outcome.failure != NULL))
        return "a failure, and nothing else, has a reason";
    if (repaired->outcome.verdict == DBMEND_FAILED)
        return strcmp(repaired->plan, "failed") == 0 ? "" : "a plan that failed has no fixes";

    struct checked result = CHECK(repaired->result, .strict = job.strict);

    if (!is_clean(&result, job.strict) || strcmp(result.format, before.format) != 0)
        return "the result passes check";
    if (repaired->outcome.records_kept > result.report.records)
        return "the records that are said to be kept are there";
    if (!repaired->replayed.data || !same_bytes(repaired->replayed, repaired->result))
        return "the edits give the result";
    job.input = repaired->result;
    if (strcmp(run_repair(job).plan, "unchanged") != 0)
        return "a second repair changes nothing";
    return broken_by_verdict(repaired);
}
