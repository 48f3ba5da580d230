#include "cli/batch/batch.h"

#include <errno.h>
#include <unistd.h>

#include "cli/batch/overlap.h"
#include "cli/batch/printer.h"
#include "cli/escape.h"
#include "cli/interrupt.h"
#include "cli/io.h"

enum {
    /* The usual 8 MiB for each thread would count against a cap on memory. */
    STACK_SIZE = 1 << 20,
    /* Each keeps a stack and a heap of its own, outside the budget. */
    MOST_WORKERS = 32
};

struct batch {
    const struct run *run;
    examine_fn *examine;
    const void *context;
    struct printer *printer;
    atomic_size_t skipped;
    pthread_mutex_t lock; /* guards what follows */
    struct walk walk;
    uint64_t issued;
};

struct run run_of(const struct arguments *arguments, bool is_repair)
{
    return (struct run){.arguments = arguments,
                        .is_repair = is_repair,
                        .is_many = names_many_files(arguments),
                        .color = wants_color(arguments, STDOUT_FILENO)};
}

static bool next_task(struct batch *batch, struct task *task, uint64_t *number)
{
    pthread_mutex_lock(&batch->lock);

    bool found = walk_next(&batch->walk, task);

    *number = found ? batch->issued++ : 0;
    pthread_mutex_unlock(&batch->lock);
    return found;
}

static void do_job(struct batch *batch, struct job *job, uint64_t number)
{
    if (job_open(job, number))
        batch->examine(batch->context, job);

    bool is_skipped = job->file.report && job->file.report->skipped;

    if (is_skipped)
        batch->skipped++;
    /* A file that a signal cut short has nothing wrong with it. */
    if (is_skipped || (job->file.is_trouble && interrupted()))
        printer_skip(batch->printer, number);
    else
        printer_add(batch->printer, job);
    job_close(job);
}

static void *work(void *context)
{
    struct batch *batch = context;
    struct job job;
    uint64_t number;

    job.run = batch->run;
    while (next_task(batch, &job.task, &number)) {
        if (!printer_wait(batch->printer, number)) {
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
        while (count + 1 < wanted && pthread_create(&helpers[count], &attributes, work, batch) == 0)
            count++;
        pthread_attr_destroy(&attributes);
    }
    work(batch);
    while (count)
        pthread_join(helpers[--count], NULL);
}

static bool has_sound_inputs(const struct arguments *arguments)
{
    unsigned uses = arguments->files_from && is_standard_stream(arguments->files_from);

    for (size_t i = 0; i < arguments->operand_count; i++)
        uses += is_standard_stream(arguments->operands[i]);
    if (uses > 1)
        complain(NULL, "standard input (-) can be read only once");
    else if (has_flag(arguments, FLAG_NULL) && !arguments->files_from)
        complain(NULL, "-0 describes a list of paths, so it needs --files-from");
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
    return printer_close(batch->printer, batch->skipped + batch->walk.skipped);
}

enum exit_code run_batch(const struct run *run, examine_fn *examine, const void *context,
                         struct output *out)
{
    struct batch batch = {
        .run = run, .examine = examine, .context = context, .lock = PTHREAD_MUTEX_INITIALIZER};
    enum exit_code code = EXIT_TROUBLE;

    if (!has_sound_inputs(run->arguments))
        return code;

    int error = walk_open(&batch.walk, run->arguments);

    if (error)
        complain(run->arguments->files_from, "%s", error_text(error));
    else if (!run->is_many || output_spares_inputs(run->arguments, &batch.walk.list))
        code = work_and_report(&batch, out);
    walk_close(&batch.walk);
    return code;
}
