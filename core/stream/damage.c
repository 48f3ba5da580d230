#include "core/stream/damage.h"

/* Lets repair mend the record at the walk's position. True if the walk is now past it. */
static bool mend(struct walk *walk)
{
    struct decoder *decoder = walk->prober.decoder;
    const struct observer *observer = &decoder->observer;
    size_t size = observer->mend ? observer->mend(observer->context, walk) : 0;

    if (size) {
        walk_resume(walk, walk->at + size);
        window_release(&decoder->window, walk->at - 1);
        walk->number++;
        decoder->summary.report.records++;
    }
    return size > 0;
}

/* A damaged length also claims too much, but then no record stands where it points. */
static bool is_over_limit(struct walk *walk)
{
    struct decoder *decoder = walk->prober.decoder;
    const dbmend_source *source = decoder->window.source;
    const struct syntax *syntax = walk->prober.syntax;
    const struct cursor *failure = &walk->failure;
    uint64_t end = walk->at + max_u64(failure->wanted, failure->claimed);
    uint8_t bytes[START_GLANCE];

    if (!failure->wanted || failure->view.size < decoder->options->max_record
        || !walk_peek(walk, walk->at + failure->view.size, 1).size)
        return false;
    if (source_is_stream(source) || !failure->payload)
        return true;
    if (end > source->size)
        return false;

    struct bytes glance = {bytes, (size_t)min_u64(sizeof bytes, source->size - end)};

    decoder_fail(decoder, dbmend_source_read(source, end, bytes, glance.size));
    return decoder_running(decoder)
           && (syntax->may_start(glance) || syntax->is_ending(glance)
               || (glance.size && syntax->may_enclose(bytes[0])));
}

static void show_rejected(struct walk *walk, const struct place *place)
{
    struct voice voice = {walk->prober.decoder, walk->at, 0, *place};
    struct cursor cursor = cursor_over(walk_peek(walk, walk->at, walk->failure.view.size));

    cursor.voice = &voice;
    (void)walk->prober.syntax->parse(&cursor, &walk->dialect);
}

static void describe_failure(struct walk *walk, struct damage *damage)
{
    const struct cursor *failure = &walk->failure;
    const struct rejection *why = &failure->rejection;
    struct place place = {walk->prober.syntax->record_name, walk->number, NULL};
    struct bytes name = walk_peek(walk, walk->at + failure->name_at,
                                  (size_t)min_u64(failure->name_size, NAME_SHOWN));

    memcpy(damage->name, name.data, name.size);
    if (walk->prober.decoder->options->on_field && failure->plausible)
        show_rejected(walk, &place);
    place.field = why->field;
    damage->fault = fault_at(why->code, walk->at + why->at, why->length, place);
    damage->fault = comparing(damage->fault, why->expected, why->found);
    damage->fault.name = (struct bytes){damage->name, name.size};
}

/* A record that wanted more bytes than there are was cut, or has a wrong length. */
static void describe_shortage(const struct walk *walk, struct damage *damage)
{
    const struct syntax *syntax = walk->prober.syntax;
    struct fault *fault = &damage->fault;
    bool is_cut = damage->next.landing == LANDED_ON_END;

    fault->code = is_cut ? syntax->cut_code : syntax->overrun_code;
    fault->offset = walk->at;
    fault->length = damage->next.at - walk->at;
    fault->place.field = NULL;
    fault->expected = fault->found = words(NULL);
}

static void set_aside(struct damage *damage, uint64_t start)
{
    damage->fault.reach = damage->next.at - start;
    damage->fault.cure = (struct cure){
        .exists = true, .offset = start, .remove = damage->fault.reach, .toll = TOLL_RECORDS};
}

static void disown_previous(struct walk *walk, uint64_t swallowed, struct damage *damage)
{
    struct place place = {walk->prober.syntax->record_name, --walk->number, NULL};

    walk->prober.decoder->summary.report.records--;
    damage->next = (struct found){LANDED_ON_RECORD, swallowed, walk->dialect, 0};
    damage->fault = fault_at(walk->prober.syntax->overrun_code, walk->previous,
                             swallowed - walk->previous, place);
    set_aside(damage, walk->previous);
    damage->fault.cure.holds_record = true;
}

