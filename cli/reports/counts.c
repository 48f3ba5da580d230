#include "cli/reports/counts.h"

#include <inttypes.h>

#include "cli/formats/header.h"
#include "cli/text/words.h"

const dbmend_state states_by_trust[STATES] = {DBMEND_INTACT, DBMEND_MENDED, DBMEND_BORROWED,
                                              DBMEND_DOUBTFUL, DBMEND_LOST};

static bool is_table(const dbmend_outcome *outcome)
{
    return schema_of(outcome->format)->index_key != NULL;
}

bool has_open_end(const dbmend_outcome *outcome)
{
    return outcome->ends_early && !is_table(outcome);
}

uint64_t size_before_cut(const dbmend_outcome *outcome, const dbmend_source *input)
{
    struct header stored = {0};

    if (has_open_end(outcome) && header_read(&stored, input, outcome->format) != DBMEND_OK)
        stored.file_size = 0;
    header_free(&stored);
    return stored.file_size;
}

double room_in_bytes(const dbmend_outcome *outcome, uint64_t bytes)
{
    return (double)bytes * (double)outcome->records_kept
           / (double)dbmend_source_size(outcome->result);
}

static uint64_t estimate_losses(const dbmend_outcome *outcome, const dbmend_source *input)
{
    if (is_table(outcome) || outcome->verdict != DBMEND_SALVAGED)
        return outcome->records_lost;

    uint64_t size = outcome->input->size;
    uint64_t whole = size_before_cut(outcome, input);
    uint64_t bytes = outcome->bytes_lost + (whole > size ? whole - size : 0);
    uint64_t room = (uint64_t)(room_in_bytes(outcome, bytes) + 0.5);
    uint64_t least = outcome->records_lost ? outcome->records_lost : bytes > 0;

    return room > least ? room : least;
}

struct record_counts count_records(const dbmend_outcome *outcome, const dbmend_source *input)
{
    uint64_t touched =
        outcome->records_mended + outcome->records_borrowed + outcome->records_doubtful;

    return (struct record_counts){
        .by_state = {[DBMEND_INTACT] = outcome->records_kept - touched,
                     [DBMEND_MENDED] = outcome->records_mended,
                     [DBMEND_BORROWED] = outcome->records_borrowed,
                     [DBMEND_DOUBTFUL] = outcome->records_doubtful,
                     [DBMEND_LOST] = outcome->records_lost},
        .is_open = !is_table(outcome)
                   && (outcome->records_lost || outcome->bytes_lost || outcome->ends_early),
        .perhaps_lost = estimate_losses(outcome, input)};
}

void add_counts(struct record_counts *sum, const struct record_counts *counts)
{
    for (size_t i = 0; i < STATES; i++)
        sum->by_state[i] += counts->by_state[i];
    sum->is_open |= counts->is_open;
    sum->perhaps_lost += counts->perhaps_lost;
}

void print_counts(struct output *out, const struct record_counts *counts)
{
    uint64_t intact = counts->by_state[DBMEND_INTACT];
    uint64_t total = 0;

    for (size_t i = 0; i < STATES; i++)
        total += counts->by_state[i];
    if (!counts->is_open && total > intact)
        output_format(out, "%" PRIu64 " of ", intact);
    else if (!counts->is_open && total > 1)
        output_text(out, "all ");
    output_count(out, counts->is_open ? intact : total, "record");
    output_text(out, " intact");
    for (size_t i = 1; i < STATES; i++) {
        dbmend_state state = states_by_trust[i];

        if (counts->by_state[state])
            output_format(out, ", %s%" PRIu64 " %s",
                          state == DBMEND_LOST && counts->is_open ? "at least " : "",
                          counts->by_state[state], state_name(state));
    }
    if (counts->perhaps_lost > counts->by_state[DBMEND_LOST])
        output_format(out, ", perhaps %" PRIu64 "%s", counts->perhaps_lost,
                      counts->by_state[DBMEND_LOST] ? "" : " lost");
}

void print_outcome(struct output *out, const dbmend_outcome *outcome, const dbmend_source *input)
{
    struct record_counts counts = count_records(outcome, input);

    print_counts(out, &counts);
    if (outcome->bytes_set_aside && !counts.perhaps_lost) {
        output_text(out, "; ");
        output_count(out, outcome->bytes_set_aside, "byte");
        output_text(out, " set aside");
    } else if (outcome->verdict == DBMEND_SALVAGED && !counts.perhaps_lost
               && !outcome->records_doubtful && !outcome->records_borrowed) {
        output_text(out, "; part of the repair is guessed");
    }
    if (has_open_end(outcome))
        output_text(out, "; the file ends early");
}
