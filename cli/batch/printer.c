#include "cli/batch/printer.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/files/interrupt.h"
#include "cli/files/io.h"
#include "cli/reports/text/summary.h"
#include "cli/text/escape.h"

enum {
    MOST_WAITING_BYTES = 8 << 20
};

struct piece {
    struct output report;
    char complaint[]; /* for standard error; may be empty */
};

struct printer *printer_open(const struct run *run, struct output *out)
{
    struct printer *printer = calloc(1, sizeof *printer);

    if (!printer)
        return NULL;
    printer->run = run;
    printer->reporter = chosen_reporter(run->arguments);
    printer->out = out;
    output_hold(&printer->held);
    printer->is_terminal = isatty(out->fd);
    pthread_mutex_init(&printer->lock, NULL);
    pthread_cond_init(&printer->moved_on, NULL);
    printer->progress =
        (struct progress){.lock = &printer->lock, .totals = &printer->totals, .scan = run->scan};
    if (printer->reporter && printer->reporter->begin)
        printer->reporter->begin(out, run);
    if (!has_flag(run->arguments, FLAG_QUIET))
        progress_start(&printer->progress);
    return printer;
}

bool printer_wait(struct printer *printer, uint64_t number)
{
    pthread_mutex_lock(&printer->lock);
    while (number != printer->next
           && (number - printer->next >= MOST_AHEAD || printer->waiting_bytes > MOST_WAITING_BYTES))
        pthread_cond_wait(&printer->moved_on, &printer->lock);

    bool is_writable = !printer->out->error;

    pthread_mutex_unlock(&printer->lock);
    return is_writable;
}

void printer_await_turn(struct printer *printer, uint64_t number)
{
    pthread_mutex_lock(&printer->lock);
    while (number != printer->next)
        pthread_cond_wait(&printer->moved_on, &printer->lock);
    pthread_mutex_unlock(&printer->lock);
}

static uint64_t weight_of(const struct piece *piece)
{
    return piece ? sizeof *piece + piece->report.capacity + piece->report.flushed : 0;
}

static void free_piece(struct piece *piece)
{
    if (piece) {
        (void)output_close(&piece->report);
        free(piece);
    }
}

static struct output *place_for_pieces(struct printer *printer)
{
    return printer->reporter->select ? &printer->held : printer->out;
}

static void print_piece(struct printer *printer, const struct piece *piece)
{
    time_t now = time(NULL);

    if (output_size(&piece->report))
        output_append(place_for_pieces(printer), &piece->report);
    /* A write is also how a closed pipe comes to light. */
    if (printer->is_terminal || *piece->complaint || now != printer->flushed_at) {
        progress_hide(&printer->progress);
        (void)output_flush(printer->out);
        printer->flushed_at = now;
    }
    if (*piece->complaint)
        complain(NULL, "%s", piece->complaint);
}

/* Call it with the lock. */
static void take_turn(struct printer *printer, uint64_t number, struct piece *piece)
{
    printer->places[number % MOST_AHEAD] = (struct place){true, piece};
    printer->waiting_bytes += weight_of(piece);
    for (struct place *place; (place = &printer->places[printer->next % MOST_AHEAD])->is_done;
         printer->next++) {
        if (place->piece)
            print_piece(printer, place->piece);
        printer->waiting_bytes -= weight_of(place->piece);
        free_piece(place->piece);
        place->is_done = false;
    }
    pthread_cond_broadcast(&printer->moved_on);
}

void printer_skip(struct printer *printer, uint64_t number)
{
    pthread_mutex_lock(&printer->lock);
    take_turn(printer, number, NULL);
    pthread_mutex_unlock(&printer->lock);
}

static const char *complaint_of(const struct file_report *file)
{
    return file->is_trouble ? file->error : file->caveat;
}

static bool is_reported(const struct printer *printer, const struct file_report *file)
{
    return printer->reporter
           && (file->status != FILE_SKIPPED
               || has_flag(printer->run->arguments, FLAG_LIST_SKIPPED));
}

