#include "core/decoder.h"

#include <inttypes.h>
#include <stdio.h>

#include "core/unread.h"

#include "core/stream/syntax.h"

enum {
    SHORT_TEXT = 64,
    LONG_TEXT = 320,
    REPLACEMENT_REACH = 256
};

void decoder_fail(struct decoder *decoder, dbmend_status status)
{
    if (decoder->window.status == DBMEND_OK)
        decoder->window.status = status;
}

/* Writes in front of `end`, and returns the new start. */
static char *prepend(char *end, const char *word)
{
    for (size_t size = strlen(word); size;)
        *--end = word[--size];
    return end;
}

/* Every field has one, so it is made without snprintf. Its words are our own, and short. */
static const char *place_text(struct place place, char text[SHORT_TEXT])
{
    char *at = text + SHORT_TEXT - 1;

    *at = '\0';
    if (place.field) {
        at = prepend(at, place.field);
        *--at = '.';
    }
    if (place.index != NOWHERE) {
        *--at = ']';
        do
            *--at = (char)('0' + place.index % 10);
        while (place.index /= 10);
        *--at = '[';
    }
    return prepend(at, place.part);
}

static const char *amount_text(struct amount amount, char text[SHORT_TEXT])
{
    if (!amount.is_number)
        return amount.words;
    if (amount.hex_digits)
        (void)snprintf(text, SHORT_TEXT, "0x%0*" PRIx64, amount.hex_digits & 31, amount.value);
    else
        (void)snprintf(text, SHORT_TEXT, "%" PRIu64, amount.value);
    return text;
}

/* Returns `text`, or a static one. */
static const char *message_of(const dbmend_finding *finding, uint64_t reach, char text[LONG_TEXT])
{
    char extent[SHORT_TEXT] = "";
    const char *summary = finding->code->summary;

    if (reach > finding->length)
        (void)snprintf(extent, sizeof extent, " (the damage spans %" PRIu64 " bytes)", reach);
    if (finding->expected)
        (void)snprintf(text, LONG_TEXT, "%s: expected %s, found %s%s", summary, finding->expected,
                       finding->found, extent);
    else if (finding->found)
        (void)snprintf(text, LONG_TEXT, "%s: found %s%s", summary, finding->found, extent);
    else if (*extent)
        (void)snprintf(text, LONG_TEXT, "%s%s", summary, extent);
    else
        return summary;
    return text;
}

static void tell_caller(struct decoder *decoder, const struct fault *fault)
{
    char where[SHORT_TEXT];
    char expected[SHORT_TEXT];
    char found[SHORT_TEXT];
    char message[LONG_TEXT];
    dbmend_value name = value_run(DBMEND_TEXT, fault->name);
    dbmend_finding finding = {
        .code = dbmend_code_at(fault->code),
        .offset = fault->offset,
        .length = fault->length,
        .where = place_text(fault->place, where),
        .expected = amount_text(fault->expected, expected),
        .found = amount_text(fault->found, found),
        .name = fault->name.size ? &name : NULL,
    };

    finding.message = message_of(&finding, fault->reach, message);
    if (!decoder->options->on_finding(decoder->options->finding_context, &finding))
        decoder_fail(decoder, DBMEND_STOPPED);
}

void decoder_publish(struct decoder *decoder, const struct fault *fault)
{
    if (decoder->window.status != DBMEND_OK || (decoder->abandoned && fault->code != FILE_UNREAD))
        return;
    decoder->summary.seen[fault->code] = true;
    decoder->summary.faulty_bytes += max_u64(fault->length, fault->reach);
    if (!is_error(fault->code)) {
        decoder->summary.report.warnings++;
    } else if (decoder->summary.report.errors++ == 0) {
        decoder->summary.first_error = fault->code;
        decoder->summary.first_error_at = fault->offset;
    }
    if (decoder->observer.fault)
        decoder->observer.fault(decoder->observer.context, decoder, fault);
    if (decoder->options->on_finding)
        tell_caller(decoder, fault);
}

