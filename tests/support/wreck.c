#include "tests/support/wreck.h"

#include <stdlib.h>

#include "tests/support/fairness.h"
#include "tests/support/hit.h"

static int by_offset(const void *left, const void *right)
{
    const struct accident *a = left;
    const struct accident *b = right;

    return (a->at > b->at) - (a->at < b->at);
}

static struct bytes with_accidents(struct bytes file, const struct wreck *wreck)
{
    struct bytes parts[2 * MOST_ACCIDENTS + 1];
    size_t count = 0;
    size_t at = 0;

    for (size_t i = 0; i < wreck->accident_count; i++) {
        const struct accident *accident = &wreck->accidents[i];

        parts[count++] = slice(file, at, accident->at - at);
        parts[count++] = accident->insert;
        at = accident->at + accident->remove;
    }
    parts[count++] = after(file, at);
    return joined(parts, count);
}

static void note_effects(const struct specimen *specimen, const struct accident *accident,
                         struct wreck *wreck)
{
    if (accident->harm >= (wreck->accident_count > 1 ? ALTERS : DESTROYS))
        wreck->hits[wreck->hit_count++] = hit_by(specimen, accident);
    if (accident->wipes_header)
        wreck->reference = specimen->sibling;
    if (accident->joins)
        wreck->joined = accident->insert;
    wreck->lost_numbers |= loses_numbers(specimen, accident);
    wreck->is_case |= accident->is_always_seen;
}

void apply_accidents(const struct specimen *specimen, struct wreck *wreck, conversion_fn *convert,
                     struct dice *dice)
{
    qsort(wreck->accidents, wreck->accident_count, sizeof *wreck->accidents, by_offset);
    for (size_t i = 0; i < wreck->accident_count; i++)
        note_effects(specimen, &wreck->accidents[i], wreck);
    wreck->file = wreck->unconverted = with_accidents(specimen->file, wreck);
    if (convert) {
        struct converted converted = convert(wreck->file, dice);

        wreck->file = converted.file;
        wreck->conversion = converted.name;
    }
}

void finish_wreck(const struct specimen *specimen, struct wreck *wreck, conversion_fn *convert,
                  struct dice *dice)
{
    apply_accidents(specimen, wreck, convert, dice);
    wreck->is_case |= has_errors(specimen->family, wreck->file);
}

bool is_spared(const struct wreck *wreck, struct span span)
{
    for (size_t i = 0; i < wreck->hit_count; i++)
        if (wreck->hits[i].start < span.end && span.start < wreck->hits[i].end)
            return false;
    return true;
}

const char *wreck_text(const struct wreck *wreck)
{
    struct pile text = {0};

    for (size_t i = 0; i < wreck->accident_count; i++) {
        const struct accident *accident = &wreck->accidents[i];

        pile_say(&text, ", ",
                 formatted("%s %zu-%zu+%zu", accident->name, accident->at, accident->remove,
                           accident->insert.size));
        if (accident->source.end)
            pile_say(&text, " from ", formatted("%zu", accident->source.start));
    }
    if (wreck->conversion)
        pile_say(&text, ", then ", wreck->conversion);
    return pile_text(&text);
}
