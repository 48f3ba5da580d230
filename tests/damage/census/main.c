/* The census: what check, repair and carve say of thousands of seeded damaged files, added up and
 * held against a file. The other tests hold that nothing wrong is trusted. This one shows when a
 * change makes repair doubt more, say something else, or read more. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/damage/census/mishaps.h"
#include "tests/damage/census/series.h"

enum {
    FILES_PER_KIND = 32,
    RECORDS = 16,
    USAGE_ERROR = 2
};

static const char preface[] =
    "# Written by tests/damage/census. Lines that differ only in their numbers are added up, "
    "offsets\n"
    "# too. The \"at\" of an outcome adds the numbers of the records that are not intact.\n";

struct expected {
    const char *path;
    FILE *file;
    bool is_rewritten;
    size_t line;
};

/* Ends the program at the first line that differs. */
static void expect(struct expected *expected, const char *text)
{
    char line[1024];

    if (expected->is_rewritten) {
        fputs(text, expected->file);
        return;
    }
    for (size_t size; *text; text += size) {
        size = strcspn(text, "\n") + 1;
        expected->line++;
        if (!fgets(line, sizeof line, expected->file))
            strcpy(line, "\n");
        if (strlen(line) != size || memcmp(line, text, size) != 0) {
            printf("%s:%zu:\n-%s+%.*sIf that is right, run: UPDATE=1 ctest -R census\n",
                   expected->path, expected->line, line, (int)size, text);
            exit(EXIT_FAILURE);
        }
    }
}

static void expect_section(struct expected *expected, const char *name, struct sums *sums)
{
    struct pile text = {0};

    pile_say(&text, "", formatted("\n%s\n", name));
    sums_move_to(sums, &text);
    expect(expected, pile_text(&text));
    scrap_release(0);
}

/* Each file has dice of its own, so that a change to one leaves the others as they are. */
static struct dice dice_for(enum family family, const char *series, size_t file)
{
    return (struct dice){.state = mix(mix_bytes(family, from_text(series)), file)};
}

static void count_series(struct census *census, const struct census_series *series)
{
    for (size_t i = 0; i < series->files; i++) {
        struct dice dice = dice_for(census->family, series->name, i);
        struct specimen specimen = roll_specimen(census->family, series->most_records, &dice);

        series->observe_one(census, &specimen, &dice);
        scrap_release(0);
    }
}

static void count_kind(struct census *census, const struct damage_kind *kind)
{
    for (size_t i = 0; i < FILES_PER_KIND; i++) {
        struct dice dice = dice_for(census->family, kind->name, i);
        struct trial trial = make_trial(census->family, kind, i, RECORDS);

        if (trial.wreck.is_case)
            observe_trial(census, trial, &dice);
        scrap_release(0);
    }
}

static void take_census(enum family family, struct expected *expected)
{
    struct census census = {.family = family};
    const struct census_series *series;
    const struct damage_kind *kind;

    expect(expected, preface);
    for (size_t i = 0; (series = census_series_at(i)); i++) {
        count_series(&census, series);
        expect_section(expected, series->name, &census.outcomes);
    }
    for (size_t i = 0; (kind = damage_kind_at(i)); i++)
        if (applies_to(kind, family) && !kind->is_large) {
            count_kind(&census, kind);
            expect_section(expected, kind->name, &census.outcomes);
        }
    expect_section(expected, "All findings", &census.findings);
    expect_section(expected, "All fixes", &census.fixes);
    expect_section(expected, "The fields and values of some files; integers modulo 1000",
                   &census.fields);
    expect(expected, "\nThe end\n");
}

int main(int argc, char **argv)
{
    const char *update = getenv("UPDATE");
    enum family family = CDB;

    while (argc == 3 && family < FAMILIES && strcmp(argv[1], family_name(family)) != 0)
        family++;
    if (argc != 3 || family == FAMILIES) {
        fputs("Usage: [UPDATE=1] census FORMAT EXPECTED_FILE\n", stderr);
        return USAGE_ERROR;
    }

    struct expected expected = {.path = argv[2], .is_rewritten = update && *update};

    expected.file = fopen(expected.path, expected.is_rewritten ? "w" : "r");
    if (expected.file)
        take_census(family, &expected);
    if (!expected.file || fclose(expected.file) != 0) {
        perror(expected.path);
        return USAGE_ERROR;
    }
    return EXIT_SUCCESS;
}
