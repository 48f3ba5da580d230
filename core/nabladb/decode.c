/* The header of a NablaDB file, where its entries end, and its checksum. */
#include <stdio.h>

#include "core/crc.h"
#include "core/nabladb/entry.h"
#include "core/stream/damage.h"

enum {
    /* More zeros than this are a wiped stretch, not an end tag and the start of leftovers. */
    SHORT_ZEROS = 64,
    /* What a few inserted or dropped stretches add up to. */
    LIKELY_SLIPS = 32
};

struct reader {
    struct walk walk;
    struct decoder *decoder;
    uint64_t data_start;
    uint64_t declared_end; /* NOWHERE without a header */
    uint32_t size;
    uint32_t crc;
    bool is_whole; /* nothing so far has moved the entries or changed the checksum */
};

static enum likeness recognise(struct bytes head)
{
    size_t wrong = differences(head, NABLADB_MAGIC);
    bool is_binary = head.size >= NABLADB_HEADER + 5 && head.data[NABLADB_HEADER + 4] == 0;

    if (wrong == 0)
        return is_binary ? MAGIC_AND_HEADER : MAGIC_ONLY;
    return wrong <= (is_binary ? 3U : 1U) ? NEAR_MISS : UNLIKE;
}

static bool read_header(struct reader *reader)
{
    struct decoder *decoder = reader->decoder;
    uint64_t start = decoder->summary.start;
    struct bytes header;

    if (!take_header(decoder, NABLADB_HEADER, &header))
        return false;
    expect_magic(decoder, start, NABLADB_MAGIC);
    reader->size = (uint32_t)header_number(decoder, start, NABLADB_SIZE_AT, 4, "data_size");
    reader->crc = (uint32_t)header_number(decoder, start, NABLADB_CRC_AT, 4, "crc");
    reader->data_start = start + NABLADB_HEADER;
    reader->walk.horizon = reader->declared_end = reader->data_start + reader->size;
    reader->is_whole = true;
    walk_resume(&reader->walk, reader->data_start);
    window_digest_from(&decoder->window, reader->data_start);
    return true;
}

static bool replace_header(struct reader *reader)
{
    struct walk *walk = &reader->walk;
    struct damage damage;

    /* With only the magic gone, the size and the checksum are still good. */
    if (!reader->decoder->window.released
        && probe_chain(&walk->prober, NABLADB_HEADER, &walk->dialect, NULL, 1).records
        && load_uint(walk_peek(walk, NABLADB_SIZE_AT, 4)) > 0
        && !probe_chain(&walk->prober, 0, &walk->dialect, NULL, 1).records)
        return read_header(reader);
    if (!walk_find_first(walk, NABLADB_HEADER, &damage))
        return false;
    damage.fault.cure.insert = patch_bytes(NABLADB_MAGIC);
    damage.fault.cure.insert.size = NABLADB_HEADER;
    walk_pass_damage(walk, &damage);
    reader->data_start = walk->at;
    return true;
}

/* The checksum of a file that declares `size`, over the bytes up to `end`. */
static uint32_t crc_until(struct reader *reader, uint64_t size, uint64_t end)
{
    return nabladb_crc((uint32_t)size, window_digest(&reader->decoder->window, end),
                       end - reader->data_start);
}

/* Whether the checksum is that of a file whose entries end here, and are followed by an end tag. */
static bool crc_confirms_end(struct reader *reader, uint64_t size, size_t tag_bytes)
{
    static const uint8_t tag[NABLADB_END_TAG] = {0};

    if (!reader->is_whole)
        return false;

    uint32_t entries = window_digest(&reader->decoder->window, reader->walk.at);
    uint32_t crc = nabladb_crc((uint32_t)size, crc_update(entries, (struct bytes){tag, tag_bytes}),
                               reader->walk.at + tag_bytes - reader->data_start);

    return crc == reader->crc;
}

static struct fault header_fault(const struct reader *reader, enum code code, size_t at,
                                 const char *field)
{
    return fault_at(code, reader->data_start - NABLADB_HEADER + at, 4, in_header(field));
}

static void check_crc(struct reader *reader, uint64_t end)
{
    uint32_t right = crc_until(reader, reader->size, end);
    struct window *window = &reader->decoder->window;
    enum code code = NABLADB_CRC_NOT_INVERTED;

    if (right == reader->crc)
        return;
    if (right != ~reader->crc) {
        uint64_t size = window_drain(window);

        window_release(window, size);

        uint32_t over_all = crc_until(reader, reader->size, size);

        code = over_all == reader->crc || over_all == ~reader->crc ? NABLADB_CRC_OVER_LEFTOVERS
                                                                   : NABLADB_CRC_MISMATCH;
    }
    decoder_report(reader->decoder, comparing(header_fault(reader, code, NABLADB_CRC_AT, "crc"),
                                              hex(right, 8), hex(reader->crc, 8)));
}

