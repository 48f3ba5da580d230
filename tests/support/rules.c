#include "tests/support/rules.h"

#include <inttypes.h>

#include "tests/support/records.h"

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

    /* Unread bytes may need no change, or lose records without one. */
    if ((outcome->verdict == DBMEND_UNCHANGED) != is_same && !repaired->job.unread[0].length)
        return "the verdict is 'unchanged' exactly where the bytes are";
    if ((outcome->verdict == DBMEND_SALVAGED) != has_doubt_or_loss)
        return "the verdict is 'salvaged' exactly where a fix guesses or loses data";
    if (outcome->records_lost && outcome->verdict != DBMEND_SALVAGED)
        return "lost records make a salvage";
    return "";
}

static bool are_lost_records_gaps(const struct repaired *repaired)
{
    struct record_list list = list_records(repaired->result);

    for (size_t i = 0; i < list.count && i < repaired->state_count; i++)
        if (repaired->record_states[i] == DBMEND_LOST && !list.records[i].is_gap)
            return false;
    return true;
}

static const char *broken_by_states(const struct repaired *repaired, uint64_t records)
{
    const dbmend_outcome *outcome = &repaired->outcome;
    size_t counts[DBMEND_BORROWED + 1] = {0};

    for (size_t i = 0; i < repaired->state_count; i++)
        counts[repaired->record_states[i]]++;
    if (repaired->state_count != records)
        return "the states cover exactly the result's records";
    if (outcome->records_mended != counts[DBMEND_MENDED])
        return "records_mended counts the records in state mended";
    if (outcome->records_doubtful != counts[DBMEND_DOUBTFUL])
        return "records_doubtful counts the records in state doubtful";
    if (outcome->records_borrowed != counts[DBMEND_BORROWED])
        return "records_borrowed counts the records in state borrowed";
    if (counts[DBMEND_BORROWED] && outcome->verdict != DBMEND_SALVAGED
        && !repaired->fixes[DBMEND_PROVEN])
        return "a borrowed record makes a salvage, unless a checksum confirms it";
    if (outcome->records_kept != records - counts[DBMEND_LOST])
        return "records_kept counts the records that are not in state lost";
    if (outcome->records_lost < counts[DBMEND_LOST])
        return "records_lost includes the records in state lost";
    if (counts[DBMEND_LOST] && !are_lost_records_gaps(repaired))
        return "a record in state lost is a slot of zeros";
    if ((counts[DBMEND_DOUBTFUL] || counts[DBMEND_LOST]) && outcome->verdict != DBMEND_SALVAGED)
        return "a doubtful or lost record makes a salvage";
    return "";
}

const char *broken_rule(const struct repaired *repaired)
{
    struct job job = repaired->job;
    struct checked before = run_check(job);

    if (repaired->status != DBMEND_OK)
        return "";
    if (is_clean(&before, job.strict) && repaired->outcome.verdict != DBMEND_UNCHANGED
        && !repaired->outcome.records_borrowed)
        return "a valid file is left alone";
    if ((repaired->outcome.verdict == DBMEND_FAILED) != (repaired->outcome.failure != NULL))
        return "a failure, and nothing else, has a reason";
    if (repaired->outcome.verdict == DBMEND_FAILED)
        return strcmp(repaired->plan, "failed") == 0 ? "" : "a plan that failed has no fixes";

    struct checked result = CHECK(repaired->result, .strict = job.strict);

    if (!is_clean(&result, job.strict)
        || (*before.format && strcmp(result.format, before.format) != 0))
        return "the result passes check";
    if (!repaired->replayed.data || !same_bytes(repaired->replayed, repaired->result))
        return "the edits give the result";
    job.input = repaired->result;
    memset(job.unread, 0, sizeof job.unread);
    if (strcmp(run_repair(job).plan, "unchanged") != 0)
        return "a second repair changes nothing";

    const char *broken = broken_by_verdict(repaired);

    return *broken ? broken : broken_by_states(repaired, result.report.records);
}

static const char *all_of(struct checked checked)
{
    return formatted("%s, %s %s, %" PRIu64 " bytes, %" PRIu64 " records\n%s\n%s\n%s\n%s",
                     dbmend_status_text(checked.status), checked.format, checked.report.dialect,
                     checked.report.size, checked.report.records, checked.findings, checked.details,
                     checked.header, checked.fields);
}

static const char *difference_in(struct job job)
{
    static const struct {
        enum delivery delivery;
        size_t window;
        size_t pipe_chunk;
    } ways[] = {
        {FROM_READER, 1, 0}, {FROM_READER, 61, 0}, {FROM_PIPE, 200, 1}, {FROM_PIPE, 64, 13}};
    struct checked expected = run_check(job);

    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        job.delivery = ways[i].delivery;
        job.window = ways[i].window;
        job.pipe_chunk = ways[i].pipe_chunk;

        struct checked found = run_check(job);
        /* A pipe gives a ring's records in the file's order. */
        bool has_other_order = job.delivery == FROM_PIPE && strcmp(found.format, "cydb") == 0;

        if (strcmp(all_of(found), all_of(expected)) != 0
            || found.record_count != expected.record_count
            || (!has_other_order && strcmp(records_text(&found), records_text(&expected)) != 0))
            return formatted("; but with delivery %d and a window of %zu: %s\ninstead of %s",
                             job.delivery, job.window, all_of(found), all_of(expected));
    }
    return "";
}

const char *difference_by_delivery(struct job job)
{
    const char *difference = difference_in(job);
    const char *findings = run_check(job).findings;

    job.wants_records = job.wants_fields = true;
    if (strcmp(run_check(job).findings, findings) != 0)
        return formatted("; but with records and fields: %s", run_check(job).findings);
    return *difference ? difference : difference_in(job);
}
