#include "tests/support/damage.h"

#include "tests/support/literal.h"

enum {
    SECTOR = 512,
    EVERY = (1 << FAMILIES) - 1
};

/* Replaces bytes that nothing else in the file can bring back. */
static void destroy(struct wreck *wreck, size_t at, size_t remove, struct bytes insert)
{
    wreck->file = spliced(wreck->file, at, remove, insert);
    wreck->hits[wreck->hit_count++] = (struct span){at, at + remove};
}

static void destroy_in_place(struct wreck *wreck, size_t at, struct bytes cover)
{
    cover = slice(cover, 0, wreck->file.size - at);
    destroy(wreck, at, cover.size, cover);
}

static size_t in_a_record(const struct specimen *specimen, struct dice *dice)
{
    struct span span = specimen->records[roll_below(dice, specimen->record_count)];

    return roll_between(dice, span.start, span.end - 1);
}

static unsigned roll_bit(struct dice *dice)
{
    return 1U << roll_below(dice, 8);
}

static void change_byte(struct wreck *wreck, size_t at, struct dice *dice)
{
    unsigned bits = one_in(dice, 2) ? roll_bit(dice) : (unsigned)roll_between(dice, 1, 255);

    wreck->file = flipped(wreck->file, at, bits);
}

static void structure_byte(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    change_byte(wreck, specimen->structure[roll_below(dice, specimen->structure_count)], dice);
}

static void any_byte(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    change_byte(wreck, roll_below(dice, specimen->data_end), dice);
}

static void two_bits(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    /* In a larger file, a match of two bits is too likely to be chance. */
    for (int i = 0; i < 2 && specimen->data_end < 1024; i++) {
        size_t at = roll_below(dice, specimen->data_end);

        wreck->file = flipped(wreck->file, at, roll_bit(dice));
    }
}

static void checksum(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    wreck->file = with_u32(specimen->file, 12, one_in(dice, 2) ? 0 : roll(dice));
}

static void ending_cut(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    if (specimen->ending_size)
        wreck->file = cut_to(specimen->file,
                             specimen->data_end - roll_between(dice, 1, specimen->ending_size));
}

static void index_value(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    size_t at = 48 + 4 * roll_below(dice, 6);
    uint64_t any = roll(dice);
    uint64_t values[] = {0, REAL_NONE, any % 300, any};

    for (size_t i = 0; i < specimen->structure_count; i++)
        if (specimen->structure[i] == at)
            wreck->file = with_u32(specimen->file, at, values[roll_below(dice, COUNT_OF(values))]);
}

static void index_behind(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    size_t reached = roll_below(dice, specimen->record_count);
    struct cy_index index = {REAL_NONE, REAL_NONE, REAL_NONE, REAL_NONE, REAL_NONE};

    if (reached)
        index = (struct cy_index){REAL_NONE, 0, 0, (uint32_t)reached - 1, (uint32_t)reached - 1};
    if (all_zero(slice(specimen->file, 56, 8)))
        wreck->file = with_index(specimen->file, index);
}

static void index_wiped(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    struct bytes covers[] = {zeros(24), repeated(BYTES("\xff"), 24), roll_bytes(dice, 24)};

    wreck->file = overwritten(specimen->file, 48, covers[roll_below(dice, COUNT_OF(covers))]);
    wreck->lost_numbers = true;
}

static void crlf(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    (void)dice;
    wreck->file = with_crlf(specimen->file);
}

static void bytes_in_front(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    struct bytes fronts[] = {BYTE_ORDER_MARK, BYTES("\r\n"),
                             BYTES("HTTP/1.1 200 OK\r\nServer: test\r\n\r\n"), zeros(SECTOR),
                             roll_bytes(dice, roll_between(dice, 1, 100))};

    wreck->file = JOIN(fronts[roll_below(dice, COUNT_OF(fronts))], specimen->file);
}

static void bytes_behind(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    struct bytes backs[] = {BYTES("\n"), BYTES("\r\n"), BYTES("\x1a"),
                            zeros(SECTOR - specimen->file.size % SECTOR),
                            roll_bytes(dice, roll_between(dice, 1, 100))};

    wreck->file = JOIN(specimen->file, backs[roll_below(dice, COUNT_OF(backs))]);
}

