/* The header of a CDB file, and what follows its last entry. */
#include <stdio.h>

#include "core/cdb/entry.h"
#include "core/stream/damage.h"

struct header {
    struct bytes magic;
    uint32_t version;
};

static struct bytes nearest_magic(struct bytes head)
{
    return differences(head, CDB_LONG_MAGIC) <= 3 || differences(head, CDB_SHORT_MAGIC) > 1
               ? CDB_LONG_MAGIC
               : CDB_SHORT_MAGIC;
}

static enum likeness recognise(struct bytes head)
{
    struct bytes magic = nearest_magic(head);
    struct bytes version = slice(head, magic.size, 4);
    bool is_sane = version.size == 4 && load_uint(version) <= CDB_NEWEST_VERSION;
    size_t wrong = differences(head, magic);

    if (wrong == 0)
        return is_sane ? MAGIC_AND_HEADER : MAGIC_ONLY;
    return wrong <= magic.size / 4 && (is_sane || magic.size > 4) ? NEAR_MISS : UNLIKE;
}

static bool is_long(const struct header *header)
{
    return header->magic.size == CDB_LONG_MAGIC.size;
}

static void describe_header(const struct record *record, struct emitter *out)
{
    const struct header *header = record->context;

    emit(out, "magic", value_word(is_long(header) ? "long" : "short"));
    emit(out, "version", value_natural(header->version));
}

static void adopt_header(struct walk *walk, const struct header *header)
{
    struct decoder *decoder = walk->prober.decoder;

    walk->dialect.ordered = is_long(header) && header->version == CDB_NEWEST_VERSION;
    (void)snprintf(decoder->summary.dialect, sizeof decoder->summary.dialect,
                   "%s magic, version %u", is_long(header) ? "long" : "short",
                   (unsigned)header->version);
    decoder_header(decoder, walk->at - decoder->summary.start, describe_header, header);
}

/* Only the current header promises an order, so the entries say whether it can be theirs. */
static bool looks_ordered(struct walk *walk, uint64_t at)
{
    struct cursor cursor;
    size_t last = 0;

    for (uint64_t end = at + LOOKAHEAD;
         at < end && probe(&walk->prober, at, &walk->dialect, LOOKAHEAD, &cursor);
         at += cursor.at, last = cursor.name_size)
        if (cursor.name_size < last)
            return false;
    return true;
}

static uint32_t likeliest_version(struct walk *walk, uint32_t stored, bool *doubtful)
{
    *doubtful = (stored & 0xFF) > CDB_NEWEST_VERSION;
    return *doubtful ? looks_ordered(walk, walk->at) : stored & 0xFF;
}

static bool read_header(struct walk *walk)
{
    struct decoder *decoder = walk->prober.decoder;
    uint64_t start = walk->at;
    struct header header = {nearest_magic(walk_peek(walk, start, CDB_LONG_MAGIC.size)), 0};
    struct bytes stored;

    if (!take_header(decoder, header.magic.size + 4, &stored))
        return false;
    expect_magic(decoder, start, header.magic);
    header.version = (uint32_t)header_number(decoder, start, header.magic.size, 4, "version");
    walk_resume(walk, start + stored.size);
    if (header.version > CDB_NEWEST_VERSION) {
        struct fault fault = fault_at(CDB_VERSION, walk->at - 4, 4, in_header("version"));
        bool doubtful;

        fault = comparing(fault, words("0 or 1"), number(header.version));
        header.version = likeliest_version(walk, header.version, &doubtful);
        fault = cured_by(fault, patch_number(header.version, 4));
        fault.cure.doubtful = doubtful;
        decoder_report(decoder, fault);
    }
    adopt_header(walk, &header);
    return true;
}

static bool replace_header(struct walk *walk)
{
    struct damage damage;

    if (!walk_find_first(walk, CDB_LONG_MAGIC.size + 4, &damage))
        return false;

    bool is_current =
        damage.next.at != CDB_SHORT_MAGIC.size + 4 && looks_ordered(walk, damage.next.at);
    struct header header = {is_current ? CDB_LONG_MAGIC : CDB_SHORT_MAGIC, is_current};
    struct patch version = patch_number(header.version, 4);

    damage.fault.cure.insert = patch_append(patch_bytes(header.magic), bytes_of(&version));
    walk_pass_damage(walk, &damage);
    adopt_header(walk, &header);
    return true;
}

/* What editors and old transfer programs append. */
static bool is_text_padding(struct bytes rest)
{
    for (size_t i = 0; i < rest.size; i++)
        if (rest.data[i] != '\n' && rest.data[i] != '\r' && rest.data[i] != 0x1A)
            return false;
    return rest.size < START_GLANCE;
}

static void pass_damage(struct walk *walk)
{
    struct bytes rest = walk_peek(walk, walk->at, START_GLANCE);
    /* One byte could as well be the length of the entry that was due. */
    bool is_padding = is_text_padding(rest)
                      && (rest.size > 1 || rest.data[0] < walk->last_name_size
                          || rest.data[0] > walk->last_name_size + 1);
    bool is_zeros = all_zero(rest);
    struct damage damage;

    if (!walk_survey_damage(walk, walk->at, NOWHERE, &damage))
        return;
    if (damage.next.landing == LANDED_ON_END && (is_padding || is_zeros)) {
        damage.fault = cured_by_removal(fault_at(CDB_TRAILING_BYTES, walk->at,
                                                 damage.next.at - walk->at, outside_records("end")),
                                        is_padding ? TOLL_JUNK : TOLL_RECORDS);
        damage.fault.cure.is_last = true;
    }
    walk_pass_damage(walk, &damage);
}

static void decode_cdb(struct decoder *decoder)
{
    struct walk walk;

    walk_begin(&walk, decoder, decoder->summary.start);
    if (decoder->summary.headless ? replace_header(&walk) : read_header(&walk))
        while (walk_records(&walk) && walk_peek(&walk, walk.at, 1).size)
            pass_damage(&walk);
    walk_end(&walk);
}

const struct format cdb_format = {
    .about = {"cdb", "Commando CDB", ".cdb"},
    .usual_name = "cdb.db",
    .recognise = recognise,
    .syntax = &cdb_syntax,
    .decode = decode_cdb,
};
