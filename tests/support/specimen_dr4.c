#include "tests/support/draft.h"
#include "tests/support/series.h"

enum {
    /* 3 versions, 3 widths, and 2 ways to count a row's size. */
    DIALECTS = 18,
    JOINED = DIALECTS,
    APPENDED,
    VARIANTS,
    MOST_FIELDS = 5,
    NONE = 1,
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

/* The fields of every row of a lifelike document. A mark of 0 ends them early. */
struct schema {
    size_t version;
    struct {
        unsigned mark;
        struct column column;
    } fields[MOST_FIELDS];
};

struct lifelike_rows {
    const struct schema *schema;
    struct series series[MOST_FIELDS];
};

static struct bytes roll_scalar(struct dice *dice, size_t version, size_t mark)
{
    static const uint8_t oldest_sizes[] = {0, 0, 1, 0, 4};
    static const uint8_t sizes[] = {0, 0, 1, 1, 2, 4, 8, 1, 2, 4, 8, 4, 8, 8};
    struct bytes value;

    if (mark == BOOL) {
        value = little(below(dice, 2), 1);
    } else if (mark == CSTR) {
        value = with_nul(roll_word(dice));
    } else if (mark == RAWB) {
        value = roll_bytes(dice, below(dice, 10));
        value = JOIN(little(value.size, 4), value);
    } else {
        value = roll_number(dice, version ? sizes[mark] : oldest_sizes[mark]);
    }
    return JOIN(little(mark, 1), value);
}

static struct bytes roll_field(struct dice *dice, size_t version)
{
    static const uint8_t last_marks[] = {4, 12, PAIR};
    size_t mark = between(dice, 1, last_marks[version]);

    if (mark != PAIR)
        return roll_scalar(dice, version, mark);

    struct bytes first = roll_scalar(dice, version, between(dice, 1, RAWB));
    struct bytes second = roll_scalar(dice, version, between(dice, 1, RAWB));

    return JOIN(little(PAIR, 1), first, second);
}

static size_t roll_fields(struct dice *dice, size_t version, struct bytes *fields)
{
    size_t count = between(dice, 1, MOST_FIELDS);

    for (size_t i = 0; i < count; i++)
        fields[i] = roll_field(dice, version);
    return count;
}

static size_t next_fields(struct dice *dice, struct lifelike_rows *rows, struct bytes *fields)
{
    size_t count = 0;

    for (; count < MOST_FIELDS && rows->schema->fields[count].mark; count++) {
        struct bytes value = next_bytes(&rows->series[count], dice);
        bool is_missing = count && one_in(dice, 200);

        fields[count] =
            is_missing ? little(NONE, 1) : JOIN(little(rows->schema->fields[count].mark, 1), value);
    }
    return count;
}

/* Here and below, rows are random where `rows` is NULL. */
static void put_row(struct draft *draft, struct spelling spelling, struct lifelike_rows *rows)
{
    size_t unit = spelling.unit;
    struct bytes fields[MOST_FIELDS];
    size_t count = rows ? next_fields(draft->dice, rows, fields)
                        : roll_fields(draft->dice, spelling.version, fields);
    struct bytes row = dr4_row(unit, fields, count);
    bool is_shuffled = !rows && count > 2 && one_in(draft->dice, 16);

    if (is_shuffled)
        row = overwritten(row, 3 * unit,
                          JOIN(slice(row, 4 * unit, unit), slice(row, 3 * unit, unit)));

    size_t at = put_record(draft, spelling.is_uncounted ? dr4_uncounted(row, unit) : row);

    /* Where the offsets have no order, a wrong one that repeats another cannot be told from it. */
    mark_structure(draft, at, (is_shuffled ? 3 : 2 + count) * unit);
    mark_structure(draft, at + row.size - 1, 1);
}

static void put_document(struct draft *draft, size_t dialect, size_t records,
                         struct lifelike_rows *rows)
{
    struct spelling spelling = {dialect % 3, 4U >> dialect / 3 % 3, dialect >= 9};
    struct bytes versions[] = {DR4_OLDEST, DR4_MIDDLE, DR4_NEWEST};
    unsigned sizer = spelling.unit == 4 && one_in(draft->dice, 2) ? 0 : 8 * (unsigned)spelling.unit;

    mark_structure(draft, draft->file.size, 7);
    pile_put(&draft->file, dr4_head(versions[spelling.version], sizer));
    for (size_t i = 0; i < records; i++)
        put_row(draft, spelling, rows);
    put_structure(draft, DR4_END);
    draft->specimen.header_size = 8;
    draft->specimen.ending_size = 4;
}

static void put_runs(struct draft *draft, size_t records, struct lifelike_rows *rows)
{
    for (size_t i = 0; i < records; i++) {
        if (i == 0 || one_in(draft->dice, rows ? 100 : 8))
            put_structure(draft, BYTES("S^y"));
        put_row(draft, (struct spelling){.unit = 4}, rows);
    }
    draft->specimen.header_size = 3;
}

static void write_dr4(struct draft *draft, size_t variant, size_t records)
{
    if (variant == APPENDED)
        put_runs(draft, records, NULL);
    else if (variant == JOINED)
        for (int i = 0; i < 3; i++)
            put_document(draft, below(draft->dice, DIALECTS), records / 3 + 1, NULL);
    else
        put_document(draft, variant, records, NULL);
}

static void write_lifelike_dr4(struct draft *draft, size_t records)
{
    static const struct schema schemas[] = {
        {0,
         {{4, {CLOCK, AS_INTEGER, 4}}, {4, {WAVE, AS_INTEGER, 4}}, {BOOL, {FLAG, AS_INTEGER, 1}}}},
        {1,
         {{5, {COUNTER, AS_INTEGER, 4}},
          {11, {WAVE, AS_FLOAT, 4}},
          {12, {GRADUAL, AS_FLOAT, 8}},
          {3, {LEVEL, AS_INTEGER, 1}}}},
        /* Nothing in these rows rises, so that many are really equal to the one before. */
        {1,
         {{4, {LEVEL, AS_INTEGER, 2}},
          {8, {GRADUAL, AS_INTEGER, 2}},
          {BOOL, {FLAG, AS_INTEGER, 1}}}},
        {2,
         {{13, {CLOCK, AS_INTEGER, 8}},
          {CSTR, {GRADUAL, AS_TEXT, 0}},
          {6, {COUNTER, AS_INTEGER, 8}},
          {11, {WAVE, AS_FLOAT, 4}},
          {BOOL, {FLAG, AS_INTEGER, 1}}}},
        {2, {{5, {COUNTER, AS_INTEGER, 4}}, {CSTR, {LEVEL, AS_TEXT, 0}}}},
    };
    struct dice *dice = draft->dice;
    struct lifelike_rows rows = {.schema = &schemas[below(dice, COUNT_OF(schemas))]};
    size_t version = rows.schema->version;

    for (size_t i = 0; i < MOST_FIELDS; i++)
        rows.series[i] = start_series(rows.schema->fields[i].column, dice);
    if (version == 0 && one_in(dice, 3))
        put_runs(draft, records, &rows);
    else
        put_document(draft, 3 * below(dice, DIALECTS / 3) + version, records, &rows);
}

const struct generator dr4_generator = {"dr4", "a.dr4", VARIANTS, write_dr4, write_lifelike_dr4};
