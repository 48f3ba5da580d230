#include "core/stream/walk.h"

void walk_begin(struct walk *walk, struct decoder *decoder, uint64_t at)
{
    *walk = (struct walk){
        .prober = {.decoder = decoder, .syntax = decoder->summary.format->syntax},
        .dialect = decoder->summary.format->syntax->dialects[0],
        .at = at,
        .previous = NOWHERE,
        .horizon = NOWHERE,
    };
}

void walk_end(struct walk *walk)
{
    names_free(&walk->names);
}

void walk_resume(struct walk *walk, uint64_t at)
{
    walk->at = at;
    walk->previous = NOWHERE;
}

static void describe_record(const struct record *record, struct emitter *out)
{
    const struct walk *walk = record->context;
    struct cursor cursor = cursor_over(window_peek(
        &walk->prober.decoder->window, record->about.offset, (size_t)record->about.length));

    cursor.out = out;
    (void)walk->prober.syntax->parse(&cursor, &walk->dialect);
    if (cursor.out_of_memory)
        decoder_fail(walk->prober.decoder, DBMEND_NO_MEMORY);
    if (walk->describe_extras)
        walk->describe_extras(&(struct record){record->about, NULL, walk->extras_context}, out);
}

static struct voice voice_of(const struct walk *walk, size_t size)
{
    return (struct voice){walk->prober.decoder,
                          walk->at,
                          size,
                          {walk->prober.syntax->record_name, walk->number, NULL}};
}

/* A trial is silent, so warnings and fields take a second parse. */
static void parse_aloud(const struct walk *walk, struct bytes view, const struct voice *voice)
{
    struct cursor cursor = cursor_over(view);

    cursor.voice = voice;
    (void)walk->prober.syntax->parse(&cursor, &walk->dialect);
    if (cursor.out_of_memory)
        decoder_fail(voice->decoder, DBMEND_NO_MEMORY);
}

static void check_name(struct walk *walk, struct cursor *cursor, const struct voice *voice)
{
    const struct syntax *syntax = walk->prober.syntax;
    struct bytes name = slice(cursor->view, cursor->name_at, cursor->name_size);
    bool is_new = true;

    if (walk->dialect.ordered && name.size < walk->last_name_size) {
        struct fault fault = fault_at(syntax->order_code, walk->at, cursor->at, voice->place);

        fault.name = name;
        decoder_report(voice->decoder, fault);
    }
    walk->last_name_size = name.size;
    if (voice->decoder->options->strict && cursor->name_at)
        decoder_fail(voice->decoder, names_add(&walk->names, name, &is_new));
    cursor->voice = voice;
    if (!is_new)
        warn_of_record(cursor, syntax->duplicate_code, cursor->name_at, name.size, "name");
    cursor->voice = NULL;
}

static void accept_record(struct walk *walk, struct cursor *cursor)
{
    struct decoder *decoder = walk->prober.decoder;
    struct voice voice = voice_of(walk, cursor->at);

    if (cursor->irregular || decoder->options->on_field)
        parse_aloud(walk, cursor->view, &voice);
    check_name(walk, cursor, &voice);
    if (decoder->options->on_record)
        decoder_record(decoder,
                       &(struct record){{false, walk->at, voice.size}, describe_record, walk});
    decoder->summary.report.records++;
    walk->number++;
    walk->previous = walk->at;
    walk->at += voice.size;
    window_release(&decoder->window, walk->previous);
}

bool walk_records(struct walk *walk)
{
    struct prober *prober = &walk->prober;
    struct cursor *cursor = &walk->failure;

    while (decoder_running(prober->decoder) && walk->at != walk->horizon) {
        if (!parse_at(prober, walk->at, &walk->dialect, probe_allowance(prober, walk->at),
                      cursor)) {
            probe_charge(prober, cursor);
            break;
        }
        accept_record(walk, cursor);
        take_shortcut(walk);
    }
    return decoder_running(prober->decoder);
}
