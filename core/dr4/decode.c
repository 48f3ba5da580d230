/* The documents of a dr4 file: where each starts and ends. */
#include <stdio.h>

#include "core/dr4/describe.h"
#include "core/stream/damage.h"

enum {
    /* Zeros that may be a damaged part of a row, rather than padding or a wiped stretch. */
    SHORT_ZEROS = 256
};

struct reader {
    struct scan scan;
    struct decoder *decoder;
    struct dr4_context context;
};

static enum likeness recognise(struct bytes head)
{
    size_t wrong = differences(head, DR4_MAGIC);

    if (wrong == 0)
        return dr4_is_header(head) ? MAGIC_AND_HEADER : MAGIC_ONLY;
    if (wrong > 1 || head.size < DR4_HEADER)
        return UNLIKE;
    /* Two bytes are little to go by, so a header or a row must follow. */
    return dr4_stated_version(after(head, DR4_VERSION_AT)) != DR4_VERSIONS
                   || dr4_syntax.may_start(after(head, DR4_MAGIC.size))
               ? NEAR_MISS
               : UNLIKE;
}

static bool starts_document(struct scan *scan, uint64_t at)
{
    return recognise(scan_peek(scan, at, START_GLANCE)) != UNLIKE;
}

static bool in_log(const struct reader *reader)
{
    return reader->context.document.is_log;
}

static void enter_document(struct reader *reader, struct document document, uint64_t rows_at)
{
    struct summary *summary = &reader->decoder->summary;
    const struct dialect *dialect = &document.dialect;

    reader->context.document = document;
    reader->scan.dialect = *dialect;
    scan_resume(&reader->scan, rows_at);
    if (summary->documents++) {
        reader->context.later_rows_at = rows_at;
        return;
    }
    (void)snprintf(summary->dialect, sizeof summary->dialect, "%s, %d-bit%s",
                   dr4_version_name(dialect->version), 8 * dialect->unit,
                   document.is_log      ? ", appender"
                   : dialect->uncounted ? ", size leaves itself out"
                                        : "");
    decoder_header(reader->decoder, rows_at - summary->start, dr4_describe_header,
                   &reader->context);
}

static void open_log(struct reader *reader, uint64_t at)
{
    struct document log = {dr4_syntax.dialects[0], 32, true};
    struct fault fault = fault_at(DR4_BARE_MAGIC, at, DR4_MAGIC.size, in_header(NULL));
    struct patch header = dr4_header_bytes(log.dialect);

    /* It only adds, since the magic may need a cure of its own. */
    fault.cure = (struct cure){.wording = FIX_DR4_COMPLETE_HEADER,
                               .offset = at + DR4_MAGIC.size,
                               .insert = patch_bytes(after(bytes_of(&header), DR4_MAGIC.size))};
    decoder_report(reader->decoder, fault);
    enter_document(reader, log, at + DR4_MAGIC.size);
}

/* False if the file ends inside the header. */
static bool open_document(struct reader *reader, uint64_t at)
{
    struct scan *scan = &reader->scan;
    size_t there = scan_peek(scan, at, DR4_HEADER).size;

    window_release(&reader->decoder->window, at);
    if (dr4_is_bare_magic(scan, at)) {
        expect_magic(reader->decoder, at, DR4_MAGIC);
        open_log(reader, at);
        return true;
    }
    if (there < DR4_HEADER) {
        struct fault fault = fault_at(FILE_HEADER_CUT, at, there, in_header(NULL));

        decoder_report(reader->decoder, comparing(fault, number(DR4_HEADER), number(there)));
        return false;
    }
    expect_magic(reader->decoder, at, DR4_MAGIC);
    enter_document(reader, dr4_read_header(scan, at), at + DR4_HEADER);
    return true;
}

