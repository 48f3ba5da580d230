/* Keeps a run within the number of results that code scanning takes. */
#ifndef CLI_REPORTS_SARIF_SELECTION_H
#define CLI_REPORTS_SARIF_SELECTION_H

#include "cli/files/output.h"

enum {
    MOST_RESULTS = 25000
};

/* The worst comes first. A file's first finding outranks the rest, so that no file goes unnamed
 * while another has many results. */
enum rank {
    RANK_FAILURE,
    RANK_FIRST_ERROR,
    RANK_ERROR,
    RANK_FIRST_WARNING,
    RANK_WARNING,
    RANK_FIX_TO_REVIEW,
    RANK_NOTE,
    RANKS
};

/* A result is held as its rank in one byte, its JSON, and a newline. Prints the worst of them, in
 * their order and with commas between, and returns how many it left out. */
uint64_t select_results(struct output *out, const struct output *held);

#endif
