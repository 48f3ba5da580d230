#include <stdlib.h>

#include "tests/support/draft.h"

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

static void write_cdb(struct draft *draft, size_t variant, size_t records)
{
    struct bytes header = variant < 2 ? CDB_CURRENT : CDB_SPECIFIED;
    struct bytes *entries = scrap(records * sizeof *entries);

    for (size_t i = 0; i < records; i++)
        entries[i] = roll_entry(draft->dice, i);
    if (variant == 0)
        qsort(entries, records, sizeof *entries, shortest_first);
    put_structure(draft, with_u32(header, header.size - 4, variant % 2 == 0));
    for (size_t i = 0; i < records; i++)
        put_entry(draft, entries[i]);
    draft->specimen.header_size = header.size;
    draft->specimen.ending_size = 2;
}

/* Both magics, with both versions. */
const struct generator cdb_generator = {"cdb", 4, write_cdb};
