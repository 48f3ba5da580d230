/* Whether a run failed, and why. */
#ifndef CLI_STRESS_CAUSE_H
#define CLI_STRESS_CAUSE_H

#include "cli/stress/phrase.h"
#include "cli/stress/process.h"

/* In the order of the report. */
enum failure_kind {
    FAILURE_CRASH,
    FAILURE_HANG,
    FAILURE_REFUSAL,
    FAILURE_KINDS
};

struct cause {
    enum failure_kind kind;
    struct phrase name;   /* runs of one kind and name have failed in the same way */
    struct phrase detail; /* may be empty */
};

/* "crash", "hang" or "refusal" */
const char *failure_name(enum failure_kind kind);

/* False if the run went as it may for a valid, or an invalid, input. */
bool find_cause(const struct run_result *result, bool is_valid, struct cause *cause);

int compare_causes(const struct cause *a, const struct cause *b);

#endif
