#include "cli/stress/campaign.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/files/io.h"
#include "cli/stress/program.h"
#include "cli/stress/shrink.h"
#include "cli/text/buffer.h"
#include "cli/text/escape.h"

enum {
    /* musl gives a thread 128 KiB, of which the output of two runs would take half. */
    STACK_SIZE = 1 << 20,
    /* Progress in a log takes this many lines at most, each for at least so many mutants. */
    LOG_LINES = 10,
    LEAST_LOG_STEP = 100
};

/* A thread that waits on one runner. */
struct worker {
    struct campaign *campaign;
    const struct runner *runner;
    pthread_t thread;
};

static void describe_progress(const void *context)
{
    const struct campaign *campaign = context;
    size_t causes = campaign->failures.count;

    if (campaign->taken_to_shrink)
        (void)fprintf(stderr, "%zu of %zu inputs shrunk", campaign->shrunk, causes);
    else
        (void)fprintf(stderr, "%" PRIu64 " of %" PRIu64 " mutants run, causes of failure: %zu",
                      campaign->mutants_run, campaign->series.count, causes);
}

/* Where there is no terminal, as in CI, progress goes by whole lines. */
static void log_progress(const struct campaign *campaign)
{
    uint64_t count = campaign->series.count;
    uint64_t step = count / LOG_LINES > LEAST_LOG_STEP ? count / LOG_LINES : LEAST_LOG_STEP;

    if (campaign->mutants_run % step == 0 && !campaign->progress.is_running
        && !has_flag(campaign->arguments, FLAG_QUIET))
        complain(NULL, "%" PRIu64 " of %" PRIu64 " mutants run", campaign->mutants_run, count);
}

/* Only the first trouble is told, since every worker is likely to meet it. Returns false. */
static bool give_up(struct campaign *campaign, const char *subject, const char *what, int error)
{
    pthread_mutex_lock(&campaign->lock);
    progress_hide(&campaign->progress);
    if (!campaign->is_cut_short)
        complain(subject, "%s%s", what, error ? error_text(error) : "");
    campaign->is_cut_short = true;
    pthread_mutex_unlock(&campaign->lock);
    return false;
}

static bool run_trial(void *context, struct trial *trial)
{
    const struct worker *worker = context;
    struct campaign *campaign = worker->campaign;
    const char *command = campaign->arguments->program[0];
    struct run_result *result = &trial->result;

    if (!runner_run(worker->runner, trial->data, trial->size, trial->original->extension, result))
        return give_up(campaign, command, "the process that ran it was killed", 0);
    if (result->ending == ENDED_WITHOUT_INPUT)
        return give_up(campaign, temporary_folder(), "cannot hold an input: ", result->number);
    if (result->ending == ENDED_WITHOUT_START)
        return give_up(campaign, command, "cannot be started: ", result->number);
    trial->has_failed = find_cause(result, trial->is_valid, &trial->cause);
    return true;
}

static bool run_and_record(struct worker *worker, struct trial *trial)
{
    struct campaign *campaign = worker->campaign;

    if (!run_trial(worker, trial))
        return false;
    pthread_mutex_lock(&campaign->lock);

    bool has_memory = !trial->has_failed || failures_add(&campaign->failures, trial);

    pthread_mutex_unlock(&campaign->lock);
    return has_memory || give_up(campaign, NULL, "", ENOMEM);
}

/* A command that cannot read these would fail on every mutant, and teach nothing. */
static void run_originals(struct campaign *campaign)
{
    const struct originals *originals = &campaign->series.originals;
    struct worker worker = {.campaign = campaign, .runner = campaign->runners.items};

    for (size_t i = 0; i < originals->count; i++) {
        const struct original *original = &originals->items[i];
        struct trial trial = {
            .original = original, .data = original->data, .size = original->size, .is_valid = true};

        if (!run_and_record(&worker, &trial))
            return;
        if (trial.has_failed) {
            campaign->fails_unchanged = true;
            complain(original->path,
                     "the command fails on this file unchanged, so no mutant is run%s",
                     takes_a_path(campaign->arguments->program)
                         ? ""
                         : "; it got the file on standard input, so add @@ if it takes a path");
            return;
        }
    }
}