void decoder_abandon(struct decoder *decoder, struct fault fault)
{
    decoder_publish(decoder, &fault);
    decoder->abandoned = true;
}

/* A sound file may hold replacement characters. One that a conversion wrote is longer than the byte
 * that it replaced, so it soon puts the lengths out, and never leaves too few bytes. */
static bool is_caused_by_replacement(const struct decoder *decoder, const struct fault *fault)
{
    const struct syntax *syntax = decoder->summary.format ? decoder->summary.format->syntax : NULL;
    uint64_t at = decoder->replacement_at;

    return distance_u64(at, fault->offset) <= REPLACEMENT_REACH
           && !(syntax && fault->code == syntax->cut_code && fault->name.size);
}

void decoder_report(struct decoder *decoder, struct fault fault)
{
    if (is_error(fault.code) && is_caused_by_replacement(decoder, &fault))
        decoder_abandon(decoder, fault_at(FILE_REPLACEMENT_CHARACTERS, decoder->replacement_at, 3,
                                          outside_records("file")));
    else if (!is_caused_by_unread(decoder->options, &fault))
        decoder_publish(decoder, &fault);
}

void decoder_field(struct decoder *decoder, uint64_t offset, uint64_t length, struct place place,
                   dbmend_value value, const char *note)
{
    const dbmend_options *options = decoder->options;
    char where[SHORT_TEXT];

    if (!options->on_field || !length || !decoder_running(decoder))
        return;

    dbmend_field field = {offset, length, place_text(place, where), &value, note};

    if (!options->on_field(options->field_context, &field))
        decoder_fail(decoder, DBMEND_STOPPED);
}

void decoder_record(struct decoder *decoder, const struct record *record)
{
    const dbmend_options *options = decoder->options;

    if (options->on_record && decoder_running(decoder)
        && !options->on_record(options->record_context, &record->about))
        decoder_fail(decoder, DBMEND_STOPPED);
}

struct header_parts {
    const struct summary *summary;
    struct record rest;
};

static void describe_header(const struct record *record, struct emitter *out)
{
    const struct header_parts *parts = record->context;

    emit(out, "format", value_word(parts->summary->format->about.name));
    emit(out, "dialect", value_word(parts->summary->dialect));
    if (parts->rest.describe)
        parts->rest.describe(&parts->rest, out);
}

void decoder_header(struct decoder *decoder, uint64_t length, describe_fn *describe,
                    const void *context)
{
    dbmend_record about = {true, decoder->summary.start, length};
    struct header_parts parts = {&decoder->summary, {about, describe, context}};

    decoder_record(decoder, &(struct record){about, describe_header, &parts});
}

void expect_magic(struct decoder *decoder, uint64_t offset, struct bytes magic)
{
    struct bytes found = window_peek(&decoder->window, offset, magic.size);
    size_t first = 0;
    size_t end = found.size;

    if (decoder->options->on_field)
        decoder_field(decoder, offset, found.size, in_header("magic"),
                      value_run(DBMEND_TEXT, found), NULL);
    while (first < end && found.data[first] == magic.data[first])
        first++;
    while (first < end && found.data[end - 1] == magic.data[end - 1])
        end--;
    if (first == end)
        return;

    struct fault fault = fault_at(FILE_BAD_MAGIC, offset + first, end - first, in_header("magic"));

    decoder_report(decoder, comparing(fault, hex(magic.data[first], 2), hex(found.data[first], 2)));
}

bool take_header(struct decoder *decoder, size_t size, struct bytes *header)
{
    uint64_t start = decoder->summary.start;

    *header = window_peek(&decoder->window, start, size);
    if (header->size < size)
        decoder_report(decoder,
                       comparing(fault_at(FILE_HEADER_CUT, start, header->size, in_header(NULL)),
                                 number(size), number(header->size)));
    return header->size == size;
}

uint64_t header_number(struct decoder *decoder, uint64_t base, size_t at, size_t width,
                       const char *field)
{
    uint64_t value = load_uint(window_peek(&decoder->window, base + at, width));

    decoder_field(decoder, base + at, width, in_header(field), value_natural(value), NULL);
    return value;
}
