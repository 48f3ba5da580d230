/* The header of a NablaDB file, where its entries end, and its checksum. */
#include <stdio.h>

#include "core/crc.h"
#include "core/nabladb/entry.h"
#include "core/nabladb/look_up.h"
#include "core/stream/damage.h"

enum {
    /* What a few dropped stretches add up to. */
    LIKELY_SLIPS = 32
};

struct reader {
    struct scan scan;
    struct decoder *decoder;
    uint64_t data_start;
    uint64_t declared_end; /* NOWHERE without a header */
    uint32_t size;
    uint32_t crc;
    bool is_whole; /* nothing so far has moved the entries or changed the checksum */
    struct look_up look_up;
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
    reader->scan.pause_at = reader->declared_end = reader->data_start + reader->size;
    reader->is_whole = true;
    reader->look_up.data_size = reader->size;
    reader->scan.follow = decoder->options->strict ? nabladb_follow_look_up : NULL;
    reader->scan.follow_context = &reader->look_up;
    scan_resume(&reader->scan, reader->data_start);
    window_digest_from(&decoder->window, reader->data_start);
    return true;
}

static bool pass_lost_header(struct reader *reader)
{
    struct scan *scan = &reader->scan;

    /* With only the magic gone, the size and the checksum are still good. */
    if (!reader->decoder->window.released
        && probe_chain(&scan->prober, NABLADB_HEADER, &scan->dialect, NULL, 1).records
        && load_uint(scan_peek(scan, NABLADB_SIZE_AT, 4)) > 0
        && !probe_chain(&scan->prober, 0, &scan->dialect, NULL, 1).records)
        return read_header(reader);

    bool has_entries = scan_pass_lost_header(scan) != LANDED_ON_END;

    reader->data_start = scan->at;
    return has_entries;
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

    uint32_t entries = window_digest(&reader->decoder->window, reader->scan.at);
    uint32_t crc = nabladb_crc((uint32_t)size, crc_update(entries, (struct bytes){tag, tag_bytes}),
                               reader->scan.at + tag_bytes - reader->data_start);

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
    /* The reader gets that far only in a file without errors. */
    if (reader->look_up.has_given_up && !decoder->summary.report.errors)
        decoder_report(decoder, reader->look_up.fault);

    uint64_t size = window_drain(&decoder->window);
    struct fault leftovers = fault_at(NABLADB_LEFTOVERS, end, size - end, outside_records("end"));

    if (size > end)
        decoder_report(decoder,
                       cured_by(leftovers, FIX_REMOVE_JUNK, CURE_REMOVES_JUNK, patch_zeros(0)));
}

static void finish_at_tag(struct reader *reader)
{
    uint64_t at = reader->scan.at;

    decoder_field(reader->decoder, at, NABLADB_END_TAG, outside_records("end_tag"),
                  value_natural(0), NULL);
    finish(reader, at + NABLADB_END_TAG);
}

/* The `length` bytes at the scan's position are all that there is of the end tag. */
static void finish_at_bad_tag(struct reader *reader, size_t length)
{
    uint64_t at = reader->scan.at;
    bool is_cut = length < NABLADB_END_TAG && !scan_peek(&reader->scan, at + length, 1).size;
    bool lacks_entries =
        is_cut && reader->declared_end != NOWHERE && reader->declared_end > at + NABLADB_END_TAG;
    struct fault fault = fault_at(lacks_entries ? NABLADB_TRUNCATED : NABLADB_BAD_END_TAG, at,
                                  length, outside_records("end_tag"));

    if (!lacks_entries)
        fault = comparing(fault, words("9 zeros"), in_place_of_zeros(length, NABLADB_END_TAG));
    decoder_report(reader->decoder, fault);
    reader->is_whole = false;
    finish(reader, at + length);
}

/* Whether the checksum is that of a file whose end tag stands at the scan's position. */
static bool crc_confirms_tag(struct reader *reader)
{
    return crc_confirms_end(reader, reader->scan.at + NABLADB_END_TAG - reader->data_start,
                            NABLADB_END_TAG);
}

/* False once the entries have ended. */
static bool pass_damage(struct reader *reader, bool is_at_zeros)
{
    struct scan *scan = &reader->scan;
    /* Entries past the declared end are leftovers, unless the scan has already shown it wrong. */
    uint64_t limit = scan->at < reader->declared_end ? reader->declared_end : NOWHERE;
    struct damage damage;

    reader->is_whole = false;
    reader->decoder->window.digesting = false;
    if (!scan_measure_damage(scan, scan->at, limit, &damage))
        return false;
    if (is_at_zeros)
        damage.fault = fault_at(NABLADB_EARLY_END, scan->at, damage.end - scan->at,
                                outside_records("end_tag"));
    scan_pass_damage(scan, &damage);
    if (damage.landing != LANDED_ON_RECORD)
        finish(reader, scan->at);
    return damage.landing == LANDED_ON_RECORD;
}

/* Whether nine zeros ahead of the declared end are the real end tag, and not a wiped stretch. */
static bool is_early_tag_real(struct reader *reader, struct bytes ahead)
{
    uint64_t shortfall = reader->declared_end - reader->scan.at - NABLADB_END_TAG;

    if (ahead.size == NABLADB_END_TAG || crc_confirms_tag(reader))
        return true;
    /* Dropped bytes have moved the end forward, or no header says where it is. */
    return !reader->is_whole && leading_zeros(ahead) < ahead.size
           && (shortfall <= LIKELY_SLIPS || reader->declared_end == NOWHERE);
}

/* False once the entries have ended. */
static bool handle_stop(struct reader *reader)
{
    struct scan *scan = &reader->scan;

    if (scan->at == scan->pause_at) {
        scan->pause_at = NOWHERE;
        if (all_zero(scan_peek(scan, scan->at, NABLADB_END_TAG))
            || !crc_confirms_end(reader, reader->size, 0))
            return true;
        finish_at_bad_tag(reader, 0);
        return false;
    }

    struct bytes ahead = scan_peek(scan, scan->at, (size_t)2 * NABLADB_END_TAG);
    size_t zeros = leading_zeros(ahead);
    size_t there = (size_t)min_u64(ahead.size, NABLADB_END_TAG);
    uint64_t tag_end = scan->at + NABLADB_END_TAG;

    if (zeros >= NABLADB_END_TAG) {
        if (tag_end < reader->declared_end && !is_early_tag_real(reader, ahead))
            return pass_damage(reader, true);
        finish_at_tag(reader);
    } else if (tag_end == reader->declared_end || zeros == ahead.size
               || (nonzero_bytes(slice(ahead, 0, there)) == 1 && crc_confirms_tag(reader))) {
        finish_at_bad_tag(reader, there);
    } else {
        return pass_damage(reader, false);
    }
    return false;
}

static void decode_nabladb(struct decoder *decoder)
{
    struct reader reader = {.decoder = decoder, .declared_end = NOWHERE};

    scan_begin(&reader.scan, decoder, decoder->summary.start);
    (void)snprintf(decoder->summary.dialect, sizeof decoder->summary.dialect, "standard");
    if (decoder->summary.headless ? pass_lost_header(&reader) : read_header(&reader)) {
        decoder_header(decoder, reader.data_start - decoder->summary.start, NULL, NULL);
        while (scan_records(&reader.scan) && handle_stop(&reader))
            ;
    }
    scan_end(&reader.scan);
}

const struct format nabladb_format = {
    .about = {"nabladb", "NablaDB", ".ndb"},
    .magic_start = '_',
    .recognise = recognise,
    .syntax = &nabladb_syntax,
    .decode = decode_nabladb,
};