static void cut(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    size_t at = in_a_record(specimen, dice);

    destroy(wreck, at, specimen->file.size - at, NOTHING);
}

static void tail_zeroed(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    destroy_in_place(wreck, in_a_record(specimen, dice), zeros(specimen->file.size));
}

static void sector_zeroed(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    size_t at = in_a_record(specimen, dice) / SECTOR * SECTOR;

    if (at >= specimen->header_size)
        destroy_in_place(wreck, at, zeros(SECTOR));
}

static void header_lost(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    size_t size = one_in(dice, 2) ? specimen->header_size : SECTOR;

    destroy_in_place(wreck, 0, one_in(dice, 2) ? zeros(size) : roll_bytes(dice, size));
    wreck->reference = specimen->sibling;
    wreck->lost_numbers = true;
}

static void noise_at(struct wreck *wreck, size_t at, struct dice *dice)
{
    destroy_in_place(wreck, at, roll_bytes(dice, roll_between(dice, 4, 64)));
}

static void insert_at(struct wreck *wreck, size_t at, struct dice *dice)
{
    destroy(wreck, at, 0, roll_bytes(dice, roll_between(dice, 1, 16)));
}

static void drop_at(struct wreck *wreck, size_t at, struct dice *dice)
{
    destroy(wreck, at, roll_between(dice, 1, 16), NOTHING);
}

static void noise(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    noise_at(wreck, in_a_record(specimen, dice), dice);
}

static void inserted(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    insert_at(wreck, in_a_record(specimen, dice), dice);
}

static void dropped(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    drop_at(wreck, in_a_record(specimen, dice), dice);
}

/* From the back, so that the offsets in front stay those of the specimen. */
static void several(const struct specimen *specimen, struct dice *dice, struct wreck *wreck)
{
    static void (*const blows[])(struct wreck *, size_t, struct dice *) = {noise_at, insert_at,
                                                                           drop_at};
    size_t places = roll_between(dice, 2, MOST_HITS);
    size_t share = (specimen->data_end - specimen->header_size) / places;

    for (size_t i = places; i > 0 && share > 256; i--) {
        size_t at = specimen->header_size + (i - 1) * share + roll_below(dice, share - 64);

        blows[roll_below(dice, COUNT_OF(blows))](wreck, at, dice);
    }
}

const struct damage_kind *damage_kind_at(size_t index)
{
    static const struct damage_kind kinds[] = {
        {"structure-byte", EVERY, structure_byte},
        {"any-byte", 1 << NABLADB, any_byte},
        {"two-bits", 1 << NABLADB, two_bits},
        {"checksum", 1 << NABLADB, checksum},
        {"ending-cut", EVERY & ~(1 << CYDB), ending_cut},
        {"index-value", 1 << CYDB, index_value},
        {"index-behind", 1 << CYDB, index_behind},
        {"index-wiped", 1 << CYDB, index_wiped},
        {"crlf", EVERY, crlf},
        {"bytes-in-front", EVERY, bytes_in_front},
        {"bytes-behind", EVERY, bytes_behind},
        {"cut", EVERY, cut},
        {"tail-zeroed", EVERY & ~(1 << CYDB), tail_zeroed},
        {"sector-zeroed", EVERY & ~(1 << CYDB), sector_zeroed},
        {"header-lost", EVERY, header_lost},
        {"noise", EVERY, noise},
        {"bytes-inserted", EVERY, inserted},
        {"bytes-dropped", EVERY, dropped},
        {"several-places", EVERY, several},
    };

    return index < COUNT_OF(kinds) ? &kinds[index] : NULL;
}

struct wreck make_wreck(const struct damage_kind *kind, const struct specimen *specimen,
                        struct dice *dice)
{
    struct wreck wreck = {.file = specimen->file};

    if (specimen->record_count)
        kind->apply(specimen, dice, &wreck);
    return wreck;
}
