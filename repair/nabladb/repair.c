/* Every other story is tested against the stored checksum before that is recomputed. */
#include "repair/nabladb/locate.h"
#include "repair/repairer.h"
#include "repair/warnings.h"

/* A story pays for a checksum that it leaves unexplained. A refund for one that fits would come too
 * late for a story that has been given up as too dear. */
#define CHECKSUM BITS(32)
/* What an end saves that is half as far from the declared one. */
#define NEARER BITS(2)

enum {
    /* A wrong length shows only behind its entry, so the zone starts this far ahead. */
    ZONE_MARGIN = 256,
    /* In a large file, damage this wide is not worth another pass to look for one byte. */
    LARGE_FILE = 16 << 20,
    WIDE_DAMAGE = 2048
};

/* The entries of the top, once they are well-formed. */
struct content_found {
    struct premises premises;
    struct entries entries;
    struct tally tally;
    cost price_before;
    uint32_t entries_crc; /* without the end tag */
};

static uint64_t declared_end(dbmend_plan *plan)
{
    return (uint64_t)NABLADB_HEADER + nabladb_read_seal(plan).size;
}

static void restore_magic(dbmend_plan *plan)
{
    uint8_t magic[8];
    struct layer *layer = plan_begin(plan);

    if (!layer)
        return;
    plan_read(plan, 0, magic, sizeof magic);
    layer_fix(layer, (struct fix){.wording = FIX_MAGIC});
    layer_rewrite(layer, 0, (struct bytes){magic, sizeof magic}, NABLADB_MAGIC);
    (void)plan_push(plan, layer);
}

static void digest_entries(dbmend_plan *plan, struct content_found *content)
{
    uint64_t end = content->entries.end;

    if (!plan_running(plan))
        return;
    if (end - NABLADB_HEADER > UINT32_MAX)
        plan_give_up(plan, "the entries take more than the 4 GiB that the format can declare");
    else
        content->entries_crc = nabladb_crc_of_range(plan, 0, NABLADB_HEADER, end - NABLADB_END_TAG);
}

static void find_content(dbmend_plan *plan, struct premises premises, struct content_found *content)
{
    *content = (struct content_found){premises, .price_before = plan->price};
    nabladb_search(plan, premises, &content->entries);
    if (content->entries.has_layer)
        content->tally = plan->layers[plan->depth - 1]->tally;
    digest_entries(plan, content);
}

static void find_content_again(dbmend_plan *plan, struct premises premises,
                               struct content_found *content)
{
    if (content->entries.has_layer)
        layer_free(plan_pop(plan));
    states_free(&content->entries.changed);
    plan->price = content->price_before;
    plan->seams = (struct seams){0};
    find_content(plan, premises, content);
}

static struct seal right_seal(dbmend_plan *plan, const struct content_found *content)
{
    uint64_t end = content->entries.end;
    uint32_t size = (uint32_t)(end - NABLADB_HEADER);
    uint32_t crc = nabladb_crc_of_range(plan, content->entries_crc, end - NABLADB_END_TAG, end);

    return (struct seal){size, nabladb_crc(size, crc, size)};
}

static void write_seal(dbmend_plan *plan, struct seal seal, struct fix fix)
{
    struct seal stored = nabladb_read_seal(plan);
    struct patch before = patch_number((uint64_t)stored.crc << 32 | stored.size, 8);
    struct patch now = patch_number((uint64_t)seal.crc << 32 | seal.size, 8);
    bool differs = stored.size != seal.size || stored.crc != seal.crc;
    struct layer *layer = differs ? plan_begin(plan) : NULL;

    if (!layer)
        return;
    fix.offset = NABLADB_SIZE_AT;
    layer_fix(layer, fix);
    layer_rewrite(layer, NABLADB_SIZE_AT, bytes_of(&before), bytes_of(&now));
    (void)plan_push(plan, layer);
}

static void write_size(dbmend_plan *plan, uint64_t end)
{
    write_seal(plan, (struct seal){(uint32_t)(end - NABLADB_HEADER), nabladb_read_seal(plan).crc},
               (struct fix){.wording = FIX_NABLADB_SIZE});
}

