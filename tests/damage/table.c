#include "tests/damage/table.h"

#include <stdio.h>

/* Rounded down, so that 100% means all. */
static const char *share(size_t part, size_t whole)
{
    if (!whole)
        return "";

    unsigned hundredths = (unsigned)(UINT64_C(10000) * part / whole);

    return part == whole ? "100%" : formatted("%u.%02u%%", hundredths / 100, hundredths % 100);
}

void print_full_head(void)
{
    puts("| Format | Damage | Files | Spared records | Came back | Unmarked | Overclaimed | Broken "
         "| Doubted (median) | Repaired, of restorable |");
    puts("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
}

void print_full_row(const char *format, const char *damage, struct cell cell)
{
    struct score score = cell.score;

    printf("| %s | %s | %zu | %zu | %s | %zu | %zu | %zu | %zu | %s |\n", format, damage,
           score.cases, score.spared, share(score.back, score.spared), score.unmarked,
           score.overclaimed, score.broken, cell.median_doubted,
           share(score.restored, score.restorable));
    fflush(stdout);
}

void print_compact_head(void)
{
    printf("| Damage |");
    for (enum family family = CDB; family < FAMILIES; family++)
        printf(" %s |", family_name(family));
    printf("\n|---|");
    for (enum family family = CDB; family < FAMILIES; family++)
        printf("--:|");
    putchar('\n');
}

void print_compact_row(const char *damage, const struct cell cells[FAMILIES])
{
    printf("| %s |", damage);
    for (enum family family = CDB; family < FAMILIES; family++)
        printf(" %s |", share(cells[family].score.back, cells[family].score.spared));
    putchar('\n');
    fflush(stdout);
}

void print_summary(struct score total, size_t highest_median)
{
    printf("\n%zu files: %zu of %zu spared records came back. %zu unmarked, %zu overclaimed, %zu "
           "broken.\nRight records called doubtful: a median of at most %zu a file in each cell.\n",
           total.cases, total.back, total.spared, total.unmarked, total.overclaimed, total.broken,
           highest_median);
    if (total.restorable)
        printf("Verdict \"repaired\": %s of %zu restorable files.\n",
               share(total.restored, total.restorable), total.restorable);
}
