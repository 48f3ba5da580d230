#include "tests/support/draft.h"
#include "tests/support/series.h"

enum {
    MOST_ELEMENTS = 4
};

static struct bytes roll_value(struct dice *dice, unsigned type)
{
    static const uint8_t sizes[] = {0, 0, 1, 2, 4, 8, 1, 0, 8, 16, 4, 8};

    if (type == NDB_UTF8)
        return with_nul(roll_word(dice));
    if (type == NDB_MULTIBYTE)
        return roll_bytes(dice, below(dice, 48));
    if (type == NDB_BOOL)
        return little(below(dice, 2), 1);
    return roll_number(dice, sizes[type]);
}

/* `head` bytes of identifier and lengths, and perhaps a string's NUL at the end. */
static void mark_value(struct draft *draft, unsigned type, struct span span, size_t head)
{
    mark_structure(draft, span.start, head);
    if (type == NDB_UTF8)
        mark_structure(draft, span.end - 1, 1);
}

static void put_array(struct draft *draft, unsigned type, const char *name,
                      const struct bytes *values, size_t count)
{
    size_t start = draft->file.size;

    mark_structure(draft, start + 9 + strlen(name), 1);
    pile_put(&draft->file, ndb_array(name, count, NOTHING));
    mark_structure(draft, start, 9);
    for (size_t i = 0; i < count; i++) {
        size_t at = draft->file.size;

        pile_put(&draft->file, ndb_element(type, values[i]));
        mark_value(draft, type, (struct span){at, draft->file.size}, 5);
    }
    mark_record(draft, start, draft->file.size - start);
}

static void put_entry(struct draft *draft, unsigned type, const char *name, struct bytes value)
{
    size_t at = put_record(draft, ndb_entry(type, name, value));

    mark_structure(draft, at + 9 + strlen(name), 1);
    mark_value(draft, type, (struct span){at, draft->file.size}, 9);
}

static void put_entries(struct draft *draft, size_t records)
{
    struct dice *dice = draft->dice;

    pile_put(&draft->file, zeros(16));
    for (size_t i = 0; i < records; i++) {
        unsigned type = one_in(dice, 4) ? NDB_UTF8 : (unsigned)between(dice, 1, NDB_MULTIBYTE);
        const char *name = formatted("%s%zu", roll_word(dice), i);

        if (one_in(dice, 6)) {
            struct bytes values[MOST_ELEMENTS];
            size_t count = below(dice, MOST_ELEMENTS + 1);

            for (size_t j = 0; j < count; j++)
                values[j] = roll_value(dice, type);
            put_array(draft, type, name, values, count);
        } else {
            put_entry(draft, type, name, roll_value(dice, type));
        }
    }
}

/* Fills in the header, for which the draft has left room, and ends the file. */
static void seal(struct draft *draft, bool has_leftovers)
{
    struct draft older = {.dice = draft->dice};
    struct bytes file = ndb_file(after(pile_bytes(&draft->file), 16));

    mark_structure(draft, 0, 16);
    mark_structure(draft, file.size - 9, 9);
    draft->file = (struct pile){0};
    pile_put(&draft->file, file);
    if (has_leftovers) {
        put_entries(&older, between(draft->dice, 1, 4));
        pile_put(&older.file, zeros(9));
        pile_put(&draft->file, after(pile_bytes(&older.file), between(draft->dice, 16, 28)));
    }
    draft->specimen.header_size = 16;
    draft->specimen.data_end = file.size;
    draft->specimen.ending_size = 9;
}

static void write_nabladb(struct draft *draft, size_t variant, size_t records)
{
    put_entries(draft, records);
    seal(draft, variant == 1);
}

/* The same few settings for one port after another. */
static void write_lifelike_nabladb(struct draft *draft, size_t records)
{
    static const struct {
        const char *name;
        unsigned type;
        struct column column;
        size_t elements;
    } settings[] = {
        {"Driver", NDB_UTF8, {LEVEL, AS_TEXT, 0}, 0},
        {"Seen", NDB_TIMESTAMP, {CLOCK, AS_INTEGER, 8}, 0},
        {"Serial", NDB_DWORD, {COUNTER, AS_INTEGER, 4}, 0},
        {"Load", NDB_FLOAT, {WAVE, AS_FLOAT, 4}, 0},
        {"Up", NDB_BOOL, {FLAG, AS_INTEGER, 1}, 0},
        {"Queues", NDB_WORD, {GRADUAL, AS_INTEGER, 2}, MOST_ELEMENTS},
    };
    struct series series[COUNT_OF(settings)];

    for (size_t i = 0; i < COUNT_OF(settings); i++)
        series[i] = start_series(settings[i].column, draft->dice);
    pile_put(&draft->file, zeros(16));
    for (size_t i = 0; i < records; i++) {
        size_t which = i % COUNT_OF(settings);
        const char *name = formatted("Port%zu%s", i / COUNT_OF(settings), settings[which].name);
        struct bytes values[MOST_ELEMENTS];

        for (size_t j = 0; j == 0 || j < settings[which].elements; j++)
            values[j] = next_bytes(&series[which], draft->dice);
        if (settings[which].elements)
            put_array(draft, settings[which].type, name, values, settings[which].elements);
        else
            put_entry(draft, settings[which].type, name, values[0]);
    }
    seal(draft, one_in(draft->dice, 3));
}

/* Without and with the end of an older, longer version behind it. */
const struct generator nabladb_generator = {"nabladb", "a.ndb", 2, write_nabladb,
                                            write_lifelike_nabladb};