/* The finding for the misreading of the specification that explains the stored checksum, if any. */
static enum code misreading(dbmend_plan *plan, const struct content_found *content,
                            struct seal stored)
{
    uint64_t end = content->entries.end;
    uint64_t ends[] = {end - NABLADB_END_TAG, end, plan_top(plan)->size};
    uint32_t crc = content->entries_crc;
    bool lacks_tag = stored.size == ends[0] - NABLADB_HEADER;

    if (!lacks_tag && stored.size != ends[1] - NABLADB_HEADER)
        return CODE_COUNT;
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        crc = i ? nabladb_crc_of_range(plan, crc, ends[i - 1], ends[i]) : crc;

        uint32_t theirs = nabladb_crc(stored.size, crc, ends[i] - NABLADB_HEADER);

        if (theirs == stored.crc || theirs == ~stored.crc)
            return lacks_tag ? NABLADB_SIZE_WITHOUT_END_TAG
                   : i < 2   ? NABLADB_CRC_NOT_INVERTED
                             : NABLADB_CRC_OVER_LEFTOVERS;
    }
    return CODE_COUNT;
}

/* The checksum has ruled out every rival, so no record is doubtful. */
static void drop_doubts(dbmend_plan *plan, struct content_found *content)
{
    states_replace(&plan->states, &content->entries.changed);
    content->entries.changed = states_in(&plan->store);
}

static bool prove_content(dbmend_plan *plan, struct content_found *content)
{
    struct seal stored = nabladb_read_seal(plan);
    struct seal right = right_seal(plan, content);

    if (right.crc == stored.crc) {
        write_size(plan, content->entries.end);
    } else {
        enum code code = misreading(plan, content, stored);

        if (code == CODE_COUNT)
            return false;
        write_seal(plan, right, (struct fix){.wording = FIX_NABLADB_MISREADING, .cause = code});
    }
    drop_doubts(plan, content);
    plan_prove(plan);
    return true;
}

/* One changed byte may come on top of damage that has been mended, or of a wrong size. */
static bool locate_besides(struct locator *locator, uint64_t end)
{
    size_t depth = locator->plan->depth;
    uint32_t syndrome;

    write_size(locator->plan, end);
    if (nabladb_syndrome(locator->plan, &syndrome) && locate_changed_byte(locator, syndrome))
        return true;
    plan_unwind(locator->plan, depth);
    return false;
}

/* A size that is too small hides the entries behind it, so nothing shows where they end. */
static bool locate_besides_size_bit(struct locator *locator)
{
    uint32_t size = nabladb_read_seal(locator->plan).size;

    for (unsigned bit = 0; bit < 32; bit++) {
        uint64_t end = (uint64_t)NABLADB_HEADER + (size ^ UINT32_C(1) << bit);

        if (nabladb_has_tag_before(locator->plan, end) && locate_besides(locator, end))
            return true;
    }
    return false;
}

/* Looks at the file as it was before its entries were made well-formed. */
static bool locate_in_input(struct locator *locator, const struct content_found *content,
                            uint32_t syndrome)
{
    dbmend_plan *plan = locator->plan;
    uint64_t found_end = content->entries.found_end;
    uint64_t declared = declared_end(plan);

    return (syndrome && locate_changed_byte(locator, syndrome))
           || locate_slipped_bytes(locator, found_end)
           || (found_end != declared && content->tally.loses_data
               && locate_besides(locator, found_end))
           || (!nabladb_has_tag_before(plan, declared) && locate_besides_size_bit(locator))
           || (syndrome && locate_two_bits(locator, syndrome));
}

/* The number of the entry that holds this offset of the top; NOWHERE if none does. */
static uint64_t entry_at(dbmend_plan *plan, uint64_t offset)
{
    dbmend_source front = *plan_top(plan);
    struct summary summary;

    if (offset < NABLADB_HEADER || offset + NABLADB_END_TAG >= declared_end(plan))
        return NOWHERE;
    front.size = offset;
    store_fail(&plan->store, decode(&front, &plan->options, NULL, &summary));
    return summary.report.records;
}

