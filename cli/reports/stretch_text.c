#include "cli/reports/stretch_text.h"

#include <inttypes.h>

#include "cli/text/value.h"

enum {
    DAY_LENGTH = sizeof "2023-11-15 " - 1
};

struct writer {
    struct output *out;
    escape_fn *escape;
    const struct assessment *assessment;
    const struct schema *schema;
};

static void print_name(const struct writer *writer, const struct short_name *name)
{
    size_t size = name->size;

    /* The cut must not fall inside a character. */
    if (size > LONGEST_SHOWN_NAME)
        for (size = LONGEST_SHOWN_NAME - 1; size && (name->text[size] & 0xC0) == 0x80;)
            size--;
    output_char(writer->out, '"');
    writer->escape(writer->out, name->text, size);
    output_text(writer->out, size < name->size ? "...\"" : "\"");
}

/* A table's record goes by its index, and any other by its position. */
static void print_record(const struct writer *writer, uint64_t position,
                         const struct short_name *name)
{
    output_u64(writer->out, (uint64_t)writer->assessment->header.min_index + position);
    if (name->size) {
        output_char(writer->out, ' ');
        print_name(writer, name);
    }
}

static void print_times(const struct writer *writer, const struct stretch *run)
{
    const struct header *header = &writer->assessment->header;
    dbmend_value first = time_of_index(header, header->min_index + (int64_t)run->start);
    dbmend_value last = time_of_index(header, header->min_index + (int64_t)run->end - 1);
    char from[NUMBER_ROOM];
    char to[NUMBER_ROOM];

    if (!write_time(from, &first) || !write_time(to, &last))
        return;
    output_format(writer->out, ", %s", from);
    if (run->records > 1)
        output_format(writer->out, " to %s",
                      to + (strncmp(from, to, DAY_LENGTH) == 0 ? DAY_LENGTH : 0));
    output_text(writer->out, " UTC");
}

static void print_run(const struct writer *writer, const struct stretch *run)
{
    if (run->places > 1)
        output_format(writer->out, "%" PRIu64 " of ", run->records);
    output_format(writer->out, "%s ",
                  run->records > 1 ? writer->schema->plural : writer->schema->noun);
    print_record(writer, run->start, &run->first);
    if (run->records > 1) {
        output_text(writer->out, run->end - run->start == 2 ? " and " : " to ");
        print_record(writer, run->end - 1, &run->last);
    }
    print_times(writer, run);
}

/* Records that were overwritten cannot be counted, so "at least 1" may be far too few. */
static bool has_room_for_more(const struct writer *writer, const struct stretch *gap)
{
    return room_in_bytes(writer->assessment->outcome, gap->bytes) >= (double)gap->records + 1.5;
}

static void print_missing(const struct writer *writer, const struct stretch *gap)
{
    const struct schema *schema = writer->schema;

    if (gap->first_lost.size)
        print_name(writer, &gap->first_lost);
    if (gap->first_lost.size && gap->records > 1)
        output_format(writer->out, " and at least %" PRIu64 " more", gap->records - 1);
    else if (gap->first_lost.size && has_room_for_more(writer, gap))
        output_text(writer->out, " and probably more");
    else if (!gap->first_lost.size && gap->records)
        output_format(writer->out, "at least %" PRIu64 " %s", gap->records,
                      gap->records > 1 ? schema->plural : schema->noun);
    else if (!gap->first_lost.size)
        output_text(writer->out, "whatever stood");
    if (gap->places > 1)
        output_format(writer->out, " in %" PRIu64 " places", gap->places);
}

static void print_gap(const struct writer *writer, const struct stretch *gap)
{
    bool has_before = gap->start > 0;
    bool has_after = gap->end < writer->assessment->records;

    print_missing(writer, gap);
    if (has_before && has_after)
        output_format(writer->out, " between %s ", writer->schema->plural);
    else if (has_before || has_after)
        output_format(writer->out, " %s %s ", has_before ? "after" : "before",
                      writer->schema->noun);
    if (has_before)
        print_record(writer, gap->start - 1, &gap->first);
    output_text(writer->out, has_before && has_after ? " and " : "");
    if (has_after)
        print_record(writer, gap->end, &gap->last);
    if (!gap->bytes)
        return;
    output_text(writer->out, " (");
    output_count(writer->out, gap->bytes, "byte");
    if (has_room_for_more(writer, gap))
        output_format(writer->out, ", room for about %.0f",
                      room_in_bytes(writer->assessment->outcome, gap->bytes));
    output_char(writer->out, ')');
}

void print_stretch(struct output *out, escape_fn *escape, const struct assessment *assessment,
                   dbmend_state state, const struct stretch *stretch)
{
    const struct writer writer = {out, escape, assessment, assessment->header.schema};

    if (state == DBMEND_LOST && assessment->has_gaps)
        print_gap(&writer, stretch);
    else
        print_run(&writer, stretch);
}