static void check_size_and_crc(struct reader *reader, uint64_t end)
{
    if (end == reader->declared_end) {
        check_crc(reader, end);
        return;
    }

    enum code code = end == reader->declared_end + NABLADB_END_TAG ? NABLADB_SIZE_WITHOUT_END_TAG
                                                                   : NABLADB_SIZE_MISMATCH;

    decoder_report(reader->decoder,
                   comparing(header_fault(reader, code, NABLADB_SIZE_AT, "data_size"),
                             number(end - reader->data_start), number(reader->size)));
}

/* After other damage, a wrong size or checksum is no news. */
static void finish(struct reader *reader, uint64_t end)
{
    struct decoder *decoder = reader->decoder;

    decoder->summary.data_end = end;
    if (reader->is_whole)
        check_size_and_crc(reader, end);

    uint64_t size = window_drain(&decoder->window);
    struct fault leftovers = fault_at(NABLADB_LEFTOVERS, end, size - end, outside_records("end"));

    if (size > end)
        decoder_report(decoder, cured_by_removal(leftovers, TOLL_JUNK));
}

static void finish_at_tag(struct reader *reader)
{
    uint64_t at = reader->walk.at;

    decoder_field(reader->decoder, at, NABLADB_END_TAG, outside_records("end_tag"),
                  value_natural(0), NULL);
    finish(reader, at + NABLADB_END_TAG);
}

/* The `length` bytes at the walk's position are all that there is of the end tag. */
static void finish_at_bad_tag(struct reader *reader, size_t length)
{
    uint64_t at = reader->walk.at;
    bool is_cut = length < NABLADB_END_TAG && !walk_peek(&reader->walk, at + length, 1).size;
    bool lacks_entries =
        is_cut && reader->declared_end != NOWHERE && reader->declared_end > at + NABLADB_END_TAG;
    struct fault fault = fault_at(lacks_entries ? NABLADB_TRUNCATED : NABLADB_BAD_END_TAG, at,
                                  length, outside_records("end_tag"));

    if (!lacks_entries)
        fault = comparing(fault, words("9 zeros"), in_place_of_zeros(length, NABLADB_END_TAG));
    fault = cured_by(fault, patch_zeros(NABLADB_END_TAG));
    fault.cure.ends_early = is_cut && at + length != reader->declared_end;
    fault.cure.is_last = true;
    if (lacks_entries && reader->is_whole)
        fault.cure.toll = TOLL_RECORDS;
    decoder_report(reader->decoder, fault);
    reader->is_whole = false;
    finish(reader, at + length);
}

/* The file ends in an end tag, so it was not cut, and yet it is nowhere near its declared size. */
static bool is_size_absurd(struct reader *reader)
{
    struct bytes rest = walk_peek(&reader->walk, reader->walk.at, LOOKAHEAD);

    return rest.size < LOOKAHEAD && reader->declared_end / 2 > reader->walk.at + LOOKAHEAD
           && all_zero(after(rest, rest.size - NABLADB_END_TAG));
}

/* Whether zeros for a tag are much nearer to the declared end than the walk, or the file ends
 * there. */
static bool has_nearer_tag(struct reader *reader)
{
    uint64_t declared_tag = reader->declared_end - NABLADB_END_TAG;
    size_t slack = (size_t)min_u64((declared_tag - reader->walk.at) / 4, LIKELY_SLIPS);
    struct bytes near = walk_peek(&reader->walk, declared_tag - slack, 2 * slack + NABLADB_END_TAG);

    for (size_t at = 0; at < near.size; at++)
        if (leading_zeros(slice(near, at, NABLADB_END_TAG)) == NABLADB_END_TAG)
            return true;
    return walk_peek(&reader->walk, reader->declared_end - 1, 2).size == 1;
}

/* Whether zeros ahead of the declared end are the real end tag. */
static bool is_early_tag_real(struct reader *reader, size_t zeros)
{
    struct walk *walk = &reader->walk;
    uint64_t distance = reader->declared_end - walk->at;

    if (crc_confirms_end(reader, walk->at + NABLADB_END_TAG - reader->data_start, NABLADB_END_TAG))
        return true;
    if (zeros > SHORT_ZEROS)
        return false;
    /* Without a declared end, what follows a tag is likelier to be leftovers than entries. */
    if (reader->declared_end == NOWHERE || is_size_absurd(reader))
        return zeros < (size_t)2 * NABLADB_END_TAG;
    if (!walk_peek(walk, walk->at + NABLADB_END_TAG, 1).size)
        return true;

    /* Whoever deleted entries on purpose has moved the end forward. */
    bool is_edited = reader->decoder->options->reseal && reader->decoder->observer.mend;

    if (distance > LOOKAHEAD || (reader->is_whole && !is_edited))
        return is_edited;
    /* Dropped bytes move the end forward, which leaves no tag at the declared one. */
    return !has_nearer_tag(reader);
}

