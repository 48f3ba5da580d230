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

static void adopt_header(struct scan *scan, const struct header *header)
{
    struct decoder *decoder = scan->prober.decoder;

    (void)snprintf(decoder->summary.dialect, sizeof decoder->summary.dialect,
                   "%s magic, version %u", is_long(header) ? "long" : "short",
                   (unsigned)header->version);
    decoder_header(decoder, scan->at - decoder->summary.start, describe_header, header);
}

static bool read_header(struct scan *scan)
{
    struct decoder *decoder = scan->prober.decoder;
    uint64_t start = scan->at;
    struct header header = {nearest_magic(scan_peek(scan, start, CDB_LONG_MAGIC.size)), 0};
    struct bytes stored;

    if (!take_header(decoder, header.magic.size + 4, &stored))
        return false;
    expect_magic(decoder, start, header.magic);
    header.version = (uint32_t)header_number(decoder, start, header.magic.size, 4, "version");
    scan_resume(scan, start + stored.size);
    if (header.version > CDB_NEWEST_VERSION) {
        struct fault fault = fault_at(CDB_VERSION, scan->at - 4, 4, in_header("version"));

        decoder_report(decoder, comparing(fault, words("0 or 1"), number(header.version)));
        /* The version that promises no order. */
        header.version = 0;
    } else {
        scan->dialect.ordered = is_long(&header);
        scan->order_code = header.version == CDB_NEWEST_VERSION ? CDB_OUT_OF_ORDER : CDB_UNSORTED;
    }
    adopt_header(scan, &header);
    return true;
}

static bool pass_lost_header(struct scan *scan)
{
    if (scan_pass_lost_header(scan) == LANDED_ON_END)
        return false;
    adopt_header(scan, &(struct header){CDB_LONG_MAGIC, 0});
    return true;
}

static void pass_damage(struct scan *scan)
{
    struct bytes rest = scan_peek(scan, scan->at, START_GLANCE);
    bool is_filler = cdb_is_text_padding(rest, scan->last_name_size) || all_zero(rest);
    size_t header_size = cdb_header_size(rest);
    struct damage damage;

    if (!scan_measure_damage(scan, scan->at, NOWHERE, &damage))
        return;
    if (damage.landing == LANDED_ON_END && is_filler)
        damage.fault =
            fault_at(CDB_TRAILING_BYTES, scan->at, damage.end - scan->at, outside_records("end"));
    if (header_size) {
        damage.fault = fault_at(CDB_SECOND_HEADER, scan->at, header_size, outside_records("file"));
        scan->last_name_size = 0;
    }
    scan_pass_damage(scan, &damage);
}

static void decode_cdb(struct decoder *decoder)
{
    struct scan scan;

    scan_begin(&scan, decoder, decoder->summary.start);
    if (decoder->summary.headless ? pass_lost_header(&scan) : read_header(&scan))
        while (scan_records(&scan) && scan_peek(&scan, scan.at, 1).size)
            pass_damage(&scan);
    scan_end(&scan);
}

const struct format cdb_format = {
    .about = {"cdb", "Commando CDB", ".cdb"},
    .usual_name = "cdb.db",
    .magic_start = 0x7F,
    .recognise = recognise,
    .syntax = &cdb_syntax,
    .decode = decode_cdb,
};
