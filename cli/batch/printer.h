/* Prints the reports of jobs in their order, whichever thread ends first, and adds them up. */
#ifndef CLI_BATCH_PRINTER_H
#define CLI_BATCH_PRINTER_H

#include "cli/batch/job.h"
#include "cli/batch/progress.h"

enum {
    MOST_AHEAD = 4096
};

struct printer {
    const struct run *run;
    const struct reporter *reporter; /* NULL for no report */
    struct output *out;
    struct output held; /* the pieces, for a reporter that selects among them */
    pthread_mutex_t lock;
    pthread_cond_t moved_on;
    struct progress progress;
    struct totals totals;
    enum exit_code exit_code;
    bool is_terminal;
    time_t flushed_at;
    uint64_t next; /* the number of the job whose turn it is */
    uint64_t waiting_bytes;
    struct place {
        bool is_done;
        struct piece *piece; /* NULL if there is nothing to print */
    } places[MOST_AHEAD];
};

/* Prints the report's start. NULL if memory runs out. */
struct printer *printer_open(const struct run *run, struct output *out);

/* Waits until the job of this number may start without filling memory with reports that wait.
 * False if the report cannot be written any more. Call printer_skip or printer_add either way. */
bool printer_wait(struct printer *printer, uint64_t number);

/* Waits until all earlier jobs are done. Hold no share of the budget meanwhile. */
void printer_await_turn(struct printer *printer, uint64_t number);

void printer_skip(struct printer *printer, uint64_t number);
void printer_add(struct printer *printer, const struct job *job);

/* Prints the report's end, and frees the printer. */
enum exit_code printer_close(struct printer *printer);

#endif
