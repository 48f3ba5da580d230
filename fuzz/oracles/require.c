#include "fuzz/oracles/require.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/format.h"

enum {
    /* Limits so low that small inputs reach them, and that no input takes long. */
    LOW_RECORD_LIMIT = 1 << 10,
    GROWTH_LIMIT = 16 << 10,
    LOW_HORIZON = 96
};

static const char *failure_note;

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

struct trial trial_of(const uint8_t *data, size_t size, const char *format)
{
    struct trial trial = {.input = {size ? data : (const uint8_t *)"", size},
                          .options = options_or_defaults(NULL)};
    struct dice *dice = &trial.dice;

    dice->state = mix_bytes(0, trial.input);
    set_option(&trial.options, DBMEND_OPTION_STRICT, one_in(dice, 4));
    set_option(&trial.options, DBMEND_OPTION_MAX_GROWTH,
               one_in(dice, 32) ? below(dice, 16) : GROWTH_LIMIT);
    if (one_in(dice, size > LOW_RECORD_LIMIT ? 2 : 8))
        set_option(&trial.options, DBMEND_OPTION_MAX_RECORD, LOW_RECORD_LIMIT);
    if (!one_in(dice, 8))
        trial.options.horizon = LOW_HORIZON;
    if (format && (has_magic(trial.input, format) ? one_in(dice, 3) : !one_in(dice, 64)))
        REQUIRE(dbmend_options_set_format(&trial.options, format) == DBMEND_OK);
    else if (format && !one_in(dice, 4))
        dbmend_options_set_file_name(&trial.options, format_named(format)->extension);
    return trial;
}

bool same_bytes(struct bytes a, struct bytes b)
{
    return a.size == b.size && starts_with(a, b);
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