static int make_piece(const struct printer *printer, const struct file_report *file,
                      struct piece **made)
{
    const char *complaint = complaint_of(file);
    size_t size = complaint ? strlen(file->path) + strlen(complaint) + sizeof ": " : 1;
    struct piece *piece = malloc(sizeof *piece + size);

    if (!piece)
        return ENOMEM;
    output_hold(&piece->report);
    piece->complaint[0] = '\0';
    if (complaint)
        (void)snprintf(piece->complaint, size, "%s: %s", file->path, complaint);
    if (is_reported(printer, file))
        printer->reporter->file(&piece->report, printer->run, file);

    int error = piece->report.error;

    if (!error && (output_size(&piece->report) || complaint))
        *made = piece;
    else
        free_piece(piece);
    return error;
}

/* The only report of a run needs no waiting room, however long it is. */
static void print_directly(struct printer *printer, const struct file_report *file)
{
    progress_stop(&printer->progress);
    if (printer->reporter)
        printer->reporter->file(place_for_pieces(printer), printer->run, file);
    if (complaint_of(file)) {
        (void)output_flush(printer->out);
        complain(file->path, "%s", complaint_of(file));
    }
}

void printer_add(struct printer *printer, const struct job *job)
{
    struct piece *piece = NULL;
    int error = 0;

    if (printer->run->is_many)
        error = make_piece(printer, &job->file, &piece);
    else
        print_directly(printer, &job->file);
    pthread_mutex_lock(&printer->lock);
    if (error) {
        progress_hide(&printer->progress);
        complain(job->file.path, "cannot make its report: %s", error_text(error));
    }
    totals_add(&printer->totals, &job->file);
    printer->exit_code = worse_exit(printer->exit_code, error ? EXIT_TROUBLE : job->exit_code);
    take_turn(printer, job->file.number, piece);
    pthread_mutex_unlock(&printer->lock);
}

/* Someone who watches a report go to a file still wants to know how the run went. */
static bool summarise_on_terminal(const struct printer *printer)
{
    struct run run = *printer->run;
    struct output terminal;

    if (!run.is_many || has_flag(run.arguments, FLAG_QUIET) || !printer->reporter
        || printer->reporter->has_summary || output_flush(printer->out) || !isatty(STDERR_FILENO))
        return false;
    run.color = wants_color(run.arguments, STDERR_FILENO);
    output_open(&terminal, STDERR_FILENO);
    print_summary(&terminal, &run, &printer->totals);
    (void)output_close(&terminal);
    return true;
}

static void tell_of_archives(const struct printer *printer)
{
    struct output errors;

    if (!printer->totals.archives || has_flag(printer->run->arguments, FLAG_QUIET)
        || !printer->reporter || printer->reporter->has_summary || output_flush(printer->out))
        return;
    output_open(&errors, STDERR_FILENO);
    output_text(&errors, "dbmend: ");
    print_unopened(&errors, &printer->totals);
    output_char(&errors, '\n');
    (void)output_close(&errors);
}

enum exit_code printer_close(struct printer *printer)
{
    enum exit_code code = printer->exit_code;

    progress_stop(&printer->progress);
    printer->totals.interrupted = interrupted();
    if (printer->reporter && printer->reporter->select)
        printer->totals.left_out = printer->reporter->select(printer->out, &printer->held);
    if (printer->reporter && printer->reporter->end)
        printer->reporter->end(printer->out, printer->run, &printer->totals);
    if (!summarise_on_terminal(printer))
        tell_of_archives(printer);
    if (printer->totals.left_out && !output_flush(printer->out))
        complain(NULL, "the report is full; less severe results that were left out: %" PRIu64,
                 printer->totals.left_out);
    (void)output_close(&printer->held);
    pthread_cond_destroy(&printer->moved_on);
    pthread_mutex_destroy(&printer->lock);
    free(printer);
    return code;
}
