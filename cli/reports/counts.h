/* What a repair comes to, in records: the first thing that every report says. */
#ifndef CLI_REPORTS_COUNTS_H
#define CLI_REPORTS_COUNTS_H

#include <dbmend/repair.h>

#include "cli/files/output.h"

enum {
    STATES = DBMEND_BORROWED + 1
};

/* From the one that can be trusted most to the one that is gone. */
extern const dbmend_state states_by_trust[STATES];

struct record_counts {
    uint64_t by_state[STATES];
    bool is_open;          /* more may be lost than can be counted */
    uint64_t perhaps_lost; /* those that are, or as many as the missing bytes have room for */
};

/* A table's header says how many records it should hold, so that a cut leaves nothing open. */
bool has_open_end(const dbmend_outcome *outcome);

/* What the header of a file with an open end says that it should be; 0 if it does not say. */
uint64_t size_before_cut(const dbmend_outcome *outcome, const dbmend_source *input);

/* How many records these bytes have room for, at the mean size of those that were kept. */
double room_in_bytes(const dbmend_outcome *outcome, uint64_t bytes);

/* `outcome` has a result, and was made of `input`. */
struct record_counts count_records(const dbmend_outcome *outcome, const dbmend_source *input);
void add_counts(struct record_counts *sum, const struct record_counts *counts);

/* "189 of 200 records intact, 2 doubtful, 9 lost" */
void print_counts(struct output *out, const struct record_counts *counts);

/* The counts, and what they do not show: bytes set aside, a guess, or a cut. */
void print_outcome(struct output *out, const dbmend_outcome *outcome, const dbmend_source *input);

#endif
