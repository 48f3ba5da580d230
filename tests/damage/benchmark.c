/* How much repair brings back, for each format and kind of damage, as a Markdown table. */
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/rules.h"
#include "tests/support/score.h"

enum {
    MOST_RECORDS = 200,
    /* Some damage does not apply to a specimen, or leaves a valid file. */
    TRIES_PER_CASE = 20,
    SEEDS_PER_RUN = 1000000,
    USAGE_ERROR = 2
};

static const char usage[] =
    "Usage: damage_benchmark [--seed N] [--cases N] [--only TEXT] [--keep DIR]\n"
    "  --seed N     another set of files and damage; 1 unless given\n"
    "  --cases N    damaged files for each format and kind of damage; 200 unless given\n"
    "  --only TEXT  the rows whose name, such as \"cdb-noise\", contains TEXT\n"
    "  --keep DIR   saves each case that falls short in this existing folder, and lists it\n"
    "Exits 1 if a repair broke a rule, such as that its result passes check.\n";

struct request {
    uint64_t seed;
    uint64_t cases;
    const char *only;
    const char *keep;
};

static void save(const char *path, struct bytes content)
{
    FILE *file = fopen(path, "wb");

    if (!file || fwrite(content.data, 1, content.size, file) != content.size || fclose(file)) {
        perror(path);
        exit(USAGE_ERROR);
    }
}

static void keep(const char *folder, const struct trial *trial, struct score score)
{
    const char *stem = formatted("%s/%s", folder, trial->name);
    const char *extension = strrchr(trial->job.file_name, '.');
    struct repaired repaired = run_repair(trial->job);

    save(formatted("%s%s", stem, extension), trial->wreck.file);
    save(formatted("%s.original%s", stem, extension), trial->specimen.file);
    if (trial->job.reference.data)
        save(formatted("%s.reference%s", stem, extension), trial->job.reference);
    fprintf(stderr, "%s: %zu of %zu back, %zu invented, %zu overclaimed; %.200s %s\n", trial->name,
            score.back, score.spared, score.invented, score.overclaimed, repaired.plan,
            broken_rule(&repaired));
}

static struct score measure(const struct request *request, enum family family,
                            const struct damage_kind *kind)
{
    struct score total = {0};

    for (uint64_t i = 0; i < TRIES_PER_CASE * request->cases && total.cases < request->cases; i++) {
        struct trial trial =
            make_trial(family, kind, request->seed * SEEDS_PER_RUN + i, MOST_RECORDS);
        struct score score = score_trial(&trial);

        if (request->keep && !is_flawless(score))
            keep(request->keep, &trial, score);
        add_score(&total, score);
        scrap_release(0);
    }
    return total;
}

static void print_row(const char *format, const char *damage, struct score score)
{
    /* Rounded down, so that 100.00% means every record. */
    uint64_t share = score.spared ? UINT64_C(10000) * score.back / score.spared : 10000;

    printf("| %s | %s | %zu | %zu | %u.%02u%% | %zu | %zu |\n", format, damage, score.cases,
           score.spared, (unsigned)(share / 100), (unsigned)(share % 100), score.invented,
           score.overclaimed);
}

static struct score print_table(const struct request *request)
{
    struct score total = {0};

    puts("| Format | Damage | Files | Spared records | Came back | Invented | Overclaimed |");
    puts("|---|---|--:|--:|--:|--:|--:|");
    for (enum family family = CDB; family < FAMILIES; family++)
        for (size_t i = 0; damage_kind_at(i); i++) {
            const struct damage_kind *kind = damage_kind_at(i);

            if (!applies_to(kind, family)
                || !strstr(formatted("%s-%s", family_name(family), kind->name), request->only))
                continue;

            struct score score = measure(request, family, kind);

            print_row(family_name(family), kind->name, score);
            add_score(&total, score);
        }
    print_row("all", "all", total);
    return total;
}

static bool parse_number(const char *text, uint64_t *number)
{
    char *end;

    errno = 0;
    *number = strtoull(text, &end, 10);
    return *text >= '0' && *text <= '9' && !*end && !errno;
}

static bool parse_request(int argc, char **argv, struct request *request)
{
    static const struct option options[] = {{"seed", required_argument, NULL, 's'},
                                            {"cases", required_argument, NULL, 'c'},
                                            {"only", required_argument, NULL, 'o'},
                                            {"keep", required_argument, NULL, 'k'},
                                            {0}};

    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (option == 'o')
            request->only = optarg;
        else if (option == 'k')
            request->keep = optarg;
        else if (option == '?'
                 || !parse_number(optarg, option == 's' ? &request->seed : &request->cases))
            return false;
    }
    return optind == argc;
}

int main(int argc, char **argv)
{
    struct request request = {.seed = 1, .cases = 200, .only = ""};

    if (!parse_request(argc, argv, &request)) {
        fputs(usage, stderr);
        return USAGE_ERROR;
    }

    struct score total = print_table(&request);

    if (!total.cases) {
        fputs("damage_benchmark: --only and --cases leave nothing to measure\n", stderr);
        return USAGE_ERROR;
    }
    if (total.broken)
        fprintf(stderr, "damage_benchmark: %zu repairs broke a rule; --keep lists them\n",
                total.broken);
    return total.broken ? EXIT_FAILURE : EXIT_SUCCESS;
}