static bool pass_lost_header(struct reader *reader)
{
    struct scan *scan = &reader->scan;
    enum landing landing = scan_pass_lost_header(scan);

    if (landing == LANDED_ON_RECORD)
        enter_document(reader,
                       (struct document){scan->dialect, (uint8_t)(8 * scan->dialect.unit), false},
                       scan->at);
    return landing == LANDED_ON_HEADER ? open_document(reader, scan->at) : landing != LANDED_ON_END;
}

/* Goes on at `at`, where a terminator has just ended a document. */
static bool open_next(struct reader *reader, uint64_t at)
{
    return scan_peek(&reader->scan, at, 1).size && open_document(reader, at);
}

static bool is_empty_document(struct scan *scan, uint64_t at)
{
    struct bytes rest = scan_peek(scan, at + DR4_VERSION_AT, DR4_HEADER + DR4_TERMINATOR + 1);
    size_t size = DR4_HEADER + DR4_TERMINATOR - DR4_VERSION_AT;

    return dr4_stated_version(rest) != DR4_VERSIONS
           && leading_zeros(after(rest, size - DR4_TERMINATOR)) == DR4_TERMINATOR
           && (rest.size == size || starts_with(after(rest, size), DR4_MAGIC));
}

static bool is_another_run(struct reader *reader, uint64_t at)
{
    struct scan *scan = &reader->scan;

    /* Among runs, a magic with neither a row nor a true header behind it starts a damaged run. */
    return in_log(reader)
           && (dr4_is_bare_magic(scan, at)
               || dr4_stated_version(scan_peek(scan, at + DR4_VERSION_AT, 3)) == DR4_VERSIONS
               || !best_chain(&scan->prober, at + DR4_HEADER, NULL, NULL).records)
           && !is_empty_document(scan, at);
}

/* The `length` bytes at the scan's position are all that there is of the terminator. */
static bool close_at_bad_terminator(struct reader *reader, size_t length)
{
    struct scan *scan = &reader->scan;
    bool is_last = !scan_peek(scan, scan->at + length, 1).size;
    bool is_usual = in_log(reader) && is_last && length == 0;
    struct fault fault = fault_at(is_usual ? DR4_UNTERMINATED_LOG : DR4_BAD_TERMINATOR, scan->at,
                                  length, outside_records("terminator"));

    if (is_usual)
        fault = cured_by(fault, FIX_DR4_TERMINATOR, CURE_IS_HARMLESS, patch_zeros(DR4_TERMINATOR));
    else
        fault = comparing(fault, words("4 zeros"), in_place_of_zeros(length, DR4_TERMINATOR));
    decoder_report(reader->decoder, fault);
    return open_next(reader, scan->at + length);
}

static bool close_at_terminator(struct reader *reader, uint64_t zeros_end)
{
    uint64_t end = reader->scan.at + DR4_TERMINATOR;
    struct fault padding = fault_at(DR4_EXTRA_ZEROS, end, zeros_end - end, outside_records("end"));

    decoder_field(reader->decoder, reader->scan.at, DR4_TERMINATOR, outside_records("terminator"),
                  value_natural(0), NULL);
    if (padding.length)
        decoder_report(reader->decoder,
                       cured_by(padding, FIX_REMOVE_JUNK, CURE_REMOVES_JUNK, patch_zeros(0)));
    return open_next(reader, zeros_end);
}

static struct fault data_after_terminator(uint64_t at, uint64_t zeros_end,
                                          const struct damage *damage)
{
    /* With no rows behind it, a plain terminator is the real one. */
    bool is_real =
        damage->landing != LANDED_ON_RECORD && zeros_end - at < (uint64_t)2 * DR4_TERMINATOR;
    uint64_t start = is_real ? at + DR4_TERMINATOR : at;

    return fault_at(DR4_AFTER_TERMINATOR, start, damage->end - start,
                    outside_records(is_real ? "end" : "terminator"));
}

