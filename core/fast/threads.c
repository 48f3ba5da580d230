#include "core/fast/threads.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    /* By then the memory bus is the limit. */
    MOST_THREADS = 16,
    /* The usual 8 MiB would count against a limit on the program's data. */
    STACK_SIZE = 512 << 10
};

struct work {
    task_fn *task;
    void *context;
    size_t count;
    atomic_size_t next;
};

struct worker {
    struct work *work;
    struct read_buffer buffer;
    pthread_t thread;
};

struct bytes read_buffer_view(const struct read_buffer *buffer, uint64_t offset, uint64_t end)
{
    size_t size = (size_t)min_u64(buffer->size, end - offset);

    if (buffer->source->data)
        return (struct bytes){buffer->source->data + offset, size};
    if (dbmend_source_read(buffer->source, offset, buffer->data, size) != DBMEND_OK)
        size = 0;
    return (struct bytes){buffer->data, size};
}

bool threads_are_worthwhile(const dbmend_source *source, const dbmend_options *options,
                            uint64_t size)
{
    return options->threads > 1 && !source_is_stream(source) && size / 2 >= options->span_size;
}

static void *take_tasks(void *context)
{
    const struct worker *worker = context;
    struct work *work = worker->work;

    for (size_t number; (number = atomic_fetch_add(&work->next, 1)) < work->count;)
        work->task(work->context, &worker->buffer, number);
    return NULL;
}

/* Returns how many started. */
static size_t start_threads(struct worker *workers, size_t count)
{
    pthread_attr_t attributes;
    size_t started = 0;

    if (pthread_attr_init(&attributes) != 0)
        return 0;
    (void)pthread_attr_setstacksize(&attributes, STACK_SIZE);
    while (started < count
           && pthread_create(&workers[started].thread, &attributes, take_tasks, &workers[started])
                  == 0)
        started++;
    (void)pthread_attr_destroy(&attributes);
    return started;
}

void threads_run(const dbmend_source *source, const dbmend_options *options, task_fn *task,
                 void *context, size_t count)
{
    struct work work = {task, context, count, 0};
    struct worker workers[MOST_THREADS];
    size_t size = (size_t)min_u64(min_u64(options->threads, MOST_THREADS), count);
    uint8_t *buffers = malloc(size * options->window_size);

    if (!buffers)
        return;
    for (size_t i = 0; i < size; i++)
        workers[i] = (struct worker){
            .work = &work,
            .buffer = {source, buffers + i * options->window_size, options->window_size}};

    size_t started = start_threads(workers + 1, size - 1);

    (void)take_tasks(&workers[0]);
    for (size_t i = 1; i <= started; i++)
        (void)pthread_join(workers[i].thread, NULL);
    free(buffers);
}
