#include "tests/support/draft.h"

enum {
    /* 3 versions, 3 widths, and 2 ways to count a row's size. */
    DIALECTS = 18,
    JOINED = DIALECTS,
    APPENDED,
    VARIANTS,
    MOST_FIELDS = 5,
    BOOL = 2,
    CSTR = 14,
    RAWB = 15,
    PAIR = 16
};

struct spelling {
    size_t version;
    size_t unit;
    bool is_uncounted;
};

static struct bytes roll_scalar(struct dice *dice, size_t version, size_t mark)
{
    static const uint8_t oldest_sizes[] = {0, 0, 1, 0, 4};
    static const uint8_t sizes[] = {0, 0, 1, 1, 2, 4, 8, 1, 2, 4, 8, 4, 8, 8};
    struct bytes value;

    if (mark == BOOL) {
        value = little(roll_below(dice, 2), 1);
    } else if (mark == CSTR) {
        value = with_nul(roll_word(dice));
    } else if (mark == RAWB) {
        value = roll_bytes(dice, roll_below(dice, 10));
        value = JOIN(little(value.size, 4), value);
    } else {
        value = roll_number(dice, version ? sizes[mark] : oldest_sizes[mark]);
    }
    return JOIN(little(mark, 1), value);
}

static struct bytes roll_field(struct dice *dice, size_t version)
{
    static const uint8_t last_marks[] = {4, 12, PAIR};
    size_t mark = roll_between(dice, 1, last_marks[version]);

    if (mark != PAIR)
        return roll_scalar(dice, version, mark);

    struct bytes first = roll_scalar(dice, version, roll_between(dice, 1, RAWB));
    struct bytes second = roll_scalar(dice, version, roll_between(dice, 1, RAWB));

    return JOIN(little(PAIR, 1), first, second);
}

static void put_row(struct draft *draft, struct spelling spelling)
{
    size_t unit = spelling.unit;
    size_t count = roll_between(draft->dice, 1, MOST_FIELDS);
    struct bytes fields[MOST_FIELDS];

    for (size_t i = 0; i < count; i++)
        fields[i] = roll_field(draft->dice, spelling.version);

    struct bytes row = dr4_row(unit, fields, count);
    bool is_shuffled = count > 2 && one_in(draft->dice, 16);

    if (is_shuffled)
        row = overwritten(row, 3 * unit,
                          JOIN(slice(row, 4 * unit, unit), slice(row, 3 * unit, unit)));

    size_t at = put_record(draft, spelling.is_uncounted ? dr4_uncounted(row, unit) : row);

    /* Where the offsets have no order, a wrong one that repeats another cannot be told from it. */
    mark_structure(draft, at, (is_shuffled ? 3 : 2 + count) * unit);
    mark_structure(draft, at + row.size - 1, 1);
}

static void put_document(struct draft *draft, size_t dialect, size_t records)
{
    struct spelling spelling = {dialect % 3, 4U >> dialect / 3 % 3, dialect >= 9};
    struct bytes versions[] = {DR4_OLDEST, DR4_MIDDLE, DR4_NEWEST};
    unsigned sizer = spelling.unit == 4 && one_in(draft->dice, 2) ? 0 : 8 * (unsigned)spelling.unit;

    mark_structure(draft, draft->file.size, 7);
    pile_put(&draft->file, dr4_head(versions[spelling.version], sizer));
    for (size_t i = 0; i < records; i++)
        put_row(draft, spelling);
    put_structure(draft, DR4_END);
    draft->specimen.header_size = 8;
    draft->specimen.ending_size = 4;
}

static void put_runs(struct draft *draft, size_t records)
{
    for (size_t i = 0; i < records; i++) {
        if (i == 0 || one_in(draft->dice, 8))
            put_structure(draft, BYTES("S^y"));
        put_row(draft, (struct spelling){.unit = 4});
    }
    draft->specimen.header_size = 3;
}

static void write_dr4(struct draft *draft, size_t variant, size_t records)
{
    if (variant == APPENDED)
        put_runs(draft, records);
    else if (variant == JOINED)
        for (int i = 0; i < 3; i++)
            put_document(draft, roll_below(draft->dice, DIALECTS), records / 3 + 1);
    else
        put_document(draft, variant, records);
}

const struct generator dr4_generator = {"dr4", VARIANTS, write_dr4};
