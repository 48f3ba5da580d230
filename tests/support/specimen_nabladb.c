#include "tests/support/draft.h"

static struct bytes roll_value(struct dice *dice, unsigned type)
{
    static const uint8_t sizes[] = {0, 0, 1, 2, 4, 8, 1, 0, 8, 16, 4, 8};

    if (type == NDB_UTF8)
        return with_nul(roll_word(dice));
    if (type == NDB_MULTIBYTE)
        return roll_bytes(dice, roll_below(dice, 48));
    if (type == NDB_BOOL)
        return little(roll_below(dice, 2), 1);
    return roll_number(dice, sizes[type]);
}

/* `head` bytes of identifier and lengths, and perhaps a string's NUL at the end. */
static void mark_value(struct draft *draft, unsigned type, struct span span, size_t head)
{
    mark_structure(draft, span.start, head);
    if (type == NDB_UTF8)
        mark_structure(draft, span.end - 1, 1);
}

static void put_array(struct draft *draft, unsigned type, const char *name)
{
    size_t start = draft->file.size;
    size_t count = roll_below(draft->dice, 5);

    pile_put(&draft->file, ndb_array(name, count, NOTHING));
    mark_structure(draft, start, 9);
    for (size_t i = 0; i < count; i++) {
        size_t at = draft->file.size;

        pile_put(&draft->file, ndb_element(type, roll_value(draft->dice, type)));
        mark_value(draft, type, (struct span){at, draft->file.size}, 5);
    }
    mark_record(draft, start, draft->file.size - start);
}

static void put_entries(struct draft *draft, size_t records)
{
    struct dice *dice = draft->dice;

    pile_put(&draft->file, zeros(16));
    for (size_t i = 0; i < records; i++) {
        unsigned type = one_in(dice, 4) ? NDB_UTF8 : (unsigned)roll_between(dice, 1, NDB_MULTIBYTE);
        const char *name = formatted("%s%zu", roll_word(dice), i);

        mark_structure(draft, draft->file.size + 9 + strlen(name), 1);
        if (one_in(dice, 6)) {
            put_array(draft, type, name);
        } else {
            size_t at = put_record(draft, ndb_entry(type, name, roll_value(dice, type)));

            mark_value(draft, type, (struct span){at, draft->file.size}, 9);
        }
    }
}

static void write_nabladb(struct draft *draft, size_t variant, size_t records)
{
    struct draft older = {.dice = draft->dice};

    put_entries(draft, records);

    struct bytes file = ndb_file(after(pile_bytes(&draft->file), 16));

    mark_structure(draft, 0, 16);
    mark_structure(draft, file.size - 9, 9);
    draft->file = (struct pile){0};
    pile_put(&draft->file, file);
    if (variant == 1) {
        put_entries(&older, roll_between(draft->dice, 1, 4));
        pile_put(&older.file, zeros(9));
        pile_put(&draft->file, after(pile_bytes(&older.file), roll_between(draft->dice, 16, 28)));
    }
    draft->specimen.header_size = 16;
    draft->specimen.data_end = file.size;
    draft->specimen.ending_size = 9;
}

/* Without and with the end of an older, longer version behind it. */
const struct generator nabladb_generator = {"nabladb", 2, write_nabladb};
