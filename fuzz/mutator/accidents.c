#include "fuzz/mutator/accidents.h"

enum {
    SECTOR = 512
};

static bool blame(struct mutation *mutation, struct hit *hit, size_t at, size_t count,
                  const char *what)
{
    *hit = (struct hit){at, at + count};
    return changed(mutation, "%s %zu byte%s at %zu", what, count, count == 1 ? "" : "s", at);
}

static bool change_byte(struct mutation *mutation, struct hit *hit, size_t at)
{
    struct dice *dice = &mutation->dice;
    size_t change = one_in(dice, 2) ? (size_t)1 << below(dice, 8) : between(dice, 1, 255);

    mutation->draft.data[at] ^= (uint8_t)change;
    return blame(mutation, hit, at, 1, "changed");
}

static bool flip_two_bits(struct mutation *mutation, struct hit *hit)
{
    size_t second = below(&mutation->dice, mutation->draft.size);
    size_t first = below(&mutation->dice, second);

    mutation->draft.data[first] ^= (uint8_t)(1U << below(&mutation->dice, 8));
    mutation->draft.data[second] ^= (uint8_t)(1U << below(&mutation->dice, 8));
    *hit = (struct hit){first, second + 1};
    return changed(mutation, "flipped a bit at %zu and one at %zu", first, second);
}

static bool is_checksum_or_index(const struct spot *field)
{
    return is_named(field, "crc") || strstr(field->name, "_index")
           || strstr(field->name, "_position");
}

/* Zeros, ones or noise. */
static bool wipe(struct mutation *mutation, struct hit *hit, size_t at, size_t count)
{
    if (one_in(&mutation->dice, 3))
        draft_noise(&mutation->draft, at, count, count, &mutation->dice);
    else
        memset(mutation->draft.data + at, one_in(&mutation->dice, 2) ? 0 : 0xFF, count);
    return blame(mutation, hit, at, count, "wiped");
}

static bool wipe_index(struct mutation *mutation, struct hit *hit)
{
    const struct map *map = mutation->map;
    const struct spot *first = field_before(map, map->header_end, "first_index");
    const struct spot *last = field_before(map, map->header_end, "max_position");

    return first && last && wipe(mutation, hit, first->at, end_of(last) - first->at);
}

static bool convert_line_ends(struct mutation *mutation)
{
    struct bytes file = mutation->map->file;

    mutation->draft.size = 0;
    for (size_t i = 0; i < file.size; i++) {
        if (file.data[i] == '\n')
            draft_append_number(&mutation->draft, 1, '\r');
        draft_append_number(&mutation->draft, 1, file.data[i]);
    }
    return changed(mutation, "turned LF into CRLF");
}

static bool put_in_front(struct mutation *mutation)
{
    if (one_in(&mutation->dice, 2))
        draft_splice(&mutation->draft, 0, 0, (struct bytes){(const uint8_t *)"\xef\xbb\xbf", 3});
    else
        draft_noise(&mutation->draft, 0, 0, between(&mutation->dice, 8, 40), &mutation->dice);
    return changed(mutation, "put %zu bytes in front",
                   mutation->draft.size - mutation->map->file.size);
}

static bool append_junk(struct mutation *mutation)
{
    static const char *const endings[] = {"\n", "\r\n", "\x1a"};
    struct draft *file = &mutation->draft;
    struct dice *dice = &mutation->dice;

    if (one_in(dice, 2))
        draft_append_text(file, PICK(dice, endings));
    else if (one_in(dice, 2))
        draft_open(file, file->size, 0, SECTOR - file->size % SECTOR);
    else
        draft_noise(file, file->size, 0, 40, dice);
    return changed(mutation, "appended %zu bytes", file->size - mutation->map->file.size);
}

static bool overwrite(struct mutation *mutation, struct hit *hit, size_t at, size_t count,
                      bool with_noise)
{
    count = slice(mutation->map->file, at, count).size;
    if (with_noise)
        draft_noise(&mutation->draft, at, count, count, &mutation->dice);
    else
        draft_open(&mutation->draft, at, count, count);
    return blame(mutation, hit, at, count, with_noise ? "overwrote" : "zeroed");
}

static bool drop(struct mutation *mutation, struct hit *hit, size_t at, size_t count)
{
    count = slice(mutation->map->file, at, count).size;
    draft_open(&mutation->draft, at, count, 0);
    return blame(mutation, hit, at, count, "dropped");
}

static bool insert(struct mutation *mutation, struct hit *hit, size_t at, size_t count)
{
    draft_noise(&mutation->draft, at, 0, count, &mutation->dice);
    blame(mutation, hit, at, count, "inserted");
    hit->end = at;
    return true;
}

bool befall(struct mutation *mutation, enum accident accident, struct hit *hit)
{
    const struct map *map = mutation->map;
    struct dice *dice = &mutation->dice;
    size_t at = map->header_end + below(dice, after(map->file, map->header_end).size);
    const struct spot *field = NULL;

    *hit = (struct hit){0, 0};
    if (!map->file.size)
        return false;
    switch (accident) {
    case STRUCTURE_BYTE:
        field = pick_field(mutation, is_structure);
        return field && change_byte(mutation, hit, field->at + below(dice, field->size));
    case ANY_BYTE:
        return change_byte(mutation, hit, below(dice, map->file.size));
    case TWO_BITS:
        return flip_two_bits(mutation, hit);
    case HEADER_NUMBER:
        field = pick_field(mutation, is_checksum_or_index);
        return field && wipe(mutation, hit, field->at, field->size);
    case INDEX_WIPED:
        return wipe_index(mutation, hit);
    case LINE_ENDS_CONVERTED:
        return convert_line_ends(mutation);
    case BYTES_IN_FRONT:
        return put_in_front(mutation);
    case JUNK_APPENDED:
        return append_junk(mutation);
    case CUT:
        return drop(mutation, hit, at, SIZE_MAX);
    case TAIL_ZEROED:
        return overwrite(mutation, hit, at, SIZE_MAX, false);
    case STRETCH_ZEROED:
        return overwrite(mutation, hit, at, one_in(dice, 4) ? SECTOR : between(dice, 4, 96), false);
    case NOISE:
        return overwrite(mutation, hit, at, between(dice, 8, 64), true);
    case BYTES_INSERTED:
        return insert(mutation, hit, at, between(dice, 1, 12));
    case BYTES_DROPPED:
        return drop(mutation, hit, at, between(dice, 1, 12));
    default:
        at = map->header_end + below(dice, 12);
        return one_in(dice, 2) ? drop(mutation, hit, 0, at)
                               : overwrite(mutation, hit, 0, at, false);
    }
}
