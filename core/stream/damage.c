#include "core/stream/damage.h"

enum {
    /* The zeros that a record may start with, and more. */
    KEPT_BEHIND = 16,
    /* How far into a value the file's own records are looked for, and how many show them. */
    NEAR_START = 8192,
    TELLING_RECORDS = 8
};

/* Whether the file has a record or an ending at `offset`, which is far beyond the window. */
static bool is_boundary_far_ahead(struct scan *scan, uint64_t offset)
{
    struct decoder far = {.options = scan->prober.decoder->options};
    struct prober prober = {&far, scan->prober.syntax, 0};

    window_open(&far.window, scan->prober.decoder->window.source, START_GLANCE);
    window_seek(&far.window, offset - 1);

    bool is_boundary = probe_boundary(&prober, offset, &scan->dialect);

    decoder_fail(scan->prober.decoder, far.window.status);
    window_close(&far.window);
    return is_boundary;
}

/* A value that holds records has their header in front of them. */
static bool swallows_records(struct scan *scan, uint64_t end)
{
    const struct format *format = scan->prober.decoder->summary.format;
    uint64_t start = scan->at + scan->failure.payload;

    for (uint64_t at = start; at < start + NEAR_START; at++) {
        struct bytes glance = scan_peek(scan, at, START_GLANCE);

        if (!glance.size || is_like(format, glance, MAGIC_ONLY))
            return false;
        if (!scan->prober.syntax->may_start(glance))
            continue;

        struct chain chain = probe_chain(&scan->prober, at, &scan->dialect, NULL, TELLING_RECORDS);

        if (chain.records == TELLING_RECORDS)
            return chain.end <= end;
    }
    return false;
}

/* Noise can claim any size. A record is over the limit only if its bytes bear the claim out. */
static bool is_over_limit(struct scan *scan)
{
    struct decoder *decoder = scan->prober.decoder;
    const struct cursor *failure = &scan->failure;
    uint64_t end = scan->at + max_u64(failure->wanted, failure->claimed);

    if (!failure->wanted || failure->view.size < decoder->options->max_record
        || !scan_peek(scan, scan->at + failure->view.size, 1).size)
        return false;
    if (failure->vouched || failure->at + failure->examined >= failure->view.size / 2)
        return true;
    if (source_is_stream(decoder->window.source))
        return failure->payload != 0;
    /* The elements of an array do not say where the last of them ends. */
    return end <= decoder->window.size
           && (failure->claimed ? is_boundary_far_ahead(scan, end) : failure->payload != 0)
           && !swallows_records(scan, end);
}

static void show_rejected(struct scan *scan, const struct place *place)
{
    struct listener listener = {scan->prober.decoder, scan->at, 0, *place};
    struct cursor cursor = cursor_over(scan_peek(scan, scan->at, scan->failure.view.size));

    cursor.listener = &listener;
    (void)scan->prober.syntax->parse(&cursor, &scan->dialect);
}

static void describe_failure(struct scan *scan, struct damage *damage)
{
    const struct cursor *failure = &scan->failure;
    const struct rejection *why = &failure->rejection;
    struct place place = {scan->prober.syntax->record_name, scan->number, NULL};
    struct bytes name = scan_peek(scan, scan->at + failure->name_at,
                                  (size_t)min_u64(failure->name_size, NAME_SHOWN));

    memcpy(damage->name, name.data, name.size);
    if (scan->prober.decoder->options->on_field && failure->plausible)
        show_rejected(scan, &place);
    place.field = why->field;
    damage->fault = fault_at(why->code, scan->at + why->at, why->length, place);
    damage->fault = comparing(damage->fault, why->expected, why->found);
    damage->fault.name = (struct bytes){damage->name, name.size};
}

/* A record that wanted more bytes than there are was cut, or has a wrong length. */
static void describe_shortage(const struct scan *scan, struct damage *damage)
{
    const struct syntax *syntax = scan->prober.syntax;
    struct fault *fault = &damage->fault;
    bool is_cut = damage->landing == LANDED_ON_END;

    fault->code = is_cut ? syntax->cut_code : syntax->overrun_code;
    fault->offset = scan->at;
    fault->length = damage->end - scan->at;
    fault->place.field = NULL;
    fault->expected = fault->found = words(NULL);
}

/* Among many dialects, one short record with nothing sound behind it can be chance. */
static bool is_first_record(struct scan *scan, uint64_t at)
{
    struct chain chain = best_chain(&scan->prober, at, NULL, NULL);
    bool is_found = chain.records > 1 || is_long_chain(&chain)
                    || (chain.records
                        && (scan->prober.syntax->dialect_count == 1
                            || probe_boundary(&scan->prober, chain.end, &chain.dialect)));

    if (is_found)
        scan->dialect = chain.dialect;
    return is_found;
}

/* Moves `at` to the next record or header. With `any_dialect`, it sets the scan's dialect. */
static enum landing find_next(struct scan *scan, uint64_t *at, uint64_t limit, bool any_dialect)
{
    const struct syntax *syntax = scan->prober.syntax;
    struct decoder *decoder = scan->prober.decoder;
    struct cursor cursor;

    for (; *at < limit; ++*at) {
        window_release(&decoder->window, *at - min_u64(*at, KEPT_BEHIND));

        struct bytes glance = scan_peek(scan, *at, START_GLANCE);
        size_t zeros = leading_zeros(glance);

        if (!glance.size || !decoder_running(decoder))
            return LANDED_ON_END;
        if (zeros > KEPT_BEHIND)
            *at = min_u64(*at + zeros - KEPT_BEHIND, limit) - 1;
        else if (syntax->is_header && syntax->is_header(glance))
            return LANDED_ON_HEADER;
        else if (syntax->may_start(glance)
                 && (any_dialect ? is_first_record(scan, *at)
                                 : probe(&scan->prober, *at, &scan->dialect, SIZE_MAX, &cursor)))
            return LANDED_ON_RECORD;
    }
    return LANDED_ON_LIMIT;
}

bool scan_measure_damage(struct scan *scan, uint64_t from, uint64_t limit, struct damage *damage)
{
    struct decoder *decoder = scan->prober.decoder;

    *damage = (struct damage){.end = from};
    if (from == scan->at && is_over_limit(scan))
        decoder_fail(decoder, DBMEND_RECORD_LIMIT);
    if (from == scan->at && decoder_running(decoder))
        describe_failure(scan, damage);
    damage->landing = find_next(scan, &damage->end, limit, false);
    if (scan->failure.wanted && from == scan->at)
        describe_shortage(scan, damage);
    damage->fault.reach = damage->end - scan->at;
    return decoder_running(decoder);
}

void scan_pass_damage(struct scan *scan, const struct damage *damage)
{
    decoder_report(scan->prober.decoder, damage->fault);
    scan->number++;
    scan_resume(scan, damage->end);
}

enum landing scan_pass_lost_header(struct scan *scan)
{
    struct decoder *decoder = scan->prober.decoder;
    /* Detection has let go only of zeros. */
    uint64_t end = decoder->window.released;
    enum landing landing = find_next(scan, &end, NOWHERE, true);

    if (landing == LANDED_ON_END)
        decoder_abandon(decoder, fault_at(FILE_UNKNOWN_FORMAT, 0, end, in_header(NULL)));
    else
        decoder_report(decoder, fault_at(FILE_HEADER_LOST, 0, end, in_header(NULL)));
    scan_resume(scan, end);
    return landing;
}
