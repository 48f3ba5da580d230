#include "cli/batch/progress.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/files/input.h"

#define CLEAR_LINE "\r\x1b[K"

enum {
    TICK_NANOSECONDS = 250 * 1000 * 1000,
    NANOSECONDS = 1000 * 1000 * 1000
};

static void show_scan(const struct scan_progress *scan, const struct totals *totals)
{
    uint64_t offset = scan->offset;

    (void)fprintf(stderr, "found: %" PRIu64 ", %" PRIu64 " of %" PRIu64 " MiB scanned (%.0f%%)",
                  totals->files, offset >> 20, scan->size >> 20,
                  100 * (double)offset / ((double)scan->size + 1));
}

static void show(struct progress *progress)
{
    const struct totals *totals = progress->totals;

    (void)fputs(CLEAR_LINE "dbmend: ", stderr);
    progress->is_shown = true;
    if (progress->describe) {
        progress->describe(progress->context);
        return;
    }
    if (progress->scan) {
        show_scan(progress->scan, totals);
        return;
    }
    if (totals->files)
        (void)fprintf(stderr, "files: %" PRIu64 ", errors: %" PRIu64 ", ", totals->files,
                      totals->errors);
    (void)fprintf(stderr, "%" PRIu64 " MiB read", input_bytes_read() >> 20);
}

static void *tick(void *context)
{
    struct progress *progress = context;

    pthread_mutex_lock(progress->lock);
    while (progress->is_running) {
        struct timespec until;

        (void)clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += TICK_NANOSECONDS;
        until.tv_sec += until.tv_nsec / NANOSECONDS;
        until.tv_nsec %= NANOSECONDS;
        if (pthread_cond_timedwait(&progress->wake, progress->lock, &until) != 0)
            show(progress);
    }
    progress_hide(progress);
    pthread_mutex_unlock(progress->lock);
    return NULL;
}

void progress_start(struct progress *progress)
{
    const char *terminal = getenv("TERM");

    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0)
        || pthread_cond_init(&progress->wake, NULL) != 0)
        return;
    progress->is_running = true;
    if (pthread_create(&progress->thread, NULL, tick, progress) != 0) {
        progress->is_running = false;
        pthread_cond_destroy(&progress->wake);
    }
}

void progress_stop(struct progress *progress)
{
    if (!progress->is_running)
        return;
    pthread_mutex_lock(progress->lock);
    progress->is_running = false;
    pthread_cond_signal(&progress->wake);
    pthread_mutex_unlock(progress->lock);
    pthread_join(progress->thread, NULL);
    pthread_cond_destroy(&progress->wake);
}

void progress_hide(struct progress *progress)
{
    if (progress->is_shown)
        (void)fputs(CLEAR_LINE, stderr);
    progress->is_shown = false;
}
