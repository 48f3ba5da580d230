/* The steps of `stress`: the unchanged files, then their mutants, then shrinking. */
#ifndef CLI_STRESS_CAMPAIGN_H
#define CLI_STRESS_CAMPAIGN_H

#include "cli/batch/progress.h"
#include "cli/mutate/series.h"
#include "cli/stress/failures.h"
#include "cli/stress/runner.h"

struct campaign {
    const struct arguments *arguments;
    struct runners runners;
    pthread_mutex_t lock; /* guards all that follows */
    struct mutant_series series;
    struct failures failures;
    struct progress progress;
    uint64_t mutants_run;
    uint64_t valid_run;
    size_t taken_to_shrink;
    size_t shrunk;
    bool fails_unchanged; /* so no mutant was run */
    bool is_cut_short;    /* by a signal, or by trouble that has been complained of */
};

/* Its runners are started, and its series is open. */
void campaign_run(struct campaign *campaign);

#endif
