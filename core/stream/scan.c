#include "core/stream/scan.h"

void scan_begin(struct scan *scan, struct decoder *decoder, uint64_t at)
{
    *scan = (struct scan){
        .prober = {.decoder = decoder, .syntax = decoder->summary.format->syntax},
        .dialect = decoder->summary.format->syntax->dialects[0],
        .at = at,
        .previous = NOWHERE,
        .pause_at = NOWHERE,
    };
}

void scan_end(struct scan *scan)
{
    names_free(&scan->names);
}

void scan_resume(struct scan *scan, uint64_t at)
{
    scan->at = at;
    scan->previous = NOWHERE;
}

static void describe_record(const struct record *record, struct emitter *out)
{
    const struct scan *scan = record->context;

    scan->prober.syntax->describe(window_peek(&scan->prober.decoder->window, record->about.offset,
                                              (size_t)record->about.length),
                                  &scan->dialect, out);
    if (scan->describe_extras)
        scan->describe_extras(&(struct record){record->about, NULL, scan->extras_context}, out);
}

static struct listener listener_of(const struct scan *scan, size_t size)
{
    return (struct listener){scan->prober.decoder,
                             scan->at,
                             size,
                             {scan->prober.syntax->record_name, scan->number, NULL}};
}

/* A probe is silent, so warnings and fields take a second parse. */
static void parse_and_report(const struct scan *scan, struct bytes view,
                             const struct listener *listener)
{
    struct cursor cursor = cursor_over(view);

    cursor.listener = listener;
    (void)scan->prober.syntax->parse(&cursor, &scan->dialect);
    if (cursor.out_of_memory)
        decoder_fail(listener->decoder, DBMEND_NO_MEMORY);
}

static void check_name(struct scan *scan, struct cursor *cursor, const struct listener *listener)
{
    const struct syntax *syntax = scan->prober.syntax;
    struct bytes name = slice(cursor->view, cursor->name_at, cursor->name_size);
    bool is_new = true;

    if (scan->dialect.ordered && name.size < scan->last_name_size) {
        struct fault fault = fault_at(scan->order_code, scan->at, cursor->at, listener->place);

        fault.name = name;
        decoder_report(listener->decoder, fault);
        scan->dialect.ordered = is_error(scan->order_code);
    }
    scan->last_name_size = name.size;
    if (listener->decoder->options->strict && cursor->name_at)
        decoder_fail(listener->decoder, names_add(&scan->names, name, &is_new));
    cursor->listener = listener;
    if (!is_new)
        warn_of_record(cursor, syntax->duplicate_code, cursor->name_at, name.size, "name");
    cursor->listener = NULL;
}

static void give_record(struct scan *scan, struct bytes record)
{
    struct decoder *decoder = scan->prober.decoder;

    if (decoder->observer.record
        && !decoder->observer.record(decoder->observer.context, record, &scan->dialect))
        decoder_fail(decoder, DBMEND_STOPPED);
    decoder_record(decoder,
                   &(struct record){{false, scan->at, record.size}, describe_record, scan});
    decoder->summary.report.records++;
    scan->number++;
    scan->previous = scan->at;
    scan->at += record.size;
    window_release(&decoder->window, scan->previous);
}

static void accept_record(struct scan *scan, struct cursor *cursor)
{
    struct listener listener = listener_of(scan, cursor->at);
    struct bytes record = slice(cursor->view, 0, cursor->at);

    if (cursor->irregular || listener.decoder->options->on_field)
        parse_and_report(scan, cursor->view, &listener);
    check_name(scan, cursor, &listener);
    if (scan->follow)
        scan->follow(scan->follow_context, record, scan->at, scan->number);
    give_record(scan, record);
}

static bool may_skim(const struct scan *scan)
{
    const struct decoder *decoder = scan->prober.decoder;
    const dbmend_options *options = decoder->options;

    /* Once --strict collects names, it has to see each of them. */
    return options->path != PATH_PLAIN && !options->on_field && !scan->names.newest
           && decoder_running(decoder);
}

/* The window still holds them, since it was the window that was skimmed. */
static void give_skimmed(struct scan *scan, uint64_t end)
{
    struct decoder *decoder = scan->prober.decoder;

    while (scan->at < end && decoder_running(decoder)) {
        struct bytes rest = window_view(&decoder->window, scan->at, 0);

        give_record(scan, slice(rest, 0, scan->prober.syntax->size_of(rest, &scan->dialect)));
    }
}

static void take_shortcut(struct scan *scan)
{
    struct decoder *decoder = scan->prober.decoder;
    uint64_t limit = scan->pause_at > scan->previous ? scan->pause_at : NOWHERE;
    struct jump jump =
        shortcut_jump(&scan->shortcut, &scan->prober, &scan->dialect, scan->previous, limit);

    if (!jump.count)
        return;
    if (are_records_wanted(decoder)) {
        give_skimmed(scan, jump.to);
    } else {
        /* The first of them has been counted. */
        decoder->summary.report.records += jump.count - 1;
        scan->number += jump.count - 1;
    }
    scan_resume(scan, jump.to);
    window_release(&decoder->window, jump.to);
}

bool scan_records(struct scan *scan)
{
    struct prober *prober = &scan->prober;
    struct cursor *cursor = &scan->failure;

    while (decoder_running(prober->decoder) && scan->at != scan->pause_at) {
        if (!parse_at(prober, scan->at, &scan->dialect, probe_allowance(prober, scan->at),
                      cursor)) {
            probe_charge(prober, cursor);
            break;
        }
        accept_record(scan, cursor);
        if (may_skim(scan))
            take_shortcut(scan);
    }
    return decoder_running(prober->decoder);
}
