#include "core/detect.h"

#include "core/foreign.h"
#include "core/stream/probe.h"

enum {
    /* A magic, and the header behind it. */
    GLANCE = 96,
    /* A record may start with a few zeros. */
    ZEROS_KEPT = 16,
    /* Less than this is found in other binary files by chance. */
    TELLING_RECORDS = 2,
    TELLING_BYTES = 32
};

static bool is_allowed(const struct decoder *decoder, const struct format *format)
{
    return !decoder->options->format || decoder->options->format == format;
}

static const struct format *hinted_format(const struct decoder *decoder)
{
    return decoder->options->format ? decoder->options->format : decoder->options->named_format;
}

static bool match_magic(struct decoder *decoder, struct bytes head, enum likeness least)
{
    const struct format *format;

    for (size_t i = 0; (format = format_at(i)) != NULL; i++)
        if (is_allowed(decoder, format) && is_like(format, head, least)) {
            decoder->summary.format = format;
            return true;
        }
    return false;
}

static bool match_records(struct decoder *decoder, struct prober *prober, uint64_t offset)
{
    const struct format *format;

    for (size_t i = 0; (format = format_at(i)) != NULL; i++) {
        prober->syntax = format->syntax;
        if (!format->syntax || !is_allowed(decoder, format)
            || !format->syntax->may_start(window_peek(&decoder->window, offset, START_GLANCE)))
            continue;

        struct chain chain = best_chain(prober, offset, NULL, NULL);

        if ((chain.records >= TELLING_RECORDS && chain.end - offset >= TELLING_BYTES)
            || is_long_chain(&chain) || (chain.records && format == hinted_format(decoder))) {
            decoder->summary.format = format;
            decoder->summary.headless = true;
            return true;
        }
    }
    return false;
}

static void report_leading_bytes(struct decoder *decoder, uint64_t start, bool is_mark)
{
    struct fault fault = fault_at(FILE_LEADING_BYTES, 0, start, outside_records("file"));

    if (is_mark)
        fault.found = words("a UTF-8 byte-order mark");
    decoder->summary.start = start;
    decoder_report(decoder, fault);
}

/* Whichever comes first decides: records ahead of a magic mean that their own header is lost. */
static bool look_further(struct decoder *decoder, uint64_t from, bool has_mark)
{
    struct prober prober = {.decoder = decoder};
    bool magic_only = decoder->options->known_only && !hinted_format(decoder);
    uint64_t end = from + (magic_only ? ZEROS_KEPT : decoder->options->detection_reach);

    for (uint64_t at = from; at < end; at++) {
        struct bytes head = window_peek(&decoder->window, at, GLANCE);
        bool after_mark = has_mark && at == 3;

        if (!head.size)
            break;
        if (match_magic(decoder, head, after_mark ? NEAR_MISS : MAGIC_AND_HEADER)) {
            if (after_mark && !decoder->options->format)
                decoder->replacement_at = find_replacement(
                    window_peek(&decoder->window, 0, decoder->options->detection_reach));
            report_leading_bytes(decoder, at, after_mark);
            return true;
        }
        if (!magic_only && match_records(decoder, &prober, at))
            return true;
    }
    return false;
}

static void detect_without_magic(struct decoder *decoder, struct bytes head)
{
    const dbmend_options *options = decoder->options;
    struct fault why = fault_at(FILE_UNKNOWN_FORMAT, 0, min_u64(head.size, 8), in_header("magic"));
    bool has_mark = starts_with(head, (struct bytes){(const uint8_t *)"\xef\xbb\xbf", 3});
    struct fault container;

    if (is_container(head, &container)) {
        why = container;
    } else if (match_magic(decoder, head, NEAR_MISS)) {
        return;
    } else {
        (void)is_stand_in(head, &why);

        bool is_long_run = head.size > ZEROS_KEPT && all_zero(slice(head, 0, GLANCE));
        uint64_t zeros =
            is_long_run ? window_skip_zeros(&decoder->window, 0, GLANCE) : leading_zeros(head);

        if (!window_peek(&decoder->window, zeros, 1).size)
            why = fault_at(zeros ? FILE_ALL_ZEROS : FILE_EMPTY, 0, zeros, outside_records("file"));
        else if (look_further(decoder, zeros - min_u64(zeros, ZEROS_KEPT / 2), has_mark))
            return;
    }
    if (why.code == FILE_UNKNOWN_FORMAT && hinted_format(decoder)) {
        decoder->summary.format = hinted_format(decoder);
        decoder->summary.headless = true;
    } else if (options->known_only && !hinted_format(decoder)) {
        decoder->summary.report.skipped = true;
    } else {
        decoder_abandon(decoder, why);
    }
}

void detect(struct decoder *decoder)
{
    struct bytes head = window_peek(&decoder->window, 0, decoder->options->detection_reach);
    struct fault spaces;

    if (!match_magic(decoder, head, MAGIC_ONLY))
        detect_without_magic(decoder, head);
    else if (decoder->options->format)
        return;
    else if (has_spaces_for_zeros(head, &spaces))
        decoder_abandon(decoder, spaces);
    else
        decoder->replacement_at = find_replacement(head);
}
