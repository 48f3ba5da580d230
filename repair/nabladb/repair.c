/* Every other explanation is tested against the stored checksum before it is recomputed. */
#include "repair/cures.h"
#include "repair/nabladb/locate.h"
#include "repair/repairer.h"

enum {
    /* A wrong length shows only behind its entry, so the zone starts this far ahead. */
    ZONE_MARGIN = 256,
    /* In a large file, damage this wide is not worth another pass to look for one byte. */
    LARGE_FILE = 16 << 20,
    WIDE_DAMAGE = 2048
};

/* The entries of the top, once they are well-formed. */
struct content {
    struct salvage salvage;
    struct tally tally;
    bool has_layer;
    uint64_t end;
    uint32_t entries_crc; /* without the end tag */
};

static void restore_magic(dbmend_plan *plan)
{
    uint8_t magic[8];
    struct layer *layer = plan_begin(plan);

    if (!layer)
        return;
    plan_read(plan, 0, magic, sizeof magic);
    layer_fix(layer, (struct fix){.code = FILE_BAD_MAGIC, .confidence = DBMEND_INFERRED},
              "restored the magic");
    layer_rewrite(layer, 0, (struct bytes){magic, sizeof magic}, NABLADB_MAGIC);
    (void)plan_push(plan, layer);
}

static void measure(dbmend_plan *plan, struct content *content, uint64_t leftovers)
{
    content->end = plan_top(plan)->size - leftovers;
    if (content->end < NABLADB_HEADER + NABLADB_END_TAG)
        plan_give_up(plan, "the file ends inside its header; restore it from a copy");
    else if (content->end - NABLADB_HEADER > UINT32_MAX)
        plan_give_up(plan, "the entries take more than the 4 GiB that the format can declare");
    else
        content->entries_crc =
            nabladb_crc_of_range(plan, 0, NABLADB_HEADER, content->end - NABLADB_END_TAG);
}

static struct content make_well_formed(dbmend_plan *plan, bool refuses_doubt)
{
    struct content content = {
        .salvage = {.propose_all = nabladb_propose, .refuses_doubt = refuses_doubt}};
    uint64_t size = plan_top(plan)->size;

    content.has_layer = salvage_records(plan, &content.salvage);
    if (content.has_layer)
        content.tally = plan->layers[plan->depth - 1]->tally;
    measure(plan, &content, size - content.salvage.summary.data_end);
    return content;
}

static struct seal right_seal(dbmend_plan *plan, const struct content *content)
{
    uint32_t size = (uint32_t)(content->end - NABLADB_HEADER);
    uint32_t crc = nabladb_crc_of_range(plan, content->entries_crc, content->end - NABLADB_END_TAG,
                                        content->end);

    return (struct seal){size, nabladb_crc(size, crc, size)};
}

/* Writes `seal`, as a fix that says `action`. */
static void write_seal(dbmend_plan *plan, struct seal seal, struct fix fix, const char *action)
{
    struct seal stored = nabladb_read_seal(plan);
    struct patch before = patch_number((uint64_t)stored.crc << 32 | stored.size, 8);
    struct patch now = patch_number((uint64_t)seal.crc << 32 | seal.size, 8);
    bool differs = stored.size != seal.size || stored.crc != seal.crc;
    struct layer *layer = differs ? plan_begin(plan) : NULL;

    if (!layer)
        return;
    fix.offset = NABLADB_SIZE_AT;
    layer_fix(layer, fix, "%s", action);
    layer_rewrite(layer, NABLADB_SIZE_AT, bytes_of(&before), bytes_of(&now));
    (void)plan_push(plan, layer);
}

static void write_size(dbmend_plan *plan, uint64_t end)
{
    struct seal seal = {(uint32_t)(end - NABLADB_HEADER), nabladb_read_seal(plan).crc};

    write_seal(plan, seal,
               (struct fix){.code = NABLADB_SIZE_MISMATCH, .confidence = DBMEND_INFERRED},
               "corrected the data size");
}

/* The finding for the misreading of the specification that explains the stored checksum, if any. */
static enum code misreading(dbmend_plan *plan, const struct content *content, struct seal stored)
{
    uint64_t ends[] = {content->end - NABLADB_END_TAG, content->end, plan_top(plan)->size};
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

static bool prove_content(dbmend_plan *plan, const struct content *content)
{
    struct seal stored = nabladb_read_seal(plan);
    struct seal right = right_seal(plan, content);

    if (right.crc == stored.crc) {
        write_size(plan, content->end);
    } else {
        enum code code = misreading(plan, content, stored);

        if (code == CODE_COUNT)
            return false;
        write_seal(plan, right, (struct fix){.code = code},
                   "rewrote the size and checksum as the reader expects them");
    }
    plan_prove(plan);
    return true;
}

static struct locator locator_for(dbmend_plan *plan, const struct summary *damage)
{
    struct locator locator = {.plan = plan};

