#include "cli/batch/batch.h"

#include <errno.h>
#include <unistd.h>

#include "cli/batch/confine.h"
#include "cli/batch/hard_links.h"
#include "cli/batch/linked_copies.h"
#include "cli/batch/overlap.h"
#include "cli/batch/printer.h"
#include "cli/batch/unused_map.h"
#include "cli/files/interrupt.h"
#include "cli/files/io.h"
#include "cli/text/escape.h"

enum {
    /* The usual 8 MiB for each thread would count against a cap on memory. */
    STACK_SIZE = 1 << 20,
    /* Each keeps a stack and a heap of its own, outside the budget. */
    MOST_WORKERS = 32
};

struct batch {
    const struct run *run;
    const struct work *work;
    struct printer *printer;
    struct claims linked_copies;
    struct claims replaced; /* only for the job whose turn it is */
    pthread_mutex_t lock;   /* guards what follows */
    struct task_queue queue;
    uint64_t issued;
};

struct run run_of(const struct arguments *arguments, bool is_repair)
{
    return (struct run){.arguments = arguments,
                        .is_repair = is_repair,
                        .is_many = names_many_files(arguments),
                        .color = wants_color(arguments, STDOUT_FILENO)};
}

/* With a member of an archive, the lock is kept: the queue must stay there while it is read. */
static bool next_task(struct batch *batch, struct task *task, uint64_t *number)
{
    pthread_mutex_lock(&batch->lock);

    bool found = task_queue_next(&batch->queue, task);

    *number = found ? batch->issued++ : 0;
    if (!found || !task->unpacker)
        pthread_mutex_unlock(&batch->lock);
    return found;
}

static void release_queue(struct batch *batch, struct task *task)
{
    if (task->unpacker)
        pthread_mutex_unlock(&batch->lock);
    task->unpacker = NULL;
}

static void examine(struct batch *batch, struct job *job, uint64_t number)
{
    bool has_other_names = job_has_other_names(job);

    if (has_other_names) {
        printer_await_turn(batch->printer, number);
        if (follow_replacement(&batch->replaced, job))
            return;
    }
    batch->work->examine(batch->work->context, job);
    warn_of_unused_map(job);
    if (has_other_names && (job->file.status == FILE_REPAIRED || job->file.status == FILE_SALVAGED))
        note_replacement(&batch->replaced, job);
}

static void do_job(struct batch *batch, struct job *job, uint64_t number)
{
    bool is_open = job_open(job, number);

    /* A small member is in memory by now. */
    if (!is_open || !job->input.is_stream)
        release_queue(batch, &job->task);
    if (is_open)
        examine(batch, job, number);
    release_queue(batch, &job->task);
    /* A file that a signal cut short has nothing wrong with it. */
    if (job->file.is_trouble && interrupted())
        printer_skip(batch->printer, number);
    else
        printer_add(batch->printer, job);
    job_close(job);
}

static void *take_jobs(void *context)
{
    struct batch *batch = context;
    struct job job;
    uint64_t number;

    job.run = batch->run;
    job.linked_copies = &batch->linked_copies;
    while (next_task(batch, &job.task, &number)) {
        if (!printer_wait(batch->printer, number)) {
            release_queue(batch, &job.task);
            printer_skip(batch->printer, number);
            break;
        }
        do_job(batch, &job, number);
    }
    return NULL;
}

/* Where a thread cannot be had, the others do its share. */
static void work_together(struct batch *batch, unsigned wanted)
{
    pthread_t helpers[MOST_WORKERS];
    pthread_attr_t attributes;
    unsigned count = 0;

    if (wanted > MOST_WORKERS)
        wanted = MOST_WORKERS;
    if (wanted > 1 && pthread_attr_init(&attributes) == 0) {
        (void)pthread_attr_setstacksize(&attributes, STACK_SIZE);
        while (count + 1 < wanted
               && pthread_create(&helpers[count], &attributes, take_jobs, batch) == 0)
            count++;
        pthread_attr_destroy(&attributes);
    }
    take_jobs(batch);
    while (count)
        pthread_join(helpers[--count], NULL);
}

static bool has_sound_inputs(const struct arguments *arguments)
{
    unsigned uses = arguments->files_from && is_standard_stream(arguments->files_from);

    for (size_t i = 0; i < arguments->operand_count; i++)
        uses += is_standard_stream(arguments->operands[i]);
    uses += arguments->mapfile && is_standard_stream(arguments->mapfile);
    if (uses > 1)
        complain(NULL, "standard input (-) can be read only once");
    else if (has_flag(arguments, FLAG_NULL) && !arguments->files_from)
        complain(NULL, "-0 describes a list of paths, so it needs --files-from");
    else if (arguments->mapfile && names_many_files(arguments))
        complain(NULL, "--mapfile describes one file, not a folder, a list or an archive");
    else
        return true;
    return false;
}

static enum exit_code work_and_report(struct batch *batch, struct output *out)
{
    const struct run *run = batch->run;

    batch->printer = printer_open(run, out);
    if (!batch->printer) {
        complain(NULL, "%s", error_text(ENOMEM));
        return EXIT_TROUBLE;
    }
    work_together(batch, run->is_many ? thread_count(run->arguments) : 1);
    return printer_close(batch->printer);
}

enum exit_code run_batch(const struct run *run, const struct work *work, struct output *out)
{
    struct batch batch = {.run = run, .work = work, .lock = PTHREAD_MUTEX_INITIALIZER};
    enum exit_code code = EXIT_TROUBLE;

    if (!has_sound_inputs(run->arguments))
        return code;

    int error = task_queue_open(&batch.queue, run->arguments, run->is_repair);

    if (error)
        complain(run->arguments->files_from, "%s", error_text(error));
    else if (confine_run(run, &batch.queue.list)
             && (!run->is_many || output_spares_inputs(run->arguments, &batch.queue.list))
             && find_linked_copies(run, &batch.queue, &batch.linked_copies)
             && (!work->begin || work->begin(work->context, run->arguments)))
        code = work_and_report(&batch, out);
    task_queue_close(&batch.queue);
    claims_free(&batch.linked_copies);
    claims_free(&batch.replaced);
    return code;
}
