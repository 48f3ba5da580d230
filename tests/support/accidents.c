#include "tests/support/accidents.h"

enum {
    SECTOR = 512,
    BLOCK = 4096
};

static const struct accident no_place = {0};

static struct accident splice(const char *name, enum harm harm, size_t at, size_t remove,
                              struct bytes insert)
{
    return (struct accident){
        .name = name, .harm = harm, .at = at, .remove = remove, .insert = insert};
}

static struct accident overwrite(const struct specimen *specimen, const char *name, size_t at,
                                 struct bytes cover)
{
    cover = slice(cover, 0, specimen->file.size - at);
    return splice(name, DESTROYS, at, cover.size, cover);
}

static struct accident drop(const struct specimen *specimen, const char *name, size_t at,
                            size_t size)
{
    return splice(name, SLIPS, at, slice(specimen->file, at, size).size, NOTHING);
}

static size_t in_a_record(const struct specimen *specimen, struct dice *dice)
{
    struct span span = specimen->records[below(dice, specimen->record_count)];

    return between(dice, span.start, span.end - 1);
}

static unsigned roll_bit(struct dice *dice)
{
    return 1U << below(dice, 8);
}

struct accident flip(const struct specimen *specimen, size_t at, unsigned bits)
{
    return splice(at < specimen->header_size ? "header-byte" : "byte", ALTERS, at, 1,
                  little(specimen->file.data[at] ^ bits, 1));
}

static struct accident change_byte(const struct specimen *specimen, size_t at, struct dice *dice)
{
    unsigned bits = one_in(dice, 2) ? roll_bit(dice) : (unsigned)between(dice, 1, 255);

    return flip(specimen, at, bits);
}

struct accident structure_byte(const struct specimen *specimen, struct dice *dice)
{
    size_t at = specimen->structure[below(dice, specimen->structure_count)];

    return change_byte(specimen, at, dice);
}

struct accident header_byte(const struct specimen *specimen, struct dice *dice)
{
    size_t at = below(dice, specimen->header_size);

    for (size_t i = 0; i < specimen->structure_count; i++)
        if (specimen->structure[i] == at)
            return change_byte(specimen, at, dice);
    return no_place;
}

struct accident any_byte(const struct specimen *specimen, struct dice *dice)
{
    return change_byte(specimen, below(dice, specimen->data_end), dice);
}

struct accident two_bits(const struct specimen *specimen, struct dice *dice)
{
    /* In a larger file, a match of two bits is too likely to be chance. */
    if (specimen->data_end >= 1024)
        return no_place;

    size_t one = below(dice, specimen->data_end);
    size_t other = below(dice, specimen->data_end);
    size_t at = one < other ? one : other;
    size_t size = one + other - 2 * at + 1;
    struct bytes changed = flipped(slice(specimen->file, at, size), 0, roll_bit(dice));

    return splice("two-bits", ALTERS, at, size, flipped(changed, size - 1, roll_bit(dice)));
}

struct accident checksum_overwritten(const struct specimen *specimen, struct dice *dice)
{
    (void)specimen;
    return splice("checksum", ALTERS, 12, 4, little(one_in(dice, 2) ? 0 : roll(dice), 4));
}

struct accident noise(const struct specimen *specimen, struct dice *dice)
{
    size_t at = in_a_record(specimen, dice);

    return overwrite(specimen, "noise", at, roll_bytes(dice, between(dice, 4, 64)));
}

/* Another program wrote to the wrong file descriptor. */
struct accident text_written(const struct specimen *specimen, struct dice *dice)
{
    size_t at = in_a_record(specimen, dice);
    size_t size = between(dice, 30, 500);
    struct pile text = {0};

    while (text.size < size) {
        const char *unit = roll_word(dice);
        size_t delay = below(dice, 5000);

        pile_say(&text, "", formatted("warning: %s did not answer in %zu ms\n", unit, delay));
    }
    return overwrite(specimen, "text", at, slice(pile_bytes(&text), 0, size));
}

struct accident sector_zeroed(const struct specimen *specimen, struct dice *dice)
{
    size_t at = in_a_record(specimen, dice) / SECTOR * SECTOR;

    return at < specimen->header_size ? no_place : overwrite(specimen, "zeros", at, zeros(SECTOR));
}

struct accident tail_zeroed(const struct specimen *specimen, struct dice *dice)
{
    return overwrite(specimen, "zeros", in_a_record(specimen, dice), zeros(specimen->file.size));
}

struct accident header_lost(const struct specimen *specimen, struct dice *dice)
{
    size_t size = one_in(dice, 2) ? specimen->header_size : SECTOR;
    struct accident accident = overwrite(specimen, "header-lost", 0,
                                         one_in(dice, 2) ? zeros(size) : roll_bytes(dice, size));