static void accept_location(dbmend_plan *plan, const struct locator *locator, cost price_before)
{
    struct states states = states_in(&plan->store);
    uint64_t count = plan_check(plan)->report.records;

    for (size_t i = 0; i < COUNT_OF(locator->changed); i++) {
        uint64_t entry = entry_at(plan, locator->changed[i]);

        if (entry >= count || entry < states.last.end)
            continue;
        states_copy(&states, &plan->states, states.last.end, entry - states.last.end,
                    DBMEND_INTACT);
        states_append(&states, locator->is_proof ? DBMEND_MENDED : DBMEND_DOUBTFUL, 1);
    }
    states_copy(&states, &plan->states, states.last.end, count - states.last.end, DBMEND_INTACT);
    states_replace(&plan->states, &states);
    if (locator->is_proof)
        plan_prove(plan);
    plan->price = price_before + ACCIDENT_KIND + cost_of_choice(locator->tried);
}

static struct locator locator_for(dbmend_plan *plan)
{
    const struct seams *seams = &plan->seams;
    struct locator locator = {.plan = plan};

    if (seams->count && seams->count <= MOST_SEAMS) {
        uint64_t start = seams->first[0].start;

        locator.zone_start = max_u64(NABLADB_HEADER, start - min_u64(start, ZONE_MARGIN));
        locator.zone_end = seams->first[seams->count - 1].end + NABLADB_END_TAG;
    }
    return locator;
}

/* True if the checksum has shown the change. `is_sealed` says that the faults were already there
 * when it was made. */
static bool locate(dbmend_plan *plan, struct content_found *content, bool *is_sealed)
{
    struct locator locator = locator_for(plan);
    bool has_new_size = content->entries.end != declared_end(plan);
    struct layer *mended = content->entries.has_layer ? plan_pop(plan) : NULL;
    uint32_t syndrome = 0;

    *is_sealed = nabladb_syndrome(plan, &syndrome) && !syndrome;

    bool may_search = !*is_sealed && !plan->options.reseal;

    if (may_search && locate_in_input(&locator, content, syndrome)) {
        layer_free(mended);
        states_free(&plan->states);
        accept_location(plan, &locator, content->price_before);
        return true;
    }
    (void)plan_push(plan, mended);
    locator.zone_end = 0;
    if (!may_search || content->tally.loses_data || !(content->entries.has_layer || has_new_size)
        || !locate_besides(&locator, content->entries.end))
        return false;
    if (locator.is_proof)
        drop_doubts(plan, content);
    accept_location(plan, &locator, plan->price);
    return true;
}

static void reseal(dbmend_plan *plan, const struct content_found *content, bool is_guess)
{
    struct seal right = right_seal(plan, content);
    bool has_size = right.size == nabladb_read_seal(plan).size;

    write_seal(plan, right,
               (struct fix){.wording = has_size ? FIX_NABLADB_NEW_CRC : FIX_NABLADB_RESEAL,
                            .is_guess = is_guess});
}

/* The zeros that ended the entries early are a wipe, if the entries behind them lead to a likelier
 * end. */
static void question_early_end(dbmend_plan *plan, struct content_found *content)
{
    struct premises before = content->premises;
    struct premises premises = before;
    uint64_t count = plan->states.last.end;
    cost most = cost_of_move(declared_end(plan), content->entries.found_end) - NEARER;

    if (plan->seams.count && count && most <= 0)
        return;
    premises.false_end = content->entries.found_end;
    find_content_again(plan, premises, content);
    if (plan->states.last.end > count
        && (!count || cost_of_move(declared_end(plan), content->entries.found_end) <= most))
        return;

    /* A repeat further on may be what has moved that end. */
    struct seams further = plan->seams;

    find_content_again(plan, before, content);
    further.places = plan->seams.places;
    further.bytes = plan->seams.bytes;
    plan->seams = further;
}

static bool has_moved(dbmend_plan *plan, const struct content_found *content)
{
    return content->entries.found_end != declared_end(plan);
}

/* Where the end has moved, a string that is off its length has lost or gained bytes. */
static void question_mends(dbmend_plan *plan, struct content_found *content)
{
    struct premises premises = content->premises;

    premises.has_slipped = true;
    if (!content->premises.has_slipped && has_moved(plan, content)
        && plan->states.totals[DBMEND_DOUBTFUL] && content->entries.changed.totals[DBMEND_MENDED])
        find_content_again(plan, premises, content);
}

