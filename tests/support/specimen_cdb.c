#include <stdlib.h>

#include "tests/support/draft.h"

enum {
    VARIANTS = 4 /* both magics, with both versions */
};

static int shortest_first(const void *left, const void *right)
{
    const struct bytes *a = left;
    const struct bytes *b = right;

    return a->data[0] != b->data[0] ? a->data[0] - b->data[0]
                                    : memcmp(a->data + 1, b->data + 1, a->data[0]);
}

static struct bytes roll_entry(struct dice *dice, size_t number)
{
    const char *command = formatted("%s%zu", roll_word(dice), number);
    struct pile packages = {0};

    do
        pile_say(&packages, "", formatted("%s\n", roll_word(dice)));
    while (one_in(dice, 4));
    return cdb_entry(command, pile_text(&packages));
}

static void put_entry(struct draft *draft, struct bytes entry)
{
    size_t at = put_record(draft, entry);

    mark_structure(draft, at, 1);
    mark_structure(draft, at + 1 + entry.data[0], 4);
    /* Nothing pins down a newline between two names: it could have been a letter. */
    mark_structure(draft, at + entry.size - 2, 2);
}

static void put_file(struct draft *draft, size_t variant, struct bytes *entries, size_t count)
{
    struct bytes header = variant < 2 ? CDB_CURRENT : CDB_SPECIFIED;

    if (variant == 0)
        qsort(entries, count, sizeof *entries, shortest_first);
    put_structure(draft, with_u32(header, header.size - 4, variant % 2 == 0));
    for (size_t i = 0; i < count; i++)
        put_entry(draft, entries[i]);
    draft->specimen.header_size = header.size;
    draft->specimen.ending_size = 2;
}

static void write_cdb(struct draft *draft, size_t variant, size_t records)
{
    struct bytes *entries = scrap(records * sizeof *entries);

    for (size_t i = 0; i < records; i++)
        entries[i] = roll_entry(draft->dice, i);
    put_file(draft, variant, entries, records);
}

/* No two numbers give the same name. */
static const char *package_name(size_t number)
{
    static const char *const syllables[] = {"ba",  "cor", "di",  "fen", "gli", "hu",  "jas", "ko",
                                            "lum", "mi",  "net", "pro", "ra",  "sql", "tex", "vi"};
    struct pile name = {0};

    for (; number; number /= COUNT_OF(syllables))
        pile_say(&name, "", syllables[number % COUNT_OF(syllables)]);
    return pile_text(&name);
}

/* A distribution: each package has a few commands named after it, and some have a second build. */
static void write_lifelike_cdb(struct draft *draft, size_t records)
{
    static const char *const endings[] = {"",      "d",       "ctl",      "-config",
                                          "-dump", "2html",   "-server",  "_test",
                                          ".sh",   "-import", "-migrate", "-keygen"};
    static const char *const builds[] = {"git", "legacy", "nox", "static"};
    struct dice *dice = draft->dice;
    struct bytes *entries = scrap(records * sizeof *entries);
    size_t number = 16;

    for (size_t count = 0; count < records;) {
        number += between(dice, 1, 40);

        const char *name = package_name(number);
        const char *build = builds[below(dice, COUNT_OF(builds))];
        const char *packages =
            one_in(dice, 6) ? formatted("%s\n%s-%s\n", name, name, build) : formatted("%s\n", name);

        for (size_t i = 0; i < COUNT_OF(endings) && count < records; i += between(dice, 1, 8))
            entries[count++] = cdb_entry(formatted("%s%s", name, endings[i]), packages);
    }
    put_file(draft, one_in(dice, 4) ? below(dice, VARIANTS) : 0, entries, records);
}

const struct generator cdb_generator = {"cdb", "a.cdb", VARIANTS, write_cdb, write_lifelike_cdb};