/* The file ends inside a value that the file's declared size has room for. */
static bool is_cut_in_payload(const struct walk *walk, uint64_t limit)
{
    const struct cursor *failure = &walk->failure;

    return failure->payload && failure->wanted == failure->claimed && limit != NOWHERE
           && walk->at + failure->claimed < limit && failure->view.size < failure->claimed
           && failure->view.size < probe_allowance(&walk->prober, walk->at);
}

static struct search search_past_failure(struct walk *walk, uint64_t from, uint64_t limit)
{
    const struct cursor *failure = &walk->failure;
    struct search search = {.from = from, .limit = limit};

    if (failure->name_end && !failure->name_size) {
        search.bad_letter = walk->at + failure->rejection.at;
        search.broken_name_end = walk->at + failure->name_end;
    }
    if (from != walk->at || !failure->claimed || !failure->plausible)
        return search;
    if (failure->claimed <= probe_allowance(&walk->prober, from)
        && probe_sequel(&walk->prober, from + failure->claimed, &walk->dialect) == SEQUEL_SOUND) {
        search.frame_end = from + failure->claimed;
        search.frame_payload = failure->payload ? from + failure->payload : 0;
    } else if (failure->vouched && failure->vouched <= probe_allowance(&walk->prober, from)) {
        search.frame_end = from + failure->vouched;
        search.is_frame_loose = true;
    } else if (is_cut_in_payload(walk, limit)) {
        search.frame_end = from + failure->claimed;
    }
    return search;
}

bool walk_survey_damage(struct walk *walk, uint64_t from, uint64_t limit, struct damage *damage)
{
    struct decoder *decoder = walk->prober.decoder;

    *damage = (struct damage){0};
    if (from == walk->at) {
        if (is_over_limit(walk))
            decoder_fail(decoder, DBMEND_RECORD_LIMIT);
        if (!decoder_running(decoder) || mend(walk))
            return false;

        uint64_t swallowed = search_swallowed(walk);

        if (swallowed != NOWHERE) {
            disown_previous(walk, swallowed, damage);
            return true;
        }
        describe_failure(walk, damage);
    }
    damage->next = search_records(walk, search_past_failure(walk, from, limit));
    if (walk->failure.wanted && from == walk->at)
        describe_shortage(walk, damage);
    set_aside(damage, walk->at);
    damage->fault.cure.holds_record = walk->failure.plausible && from == walk->at;
    damage->fault.cure.is_last = damage->next.landing >= LANDED_ON_LIMIT;
    damage->fault.cure.ends_early = walk->failure.wanted && damage->next.landing == LANDED_ON_END;
    /* Damage that does not start like a record may have begun inside the one before. */
    damage->fault.cure.doubtful =
        walk->previous != NOWHERE && !walk->failure.plausible && !damage->fault.cure.ends_early;
    return decoder_running(decoder);
}

void damage_takes_ending(struct damage *damage, size_t size)
{
    struct cure *cure = &damage->fault.cure;

    if (damage->next.zeros_before >= size && cure->remove > size)
        cure->remove -= size;
    else
        cure->insert = patch_zeros(size);
}

void walk_pass_damage(struct walk *walk, const struct damage *damage)
{
    decoder_report(walk->prober.decoder, damage->fault);
    walk->dialect = damage->next.dialect;
    walk->number += damage->fault.code != FILE_HEADER_LOST;
    walk_resume(walk, damage->next.at);
}

bool walk_find_first(struct walk *walk, size_t header_size, struct damage *damage)
{
    struct decoder *decoder = walk->prober.decoder;
    /* Detection has let go only of zeros. */
    struct search search = {
        .from = decoder->window.released, .limit = NOWHERE, .any_dialect = true};

    *damage = (struct damage){.next = search_records(walk, search)};
    damage->fault = fault_at(FILE_HEADER_LOST, 0, damage->next.at, in_header(NULL));
    if (damage->next.landing == LANDED_ON_END) {
        damage->fault.code = FILE_UNKNOWN_FORMAT;
        decoder_abandon(decoder, damage->fault);
        return false;
    }
    set_aside(damage, 0);
    damage->fault.cure.doubtful = true;
    if (damage->next.at <= header_size)
        damage->fault.cure.toll = TOLL_NONE;
    walk->dialect = damage->next.dialect;
    return true;
}
