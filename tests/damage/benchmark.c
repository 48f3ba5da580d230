/* Measures how much repair brings back, and how truly it reports, for each format and kind of
 * damage. */
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/damage/keep.h"
#include "tests/damage/table.h"

enum {
    RECORDS = 200,
    /* Some damage does not apply to a specimen, or leaves a valid file. */
    TRIES_PER_CASE = 20,
    SEEDS_PER_RUN = 1000000,
    LEAST_BACK_PER_THOUSAND = 999,
    USAGE_ERROR = 2
};

static const char usage[] =
    "Usage: damage_benchmark [OPTION]...\n"
    "  --seed N         another set of files and damage; 1 unless given\n"
    "  --cases N        damaged files for each format and kind of damage; 200 unless given\n"
    "  --large-cases N  the same for tables of a million slots; 3 unless given\n"
    "  --only TEXT      the cells whose name, such as \"cdb-noise\", contains TEXT\n"
    "  --keep DIR       saves each case that falls short in this existing folder, and lists it:\n"
    "                   what is wrong | accidents, as OFFSET-REMOVED+INSERTED in the original |\n"
    "                   the original | the fixes | the states\n"
    "  --compact        a row for each kind of damage, and a column for each format\n"
    "Exits 1 if in any cell less than 99.9% of the spared records came back, a wrong record was\n"
    "not called doubtful, a wrong result was called repaired, or a repair broke a rule.\n";

struct request {
    uint64_t seed;
    uint64_t cases;
    uint64_t large_cases;
    const char *only;
    const char *keep;
    bool is_compact;
};

struct totals {
    struct score score;
    size_t highest_median;
    size_t cells_below_floors;
};

static struct score measure_case(const struct request *request, const struct trial *trial)
{
    struct repaired repaired = run_repair(trial->job);
    struct score score = score_repair(trial, &repaired);
    const char *complaint = request->keep ? shortfall(score, &repaired) : "";

    if (*complaint && !keep_case(request->keep, trial, &repaired, complaint))
        exit(USAGE_ERROR);
    return score;
}

static int ascending(const void *left, const void *right)
{
    const size_t *a = left;
    const size_t *b = right;

    return (*a > *b) - (*a < *b);
}

static struct cell measure_cell(const struct request *request, enum family family,
                                const struct damage_kind *kind)
{
    size_t cases = (size_t)(kind->is_large ? request->large_cases : request->cases);
    size_t *doubted = scrap((cases + 1) * sizeof *doubted);
    size_t mark = scrap_mark();
    struct score total = {0};

    for (size_t i = 0; i < TRIES_PER_CASE * cases && total.cases < cases; i++) {
        struct trial trial = make_trial(family, kind, request->seed * SEEDS_PER_RUN + i, RECORDS);

        if (trial.wreck.is_case) {
            struct score score = measure_case(request, &trial);

            doubted[total.cases] = score.doubted;
            add_score(&total, score);
        }
        scrap_release(mark);
    }
    qsort(doubted, total.cases, sizeof *doubted, ascending);
    return (struct cell){total, doubted[total.cases / 2]};
}

static bool reaches_floors(struct score score)
{
    return UINT64_C(1000) * score.back >= (uint64_t)LEAST_BACK_PER_THOUSAND * score.spared
           && !score.unmarked && !score.overclaimed && !score.broken;
}

static void measure_kind(const struct request *request, const struct damage_kind *kind,
                         struct totals *totals)
{
    struct cell cells[FAMILIES] = {0};
    size_t cases_before = totals->score.cases;

    for (enum family family = CDB; family < FAMILIES; family++) {
        if (!applies_to(kind, family)
            || !strstr(formatted("%s-%s", family_name(family), kind->name), request->only))
            continue;

        struct cell cell = cells[family] = measure_cell(request, family, kind);

        if (!request->is_compact && cell.score.cases)
            print_full_row(family_name(family), kind->name, cell);
        add_score(&totals->score, cell.score);
        totals->highest_median = (size_t)max_u64(totals->highest_median, cell.median_doubted);
        totals->cells_below_floors += !reaches_floors(cell.score);
    }
    if (request->is_compact && totals->score.cases > cases_before)
        print_compact_row(kind->name, cells);
}

static bool parse_number(const char *text, uint64_t *number)
{
    char *end;

    errno = 0;
    *number = strtoull(text, &end, 10);
    return *text >= '0' && *text <= '9' && !*end && !errno;
}

static bool parse_option(int option, const char *value, struct request *request)
{
    switch (option) {
    case 's':
        return parse_number(value, &request->seed);
    case 'c':
        return parse_number(value, &request->cases) && request->cases < SEEDS_PER_RUN;
    case 'l':
        return parse_number(value, &request->large_cases) && request->large_cases < SEEDS_PER_RUN;
    case 'o':
        request->only = value;
        return true;
    case 'k':
        request->keep = value;
        return true;
    case 'm':
        request->is_compact = true;
        return true;
    default:
        return false;
    }
}

static bool parse_request(int argc, char **argv, struct request *request)
{
    static const struct option options[] = {{"seed", required_argument, NULL, 's'},
                                            {"cases", required_argument, NULL, 'c'},
                                            {"large-cases", required_argument, NULL, 'l'},
                                            {"only", required_argument, NULL, 'o'},
                                            {"keep", required_argument, NULL, 'k'},
                                            {"compact", no_argument, NULL, 'm'},
                                            {0}};

    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;)
        if (!parse_option(option, optarg, request))
            return false;
    return optind == argc;
}

int main(int argc, char **argv)
{
    struct request request = {.seed = 1, .cases = 200, .large_cases = 3, .only = ""};
    struct totals totals = {0};

    if (!parse_request(argc, argv, &request)) {
        fputs(usage, stderr);
        return USAGE_ERROR;
    }
    if (request.is_compact)
        print_compact_head();
    else
        print_full_head();
    for (size_t i = 0; damage_kind_at(i); i++)
        measure_kind(&request, damage_kind_at(i), &totals);
    if (!totals.score.cases) {
        fputs("damage_benchmark: --only and --cases leave nothing to measure\n", stderr);
        return USAGE_ERROR;
    }
    print_summary(totals.score, totals.highest_median);
    if (totals.cells_below_floors)
        fprintf(stderr, "damage_benchmark: %zu cells are below a floor; --keep lists the cases\n",
                totals.cells_below_floors);
    return totals.cells_below_floors ? EXIT_FAILURE : EXIT_SUCCESS;
}
