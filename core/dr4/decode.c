/* The documents of a dr4 file: where each starts and ends. */
#include <stdio.h>

#include "core/dr4/describe.h"
#include "core/stream/damage.h"

enum {
    /* Zeros that may be a damaged part of a row, rather than padding or a wiped stretch. */
    SHORT_ZEROS = 256
};

struct reader {
    struct walk walk;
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

static bool starts_document(struct walk *walk, uint64_t at)
{
    return recognise(walk_peek(walk, at, START_GLANCE)) != UNLIKE;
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
    reader->walk.dialect = *dialect;
    walk_resume(&reader->walk, rows_at);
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
    fault.cure = (struct cure){.exists = true,
                               .offset = at + DR4_MAGIC.size,
                               .insert = patch_bytes(after(bytes_of(&header), DR4_MAGIC.size))};
    decoder_report(reader->decoder, fault);
    enter_document(reader, log, at + DR4_MAGIC.size);
}

/* False if the file ends inside the header. */
static bool open_document(struct reader *reader, uint64_t at)
{
    struct walk *walk = &reader->walk;
    size_t there = walk_peek(walk, at, DR4_HEADER).size;

    window_release(&reader->decoder->window, at);
    if (dr4_is_bare_magic(walk, at)) {
        expect_magic(reader->decoder, at, DR4_MAGIC);
        open_log(reader, at);
        return true;
    }
    if (there < DR4_HEADER) {
        struct fault fault = fault_at(FILE_HEADER_CUT, at, there, in_header(NULL));

        fault = cured_by_removal(comparing(fault, number(DR4_HEADER), number(there)), TOLL_RECORDS);
        fault.cure.ends_early = fault.cure.is_last = true;
        decoder_report(reader->decoder, fault);
        return false;
    }
    expect_magic(reader->decoder, at, DR4_MAGIC);
    enter_document(reader, dr4_read_header(walk, at), at + DR4_HEADER);
    return true;
}

static struct document document_in(struct dialect dialect)
{
    return (struct document){dialect, (uint8_t)(8 * dialect.unit), false};
}

static bool replace_header(struct reader *reader)
{
    struct damage damage;

    if (!walk_find_first(&reader->walk, DR4_HEADER, &damage))
        return false;
    if (damage.next.landing == LANDED_ON_HEADER) {
        walk_pass_damage(&reader->walk, &damage);
        return open_document(reader, damage.next.at);
    }
    damage.fault.cure.insert = dr4_header_bytes(damage.next.dialect);
    walk_pass_damage(&reader->walk, &damage);
    enter_document(reader, document_in(damage.next.dialect), damage.next.at);
    return true;
}

/* Goes on at `at`, where a terminator has just ended a document. */
static bool open_next(struct reader *reader, uint64_t at)
{
    return walk_peek(&reader->walk, at, 1).size && open_document(reader, at);
}

static bool is_empty_document(struct walk *walk, uint64_t at)
{
    struct bytes rest = walk_peek(walk, at + DR4_VERSION_AT, DR4_HEADER + DR4_TERMINATOR + 1);
    size_t size = DR4_HEADER + DR4_TERMINATOR - DR4_VERSION_AT;

    return dr4_stated_version(rest) != DR4_VERSIONS
           && leading_zeros(after(rest, size - DR4_TERMINATOR)) == DR4_TERMINATOR
           && (rest.size == size || starts_with(after(rest, size), DR4_MAGIC));
}

static bool is_another_run(struct reader *reader, uint64_t at)
{
    struct walk *walk = &reader->walk;

    /* Among runs, a magic with neither a row nor a true header behind it starts a damaged run. */
    return in_log(reader)
           && (dr4_is_bare_magic(walk, at)
               || dr4_stated_version(walk_peek(walk, at + DR4_VERSION_AT, 3)) == DR4_VERSIONS
               || !best_chain(&walk->prober, at + DR4_HEADER, NULL, NULL).records)
           && !is_empty_document(walk, at);
}

/* The `length` bytes at the walk's position are all that there is of the terminator. */
static bool close_at_bad_terminator(struct reader *reader, size_t length)
{
    struct walk *walk = &reader->walk;
    bool is_last = !walk_peek(walk, walk->at + length, 1).size;
    bool is_usual = in_log(reader) && is_last && length == 0;
    struct fault fault = fault_at(is_usual ? DR4_UNTERMINATED_LOG : DR4_BAD_TERMINATOR, walk->at,
                                  length, outside_records("terminator"));

    if (!is_usual)
        fault = comparing(fault, words("4 zeros"), in_place_of_zeros(length, DR4_TERMINATOR));
    fault = cured_by(fault, patch_zeros(DR4_TERMINATOR));
    fault.cure.ends_early = is_last && !is_usual && length < DR4_TERMINATOR;
    decoder_report(reader->decoder, fault);
    return open_next(reader, walk->at + length);
}

static bool close_at_terminator(struct reader *reader, uint64_t zeros_end)
{
    uint64_t end = reader->walk.at + DR4_TERMINATOR;
    struct fault padding = fault_at(DR4_EXTRA_ZEROS, end, zeros_end - end, outside_records("end"));

    decoder_field(reader->decoder, reader->walk.at, DR4_TERMINATOR, outside_records("terminator"),
                  value_natural(0), NULL);
    if (padding.length)
        decoder_report(reader->decoder, cured_by_removal(padding, TOLL_JUNK));
    return open_next(reader, zeros_end);
}

static void blame_terminator(const struct walk *walk, uint64_t zeros_end, struct damage *damage)
{
    struct cure cure = damage->fault.cure;
    struct fault fault =
        fault_at(DR4_AFTER_TERMINATOR, walk->at, cure.remove, outside_records("terminator"));

    /* Bytes behind a plain terminator, with none of their own, were never rows. */
    if (damage->next.landing != LANDED_ON_RECORD
        && zeros_end - walk->at < (uint64_t)2 * DR4_TERMINATOR
        && damage->next.zeros_before < DR4_TERMINATOR) {
        fault.offset += DR4_TERMINATOR;
        fault.length -= DR4_TERMINATOR;
        fault.place = outside_records("end");
        damage->fault = cured_by_removal(fault, TOLL_JUNK);
        return;
    }
    cure.ends_early = false;
    fault.cure = cure;
    damage->fault = fault;
}

/* `zeros_end` is past the walk's position if the damage starts like a terminator. */
static bool pass_damage(struct reader *reader, uint64_t zeros_end)
{
    struct walk *walk = &reader->walk;
    bool is_far = zeros_end - walk->at >= SHORT_ZEROS;
    struct damage damage;

    if (!walk_survey_damage(walk, is_far ? zeros_end - DR4_TERMINATOR : walk->at, NOWHERE, &damage))
        return true;

    struct cure *cure = &damage.fault.cure;
    struct found next = damage.next;

    if (zeros_end > walk->at && cure->offset == walk->at)
        blame_terminator(walk, zeros_end, &damage);
    if (next.landing == LANDED_ON_RECORD) {
        bool is_new = memcmp(&next.dialect, &walk->dialect, sizeof next.dialect) != 0;
        struct patch header = dr4_header_bytes(next.dialect);

        if (is_new) {
            cure->insert = patch_append(patch_zeros(DR4_TERMINATOR), bytes_of(&header));
            cure->doubtful = true;
        }
        walk_pass_damage(walk, &damage);
        if (is_new)
            enter_document(reader, document_in(next.dialect), next.at);
        return true;
    }

    bool stays_open = cure->toll == TOLL_RECORDS && is_another_run(reader, next.at);

    if (cure->toll == TOLL_RECORDS && !stays_open)
        damage_takes_ending(&damage, DR4_TERMINATOR);
    walk_pass_damage(walk, &damage);
    return stays_open ? next.landing == LANDED_ON_HEADER : open_next(reader, next.at);
}

static bool is_document_end(struct walk *walk, uint64_t at)
{
    return !walk_peek(walk, at, 1).size || starts_document(walk, at);
}

/* Whether the four bytes at the walk's position are a terminator with one byte changed. */
static bool is_damaged_terminator(struct walk *walk)
{
    static const uint8_t zeros[DR4_TERMINATOR] = {0};
    struct bytes there = walk_peek(walk, walk->at, DR4_TERMINATOR);

    if (there.size < DR4_TERMINATOR || differences(there, (struct bytes){zeros, sizeof zeros}) > 1)
        return false;

    /* At the end of the file, a first byte could also be the size of a row that was cut. */
    bool could_be_size = there.data[0] > 3 * walk->dialect.unit + 1 - walk->dialect.uncounted
                         && walk->dialect.unit == 4;
    uint64_t end = walk->at + DR4_TERMINATOR;

    return walk_peek(walk, end, 1).size ? starts_document(walk, end) : !could_be_size;
}

/* False once the file has ended. */
static bool handle_stop(struct reader *reader)
{
    struct walk *walk = &reader->walk;
    uint64_t at = walk->at;
    size_t zeros = leading_zeros(walk_peek(walk, at, SHORT_ZEROS));

    if (zeros >= DR4_TERMINATOR) {
        uint64_t end = zeros < SHORT_ZEROS
                           ? at + zeros
                           : window_skip_zeros(&reader->decoder->window, at, SHORT_ZEROS);

        return is_document_end(walk, end) ? close_at_terminator(reader, end)
                                          : pass_damage(reader, end);
    }
    if (starts_document(walk, at) && is_another_run(reader, at)) {
        struct fault fault = fault_at(DR4_REPEATED_MAGIC, at, DR4_MAGIC.size, in_header("magic"));

        expect_magic(reader->decoder, at, DR4_MAGIC);
        decoder_report(reader->decoder, cured_by_removal(fault, TOLL_NONE));
        if (reader->context.later_rows_at == at)
            reader->context.later_rows_at += DR4_MAGIC.size;
        walk_resume(walk, at + DR4_MAGIC.size);
        window_release(&reader->decoder->window, at);
        return true;
    }
    if (is_document_end(walk, at + zeros) && search_swallowed(walk) == NOWHERE)
        return close_at_bad_terminator(reader, zeros);
    if (is_damaged_terminator(walk))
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

    walk_begin(&reader.walk, decoder, decoder->summary.start);
    reader.walk.describe_extras = dr4_describe_row_extras;
    reader.walk.extras_context = &reader.context;
    if (decoder->summary.headless ? replace_header(&reader)
                                  : open_document(&reader, decoder->summary.start))
        while (walk_records(&reader.walk) && handle_stop(&reader))
            ;
    walk_end(&reader.walk);
}

const struct format dr4_format = {
    .about = {"dr4", "dr4", ".dr4"},
    .recognise = recognise,
    .syntax = &dr4_syntax,
    .decode = decode_dr4,
};