/* An end tag with one byte changed, where only the checksum says that the entries end. */
static bool is_hit_tag(struct reader *reader)
{
    static const uint8_t tag[NABLADB_END_TAG] = {0};
    struct bytes there = walk_peek(&reader->walk, reader->walk.at, sizeof tag);

    return there.size == sizeof tag && differences(there, (struct bytes){tag, sizeof tag}) == 1
           && crc_confirms_end(reader, reader->walk.at + sizeof tag - reader->data_start,
                               sizeof tag);
}

/* Entries past the declared end are leftovers, unless the walk has already shown it wrong. */
static uint64_t search_limit(const struct reader *reader)
{
    return reader->walk.at < reader->declared_end ? reader->declared_end : NOWHERE;
}

/* False once the entries have ended. */
static bool pass_damage(struct reader *reader, size_t zeros)
{
    struct walk *walk = &reader->walk;
    bool was_whole = reader->is_whole;
    struct damage damage;

    reader->is_whole = false;
    reader->decoder->window.digesting = false;
    if (!walk_survey_damage(walk, walk->at, search_limit(reader), &damage))
        return true;

    struct fault *fault = &damage.fault;
    bool has_more = damage.next.landing == LANDED_ON_RECORD;

    if (zeros >= NABLADB_END_TAG && fault->cure.offset == walk->at) {
        if (!has_more && zeros <= SHORT_ZEROS
            && (damage.next.landing == LANDED_ON_END || !was_whole)) {
            /* Nothing is behind the tag, so the size is what is wrong. */
            reader->is_whole = was_whole;
            finish_at_tag(reader);
            return false;
        }
        struct cure cure = fault->cure;

        *fault = fault_at(NABLADB_EARLY_END, walk->at, cure.remove, outside_records("end_tag"));
        fault->cure = cure;
    }
    if (!has_more)
        damage_takes_ending(&damage, NABLADB_END_TAG);
    walk_pass_damage(walk, &damage);
    if (!has_more)
        finish(reader, walk->at);
    return has_more;
}

/* False once the entries have ended. */
static bool handle_stop(struct reader *reader)
{
    struct walk *walk = &reader->walk;

    if (walk->at == walk->horizon) {
        walk->horizon = NOWHERE;
        if (all_zero(walk_peek(walk, walk->at, NABLADB_END_TAG))
            || !crc_confirms_end(reader, reader->size, 0))
            return true;
        finish_at_bad_tag(reader, 0);
        return false;
    }

    struct bytes ahead = walk_peek(walk, walk->at, SHORT_ZEROS + 1);
    size_t zeros = leading_zeros(ahead);
    size_t there = (size_t)min_u64(ahead.size, NABLADB_END_TAG);
    uint64_t tag_end = walk->at + NABLADB_END_TAG;

    if (zeros >= NABLADB_END_TAG) {
        if (tag_end < reader->declared_end && !is_early_tag_real(reader, zeros))
            return pass_damage(reader, zeros);
        finish_at_tag(reader);
    } else if (tag_end == reader->declared_end || is_hit_tag(reader)
               || (zeros == ahead.size && search_swallowed(walk) == NOWHERE)) {
        finish_at_bad_tag(reader, there);
    } else {
        return pass_damage(reader, zeros);
    }
    return false;
}

static void decode_nabladb(struct decoder *decoder)
{
    struct reader reader = {.decoder = decoder, .declared_end = NOWHERE};

    walk_begin(&reader.walk, decoder, decoder->summary.start);
    (void)snprintf(decoder->summary.dialect, sizeof decoder->summary.dialect, "standard");
    if (decoder->summary.headless ? replace_header(&reader) : read_header(&reader)) {
        decoder_header(decoder, reader.data_start - decoder->summary.start, NULL, NULL);
        while (walk_records(&reader.walk) && handle_stop(&reader))
            ;
    }
    walk_end(&reader.walk);
}

const struct format nabladb_format = {
    .about = {"nabladb", "NablaDB", ".ndb"},
    .recognise = recognise,
    .syntax = &nabladb_syntax,
    .decode = decode_nabladb,
};