/* A size under which no entry survives may have been hit too, and hide them as leftovers. */
static bool question_size(dbmend_plan *plan, struct content_found *content)
{
    if (!content->premises.has_header || plan->states.last.end
        || !(content->tally.loses_data || has_moved(plan, content)))
        return false;
    find_content_again(plan, (struct premises){.has_slipped = true}, content);
    plan_doubt_all(plan);
    return true;
}

/* The last resort, when nothing makes the stored checksum right. */
static void give_up_checksum(dbmend_plan *plan, struct content_found *content, bool is_sealed)
{
    struct entries *entries = &content->entries;
    /* Behind a mended entry, zeros that are taken for the end tag may hide more entries. */
    bool is_vouched = is_sealed && !(entries->has_layer && has_moved(plan, content));

    if (!is_vouched && !plan->options.reseal)
        question_mends(plan, content);
    if (question_size(plan, content))
        is_vouched = is_sealed = false;

    bool is_trusted = is_vouched || plan->options.reseal;

    if (is_trusted && is_sealed && entries->has_layer) {
        plan->layers[plan->depth - 1]->backing = UNOPPOSED;
        drop_doubts(plan, content);
    }
    if (!is_trusted && entries->forgone && content->premises.has_header) {
        question_early_end(plan, content);
        question_mends(plan, content);
    }
    /* Only a loss, or an entry that is in doubt, shows where the checksum fails. */
    if (!is_trusted && !content->tally.loses_data
        && !(plan->states.totals[DBMEND_DOUBTFUL]
             && (has_moved(plan, content) || content->tally.ends_early)))
        plan_doubt_all(plan);
    /* Leftovers are free, so the story that ends first would otherwise be the cheapest. */
    plan->price += CHECKSUM + BITS(entries->forgone);
    plan->seams.bytes += entries->forgone;
    /* An end that has moved with no seam to show for it takes an accident of its own. */
    if (entries->moved_by && !plan->seams.places)
        plan->price += cost_of_accident(plan_top(plan)->size) + cost_of_slip(entries->moved_by);
    if (plan_running(plan))
        reseal(plan, content, !is_trusted);
}

static void repair_nabladb(dbmend_plan *plan)
{
    /* With a repeat gone, a magic further on may have come within reach. */
    bool has_header = !plan_check(plan)->seen[FILE_HEADER_LOST] && !plan_check(plan)->start;
    struct content_found content;
    bool is_sealed = false;

    /* A reference has no header to lend here. */
    if (plan_check(plan)->seen[FILE_HEADER_CUT]
        || (has_header && plan_top(plan)->size < NABLADB_HEADER)) {
        plan_give_up(plan, ENDS_IN_HEADER);
        return;
    }

    struct premises premises = {has_header,
                                .has_hit_header = plan_check(plan)->seen[FILE_BAD_MAGIC]};

    if (premises.has_hit_header)
        restore_magic(plan);
    find_content(plan, premises, &content);
    if (plan_running(plan) && !(has_header && prove_content(plan, &content))) {
        /* A checksum of zeros or ones was wiped or never made, so any match with it is chance. */
        uint32_t crc = nabladb_read_seal(plan).crc;
        bool may_locate =
            has_header && crc && crc != UINT32_MAX
            && (content.entries.end < LARGE_FILE || content.tally.set_aside < WIDE_DAMAGE);

        if (!(may_locate && locate(plan, &content, &is_sealed)) && plan_running(plan))
            give_up_checksum(plan, &content, is_sealed);
    }
    states_free(&content.entries.changed);
}

static void reseal_top(dbmend_plan *plan)
{
    struct content_found content = {.entries.end = plan_top(plan)->size};

    digest_entries(plan, &content);
    reseal(plan, &content, false);
}

static void tidy_nabladb(dbmend_plan *plan)
{
    /* The leftovers come last, so no other cure can be in the way of theirs. */
    cure_warnings(plan);
    reseal_top(plan);
    if (plan_check(plan)->seen[NABLADB_UNREACHED] && nabladb_reorder(plan))
        reseal_top(plan);
}

const struct repairer nabladb_repairer = {
    .repair = repair_nabladb, .tidy = tidy_nabladb, .judge_differences = nabladb_judge_differences};
