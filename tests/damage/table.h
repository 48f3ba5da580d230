/* The benchmark's figures as Markdown. */
#ifndef TESTS_DAMAGE_TABLE_H
#define TESTS_DAMAGE_TABLE_H

#include "tests/support/score.h"

/* One kind of damage in one format. */
struct cell {
    struct score score;
    size_t median_doubted;
};

/* The full table has a row for each cell. */
void print_full_head(void);
void print_full_row(const char *format, const char *damage, struct cell cell);

/* The compact one has a row for each kind, with the share that came back in each format. */
void print_compact_head(void);
void print_compact_row(const char *damage, const struct cell cells[FAMILIES]);

void print_summary(struct score total, size_t highest_median);

#endif