    accident.wipes_header = accident.wipes_index = specimen->family == CYDB;
    return accident;
}

struct accident block_misplaced(const struct specimen *specimen, struct dice *dice)
{
    size_t size = one_in(dice, 2) ? SECTOR : BLOCK;
    size_t at = in_a_record(specimen, dice) / size * size;
    size_t from = in_a_record(specimen, dice) / size * size;

    if (at == from || min_u64(at, from) < specimen->header_size || from + size > specimen->data_end)
        return no_place;

    struct accident accident = overwrite(specimen, "block", at, slice(specimen->file, from, size));

    accident.source = (struct span){from, from + size};
    return accident;
}

struct accident bytes_inserted(const struct specimen *specimen, struct dice *dice)
{
    size_t at = in_a_record(specimen, dice);

    return splice("inserted", SLIPS, at, 0, roll_bytes(dice, between(dice, 1, 16)));
}

struct accident bytes_dropped(const struct specimen *specimen, struct dice *dice)
{
    size_t at = in_a_record(specimen, dice);

    return drop(specimen, "dropped", at, between(dice, 1, 16));
}

/* So few records follow that they say little about where they start. */
struct accident dropped_near_end(const struct specimen *specimen, struct dice *dice)
{
    struct span last = last_in_file(specimen);
    size_t reach = (size_t)min_u64(3 * (last.end - last.start), last.end - specimen->header_size);
    size_t at = last.end - between(dice, 1, reach);

    return drop(specimen, "dropped", at, between(dice, 1, 8));
}

struct accident sector_missing(const struct specimen *specimen, struct dice *dice)
{
    size_t at = in_a_record(specimen, dice) / SECTOR * SECTOR;

    return at < specimen->header_size ? no_place : drop(specimen, "sector-missing", at, SECTOR);
}

struct accident cut(const struct specimen *specimen, struct dice *dice)
{
    size_t at = in_a_record(specimen, dice);

    return splice("cut", DESTROYS, at, specimen->file.size - at, NOTHING);
}

struct accident ending_cut(const struct specimen *specimen, struct dice *dice)
{
    if (!specimen->ending_size)
        return no_place;

    size_t at = specimen->data_end - between(dice, 1, specimen->ending_size);

    return splice("cut", ALTERS, at, specimen->file.size - at, NOTHING);
}

struct accident bytes_in_front(const struct specimen *specimen, struct dice *dice)
{
    struct bytes fronts[] = {BYTE_ORDER_MARK, BYTES("\r\n"),
                             BYTES("HTTP/1.1 200 OK\r\nServer: test\r\n\r\n"), zeros(SECTOR),
                             roll_bytes(dice, between(dice, 1, 100))};

    (void)specimen;
    return splice("in-front", ADDS, 0, 0, fronts[below(dice, COUNT_OF(fronts))]);
}

struct accident bytes_behind(const struct specimen *specimen, struct dice *dice)
{
    size_t size = specimen->file.size;
    struct bytes backs[] = {BYTES("\n"), BYTES("\r\n"), BYTES("\x1a"),
                            zeros(SECTOR - size % SECTOR), roll_bytes(dice, between(dice, 1, 100))};

    return splice("behind", ADDS, size, 0, backs[below(dice, COUNT_OF(backs))]);
}

static struct accident repeat(const struct specimen *specimen, const char *name, struct span span)
{
    struct accident accident =
        splice(name, ADDS, span.end, 0, slice(specimen->file, span.start, span.end - span.start));

    accident.source = span;
    return accident;
}

struct accident stretch_repeated(const struct specimen *specimen, struct dice *dice)
{
    size_t end = in_a_record(specimen, dice);
    size_t most = one_in(dice, 2) ? SECTOR : 3 * BLOCK;
    size_t size = between(dice, 64, most);

    if (end < specimen->header_size + size)
        return no_place;
    return repeat(specimen, "repeat", (struct span){end - size, end});
}

struct accident copy_restarted(const struct specimen *specimen, struct dice *dice)
{
    struct accident accident =
        repeat(specimen, "restart", (struct span){0, in_a_record(specimen, dice)});

    accident.at = 0;
    return accident;
}

struct accident databases_joined(const struct specimen *specimen, struct dice *dice)
{
    enum family family = specimen->family;
    size_t records = between(dice, 1, specimen->record_count);
    size_t variant = below(dice, variant_count(family));
    struct specimen second = specimen->is_lifelike ? make_lifelike(family, records, dice)
                                                   : make_specimen(family, variant, records, dice);
    /* One dr4 document may follow another, so it is damage only if the first is left open. */
    size_t remove = family == DR4 ? specimen->ending_size : 0;
    struct accident accident =
        splice("joined", ADDS, specimen->file.size - remove, remove, second.file);

    accident.joins = true;
    return accident;
}