/* `zeros_end` is past the scan's position if the damage starts like a terminator. */
static bool pass_damage(struct reader *reader, uint64_t zeros_end)
{
    struct scan *scan = &reader->scan;
    bool is_far = zeros_end - scan->at >= SHORT_ZEROS;
    struct damage damage;

    if (!scan_measure_damage(scan, is_far ? zeros_end - DR4_TERMINATOR : scan->at, NOWHERE,
                             &damage))
        return false;
    if (zeros_end > scan->at)
        damage.fault = data_after_terminator(scan->at, zeros_end, &damage);
    scan_pass_damage(scan, &damage);
    if (damage.landing != LANDED_ON_HEADER)
        return damage.landing == LANDED_ON_RECORD;
    return is_another_run(reader, damage.end) || open_document(reader, damage.end);
}

static bool is_document_end(struct scan *scan, uint64_t at)
{
    return !scan_peek(scan, at, 1).size || starts_document(scan, at);
}

/* Whether the four bytes at the scan's position are a terminator with one byte changed. */
static bool is_damaged_terminator(struct scan *scan)
{
    struct bytes there = scan_peek(scan, scan->at, DR4_TERMINATOR);

    if (there.size < DR4_TERMINATOR || nonzero_bytes(there) > 1)
        return false;

    /* At the end of the file, a first byte could also be the size of a row that was cut. */
    bool could_be_size = there.data[0] > 3 * scan->dialect.unit + 1 - scan->dialect.uncounted
                         && scan->dialect.unit == 4;
    uint64_t end = scan->at + DR4_TERMINATOR;

    return scan_peek(scan, end, 1).size ? starts_document(scan, end) : !could_be_size;
}

/* False once the file has ended. */
static bool handle_stop(struct reader *reader)
{
    struct scan *scan = &reader->scan;
    uint64_t at = scan->at;
    size_t zeros = leading_zeros(scan_peek(scan, at, SHORT_ZEROS));

    if (zeros >= DR4_TERMINATOR) {
        uint64_t end = zeros < SHORT_ZEROS
                           ? at + zeros
                           : window_skip_zeros(&reader->decoder->window, at, SHORT_ZEROS);

        return is_document_end(scan, end) ? close_at_terminator(reader, end)
                                          : pass_damage(reader, end);
    }
    if (starts_document(scan, at) && is_another_run(reader, at)) {
        struct fault fault = fault_at(DR4_REPEATED_MAGIC, at, DR4_MAGIC.size, in_header("magic"));

        expect_magic(reader->decoder, at, DR4_MAGIC);
        decoder_report(reader->decoder,
                       cured_by(fault, FIX_DR4_REMOVE_MAGIC, CURE_IS_HARMLESS, patch_zeros(0)));
        if (reader->context.later_rows_at == at)
            reader->context.later_rows_at += DR4_MAGIC.size;
        scan_resume(scan, at + DR4_MAGIC.size);
        window_release(&reader->decoder->window, at);
        return true;
    }
    if (is_document_end(scan, at + zeros))
        return close_at_bad_terminator(reader, zeros);
    if (is_damaged_terminator(scan))
        return close_at_bad_terminator(reader, DR4_TERMINATOR);
    return pass_damage(reader, at);
}

static void decode_dr4(struct decoder *decoder)
{
    struct reader reader = {
        .decoder = decoder,
        .context = {.window = &decoder->window,
                    .lookahead = decoder->options->max_record,
                    .later_rows_at = NOWHERE},
    };

    scan_begin(&reader.scan, decoder, decoder->summary.start);
    reader.scan.describe_extras = dr4_describe_row_extras;
    reader.scan.extras_context = &reader.context;
    if (decoder->summary.headless ? pass_lost_header(&reader)
                                  : open_document(&reader, decoder->summary.start))
        while (scan_records(&reader.scan) && handle_stop(&reader))
            ;
    scan_end(&reader.scan);
}

const struct format dr4_format = {
    .about = {"dr4", "dr4", ".dr4"},
    .magic_start = 'S',
    .recognise = recognise,
    .syntax = &dr4_syntax,
    .decode = decode_dr4,
};