    if (damage->damage_end > NABLADB_HEADER) {
        locator.zone_start = max_u64(
            NABLADB_HEADER, damage->damage_start - min_u64(damage->damage_start, ZONE_MARGIN));
        locator.zone_end = damage->damage_end + NABLADB_END_TAG;
    }
    return locator;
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

static bool has_tag_before(dbmend_plan *plan, uint64_t end)
{
    uint8_t tag[NABLADB_END_TAG];

    if (end < NABLADB_HEADER + sizeof tag || end > plan_top(plan)->size)
        return false;
    plan_read(plan, end - sizeof tag, tag, sizeof tag);
    return all_zero((struct bytes){tag, sizeof tag});
}

/* A size that is too small hides the entries behind it, so the walk cannot show where they end. */
static bool locate_besides_size_bit(struct locator *locator)
{
    uint32_t size = nabladb_read_seal(locator->plan).size;

    for (unsigned bit = 0; bit < 32; bit++) {
        uint64_t end = (uint64_t)NABLADB_HEADER + (size ^ UINT32_C(1) << bit);

        if (has_tag_before(locator->plan, end) && locate_besides(locator, end))
            return true;
    }
    return false;
}

enum lead {
    NO_LEAD,
    INPUT_IS_SEALED, /* the faults were there when the checksum was made */
    LOCATED
};

/* Looks at the file as it was before its entries were made well-formed. */
static enum lead locate_in_input(struct locator *locator, const struct content *content,
                                 uint32_t *syndrome)
{
    dbmend_plan *plan = locator->plan;
    uint64_t data_end = content->salvage.summary.data_end;
    uint64_t declared_end = (uint64_t)NABLADB_HEADER + nabladb_read_seal(plan).size;
    bool has_moved = data_end != declared_end;

    if (nabladb_syndrome(plan, syndrome) && !*syndrome)
        return INPUT_IS_SEALED;
    if (plan->options.reseal)
        return NO_LEAD;
    if ((*syndrome && locate_changed_byte(locator, *syndrome))
        || locate_slipped_bytes(locator, data_end)
        || (has_moved && content->tally.loses_data && locate_besides(locator, data_end))
        || (!has_tag_before(plan, declared_end) && locate_besides_size_bit(locator)))
        return LOCATED;
    return NO_LEAD;
}

static enum lead locate(dbmend_plan *plan, const struct content *content,
                        const struct summary *damage)
{
    struct locator locator = locator_for(plan, damage);
    size_t depth = plan->depth - content->has_layer;
    bool has_moved = content->end != (uint64_t)NABLADB_HEADER + nabladb_read_seal(plan).size;
    struct layer *mended = content->has_layer ? plan_pop(plan) : NULL;
    uint32_t syndrome = 0;
    enum lead lead = locate_in_input(&locator, content, &syndrome);

    if (lead == NO_LEAD && !plan->options.reseal && syndrome && locate_two_bits(&locator, syndrome))
        lead = LOCATED;
    if (lead == LOCATED) {
        layer_free(mended);
        return lead;
    }
    plan_unwind(plan, depth);
    (void)plan_push(plan, mended);
    locator.zone_end = 0;
    if (lead == NO_LEAD && !plan->options.reseal && !content->tally.loses_data
        && (content->has_layer || has_moved) && locate_besides(&locator, content->end))
        lead = LOCATED;
    return lead;
}

static void reseal(dbmend_plan *plan, const struct content *content, bool is_trusted)
{
    struct seal right = right_seal(plan, content);
    bool has_size = right.size == nabladb_read_seal(plan).size;
    struct fix fix = {.code = NABLADB_CRC_MISMATCH, .confidence = DBMEND_INFERRED};

    if (!is_trusted) {
        fix.confidence = DBMEND_GUESSED;
        fix.caveat =
            content->has_layer
                ? "the values are kept as they stand, and nothing vouches for them"
                : "nothing vouches for the values; if you edited them on purpose, use --reseal";
    }
    write_seal(plan, right, fix,
               has_size ? "recomputed the checksum" : "recomputed the size and the checksum");
}

static void repair_nabladb(dbmend_plan *plan)
{
    struct summary damage = *plan_check(plan);
    bool has_header = !damage.seen[FILE_HEADER_LOST];

    if (!damage.report.errors) {
        plan_prove(plan);
        return;
    }
    if (damage.seen[FILE_BAD_MAGIC]) {
        restore_magic(plan);
        damage = *plan_check(plan);
    }

    struct content content = make_well_formed(plan, false);

    if (!plan_running(plan) || (has_header && prove_content(plan, &content)))
        return;

    struct seal stored = nabladb_read_seal(plan);
    /* A checksum of 0 was wiped or never made, so any match with it would be chance. */
    bool may_locate = has_header && stored.crc
                      && (content.end < LARGE_FILE || content.tally.set_aside < WIDE_DAMAGE);
    enum lead lead = may_locate ? locate(plan, &content, &damage) : NO_LEAD;

    if (lead == LOCATED || !plan_running(plan))
        return;
    /* If the end has moved, a string that is off its length has lost or gained bytes. */
    if (lead == NO_LEAD && !plan->options.reseal && content.salvage.had_doubt
        && content.salvage.summary.data_end != (uint64_t)NABLADB_HEADER + stored.size) {
        layer_free(plan_pop(plan));
        content = make_well_formed(plan, true);
    }

    /* Behind a mended entry, zeros that are taken for the end tag may hide more entries. */
    bool may_hide_entries =
        content.has_layer
        && content.salvage.summary.data_end < (uint64_t)NABLADB_HEADER + stored.size;

    reseal(plan, &content, (lead == INPUT_IS_SEALED && !may_hide_entries) || plan->options.reseal);
}

static void tidy_nabladb(dbmend_plan *plan)
{
    struct content content = {0};

    /* The leftovers come last, so no other cure can be in the way of theirs. */
    cure_warnings(plan);
    measure(plan, &content, 0);
    reseal(plan, &content, true);
}

const struct repairer nabladb_repairer = {.repair = repair_nabladb, .tidy = tidy_nabladb};
