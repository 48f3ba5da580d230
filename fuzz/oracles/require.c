#include "fuzz/oracles/require.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/format.h"

enum {
    /* Limits so low that small inputs reach them, and that no input takes long. */
    LOW_RECORD_LIMIT = 1 << 10,
    GROWTH_LIMIT = 16 << 10,
    LOW_DETECTION_REACH = 96,
    LOW_ADDRESSABLE = 1 << 10,
    SMALL_INPUT = 128
};

static const char *failure_note;

/* No block outlives its execution. ASan would keep 256 MiB of freed ones, and fault in new pages.
 */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
__attribute__((visibility("default"))) const char *__asan_default_options(void);

const char *__asan_default_options(void)
{
    return "quarantine_size_mb=4:malloc_context_size=4";
}
/* NOLINTEND(bugprone-reserved-identifier) */

void set_failure_note(const char *note)
{
    failure_note = note;
}

void requirement_failed(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: requirement failed: %s", file, line, condition);
    if (failure_note)
        fprintf(stderr, " (%s)", failure_note);
    fputc('\n', stderr);
    abort();
}

const dbmend_format *format_named(const char *name)
{
    size_t i = 0;

    while (dbmend_format_at(i) && strcmp(dbmend_format_at(i)->name, name) != 0)
        i++;
    REQUIRE(dbmend_format_at(i));
    return dbmend_format_at(i);
}

void set_option(dbmend_options *options, dbmend_option option, uint64_t value)
{
    REQUIRE(dbmend_options_set(options, option, value) == DBMEND_OK);
}

/* Left to detection, input without the magic would lead a format's target into the other three. */
static bool has_magic(struct bytes input, const char *name)
{
    size_t i = 0;

    while (strcmp(format_at(i)->about.name, name) != 0)
        i++;
    return format_at(i)->recognise(input) >= NEAR_MISS;
}

struct setup setup_of(const uint8_t *data, size_t size, const char *format)
{
    struct setup setup = {.input = {size ? data : (const uint8_t *)"", size},
                          .options = options_or_defaults(NULL)};
    struct dice *dice = &setup.dice;

    dice->state = mix_bytes(0, setup.input);
    setup.gets_dear_checks = mix(dice->state, 1) % (1 + size / SMALL_INPUT) == 0;
    set_option(&setup.options, DBMEND_OPTION_STRICT, one_in(dice, 4));
    set_option(&setup.options, DBMEND_OPTION_MAX_GROWTH,
               one_in(dice, 32) ? below(dice, 16) : GROWTH_LIMIT);
    if (one_in(dice, size > LOW_RECORD_LIMIT ? 2 : 8))
        set_option(&setup.options, DBMEND_OPTION_MAX_RECORD, LOW_RECORD_LIMIT);
    if (mix(dice->state, 2) % 16 == 0)
        setup.options.addressable = LOW_ADDRESSABLE;
    if (!one_in(dice, 8))
        setup.options.detection_reach = LOW_DETECTION_REACH;
    if (format && (has_magic(setup.input, format) ? one_in(dice, 3) : !one_in(dice, 64)))
        REQUIRE(dbmend_options_set_format(&setup.options, format) == DBMEND_OK);
    else if (format && !one_in(dice, 4))
        dbmend_options_set_file_name(&setup.options, format_named(format)->extension);
    return setup;
}

void use_unread(struct setup *setup)
{
    static dbmend_range ranges[3];
    struct dice *dice = &setup->dice;
    size_t count = between(dice, 1, COUNT_OF(ranges));

    for (size_t i = 0, end = 0; i < count; i++) {
        ranges[i].offset = end + below(dice, setup->input.size / count + 1);
        ranges[i].length = between(dice, 1, one_in(dice, 4) ? 512 : 32);
        end = (size_t)(ranges[i].offset + ranges[i].length);
    }
    REQUIRE(dbmend_options_set_unread(&setup->options, ranges, count) == DBMEND_OK);
}

void use_threads(dbmend_options *options, size_t size)
{
    options->threads = 2;
    options->span_size = size / 4 + 1;
}

uint64_t mix_message(uint64_t hash, const char *text)
{
    struct bytes run = {(const uint8_t *)text, text ? strlen(text) : 0};
    unsigned unprintable = 0;

    for (size_t i = 0; i < run.size; i++)
        unprintable |= (uint8_t)(run.data[i] - ' ') > '~' - ' ';
    REQUIRE(!unprintable);
    return mix_bytes(hash, run);
}
