/* Threads that share numbered tasks on one source. */
#ifndef CORE_FAST_THREADS_H
#define CORE_FAST_THREADS_H

#include "core/options.h"
#include "core/source.h"

/* How one thread reads the source. */
struct read_buffer {
    const dbmend_source *source;
    uint8_t *data;
    size_t size; /* of a view, at most */
};

/* The bytes from `offset`, but none from `end` on, which is inside the source. Empty if the read
 * fails: the caller's own thread then meets the failure again, and reports it. */
struct bytes read_buffer_view(const struct read_buffer *buffer, uint64_t offset, uint64_t end);

typedef void task_fn(void *context, const struct read_buffer *buffer, size_t number);

/* Whether `size` bytes of the source are worth sharing among threads. */
bool threads_are_worthwhile(const dbmend_source *source, const dbmend_options *options,
                            uint64_t size);

/* Runs tasks 0 to count - 1, at least one, on the calling thread, and on as many others as will
 * start. Without memory it runs none. */
void threads_run(const dbmend_source *source, const dbmend_options *options, task_fn *task,
                 void *context, size_t count);

#endif
