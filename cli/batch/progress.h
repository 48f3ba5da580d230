/* A line on the terminal that shows how far a long run has come. */
#ifndef CLI_BATCH_PROGRESS_H
#define CLI_BATCH_PROGRESS_H

#include <pthread.h>
#include <stdbool.h>

#include "cli/reports/report.h"

struct progress {
    pthread_mutex_t *lock; /* guards the totals, the terminal and this struct */
    const struct totals *totals;
    const struct scan_progress *scan;      /* or NULL */
    void (*describe)(const void *context); /* prints the line in place of the totals; or NULL */
    const void *context;
    pthread_t thread;
    pthread_cond_t wake;
    bool is_running;
    bool is_shown;
};

/* Does nothing unless standard error is a terminal. Call these two without the lock. */
void progress_start(struct progress *progress);
void progress_stop(struct progress *progress);

/* Clears the line for other text. Call it with the lock. */
void progress_hide(struct progress *progress);

#endif