/* The series only lends its bytes, so they are copied to `room`. */
static bool take_mutant(struct campaign *campaign, struct text_buffer *room, struct trial *trial)
{
    struct series_mutant mutant;

    pthread_mutex_lock(&campaign->lock);

    bool has_one = !campaign->is_cut_short && campaign->series.made < campaign->series.count;

    if (has_one && mutant_series_next(&campaign->series, &mutant) != EXIT_CLEAN) {
        campaign->is_cut_short = true;
        has_one = false;
    }

    const dbmend_mutant *bytes = &mutant.found.mutant;

    room->size = 0;

    bool is_copied = has_one && text_append(room, bytes->data, bytes->size, INT_MAX) == DBMEND_OK;

    pthread_mutex_unlock(&campaign->lock);
    if (!is_copied)
        return has_one && give_up(campaign, NULL, "", ENOMEM);
    trial->original = mutant.original;
    trial->number = mutant.number;
    trial->data = (uint8_t *)room->data;
    trial->size = room->size;
    trial->is_valid = mutant.found.errors == 0;
    return true;
}

static void *run_mutants(void *context)
{
    struct worker *worker = context;
    struct campaign *campaign = worker->campaign;
    struct text_buffer room = {0};
    struct trial trial;

    while (take_mutant(campaign, &room, &trial) && run_and_record(worker, &trial)) {
        pthread_mutex_lock(&campaign->lock);
        campaign->mutants_run++;
        campaign->valid_run += trial.is_valid;
        log_progress(campaign);
        pthread_mutex_unlock(&campaign->lock);
    }
    free(room.data);
    return NULL;
}

static void *shrink_failures(void *context)
{
    struct worker *worker = context;
    struct campaign *campaign = worker->campaign;

    pthread_mutex_lock(&campaign->lock);
    while (!campaign->is_cut_short && campaign->taken_to_shrink < campaign->failures.count) {
        struct failure *failure = campaign->failures.items[campaign->taken_to_shrink++];

        pthread_mutex_unlock(&campaign->lock);
        if (!shrink(failure, campaign->arguments, run_trial, worker))
            (void)give_up(campaign, NULL, "", ENOMEM);
        pthread_mutex_lock(&campaign->lock);
        campaign->shrunk++;
    }
    pthread_mutex_unlock(&campaign->lock);
    return NULL;
}

/* This thread is the first worker. Fewer threads than runners only take longer. */
static void on_every_runner(struct campaign *campaign, void *(*work)(void *))
{
    struct worker workers[MOST_JOBS] = {{.campaign = campaign, .runner = campaign->runners.items}};
    size_t started = 1;
    pthread_attr_t attributes;
    bool has_attributes = pthread_attr_init(&attributes) == 0;

    if (has_attributes)
        (void)pthread_attr_setstacksize(&attributes, STACK_SIZE);
    for (; has_attributes && started < campaign->runners.count; started++) {
        struct worker *worker = &workers[started];

        *worker =
            (struct worker){.campaign = campaign, .runner = &campaign->runners.items[started]};
        if (pthread_create(&worker->thread, &attributes, work, worker) != 0)
            break;
    }
    if (has_attributes)
        (void)pthread_attr_destroy(&attributes);
    (void)work(workers);
    while (--started)
        pthread_join(workers[started].thread, NULL);
}

void campaign_run(struct campaign *campaign)
{
    campaign->progress = (struct progress){
        .lock = &campaign->lock, .describe = describe_progress, .context = campaign};
    run_originals(campaign);
    if (campaign->fails_unchanged || campaign->is_cut_short)
        return;
    if (!has_flag(campaign->arguments, FLAG_QUIET))
        progress_start(&campaign->progress);
    on_every_runner(campaign, run_mutants);
    on_every_runner(campaign, shrink_failures);
    progress_stop(&campaign->progress);
}
