#include "core/dr4/row.h"
#include "fuzz/mutator/invent.h"
#include "fuzz/mutator/shaper.h"

enum {
    MOST_FIELDS = 5,
    LONGEST_8_BIT_ROW = 255
};

struct style {
    enum dr4_version version;
    size_t unit;
    bool size_counts_itself;
};

static const struct value_type *invent_mark(struct draft *out, struct dice *dice,
                                            enum dr4_version version, bool in_pair)
{
    for (;;) {
        unsigned mark = (unsigned)between(dice, 1, DR4_LAST_MARK);
        const struct value_type *type = dr4_type(version, mark);

        if (type && !(in_pair && type->shape == SHAPE_PAIR)) {
            draft_append_number(out, 1, mark);
            return type;
        }
    }
}

static void invent_scalar(struct draft *out, struct dice *dice, const struct value_type *type)
{
    size_t start = out->size;

    if (type->shape == SHAPE_BLOB)
        draft_append_number(out, 4, 0);
    invent_value(out, dice, type);
    if (type->shape == SHAPE_BLOB)
        draft_set(out, start, 4, out->size - start - 4);
}

static void invent_field(struct draft *out, struct dice *dice, enum dr4_version version)
{
    const struct value_type *type = invent_mark(out, dice, version, false);

    invent_scalar(out, dice, type);
    for (int half = 0; type->shape == SHAPE_PAIR && half < 2; half++)
        invent_scalar(out, dice, invent_mark(out, dice, version, true));
}

static void invent_row(struct draft *out, struct dice *dice, struct style style)
{
    size_t start = out->size;
    size_t unit = style.unit;

    do {
        size_t length = between(dice, 1, MOST_FIELDS);
        bool is_reversed = dice->wild && one_in(dice, 4);

        draft_open(out, start, SIZE_MAX, (2 + length) * unit);

        size_t body_at = out->size;

        for (size_t i = 0; i < length; i++) {
            size_t rank = is_reversed && i ? length - i : i;

            draft_set(out, start + (2 + rank) * unit, unit, out->size - body_at);
            invent_field(out, dice, style.version);
        }
        draft_append_number(out, 1, 0);
        draft_set(out, start, unit, out->size - start - (style.size_counts_itself ? 0 : unit));
        draft_set(out, start + unit, unit, length);
    } while (unit == 1 && out->size - start > LONGEST_8_BIT_ROW);
}

static void invent_file(struct draft *out, struct dice *dice, size_t records)
{
    struct style style = {.version = (enum dr4_version)below(dice, DR4_VERSIONS)};

    style.unit = (size_t)1 << below(dice, 3);
    style.size_counts_itself = !one_in(dice, 4);
    draft_append(out, DR4_MAGIC);
    draft_append(out, dr4_version_bytes(style.version));
    draft_append_number(out, 2, style.unit == 4 && one_in(dice, 4) ? 0 : 8 * style.unit);
    for (; records; records--)
        invent_row(out, dice, style);
    draft_append_number(out, DR4_TERMINATOR, 0);
}

static struct style style_at(const struct map *map, size_t at)
{
    const struct spot *version = field_before(map, at, "version");
    const struct spot *sizer = field_before(map, at, "sizer");
    uint64_t bits = sizer ? load_uint(bytes_at(map, sizer)) : 0;
    struct style style = {version ? dr4_stated_version(bytes_at(map, version)) : DR4_0_0_0,
                          bits == 8 || bits == 16 ? (size_t)bits / 8 : 4, true};

    if (style.version == DR4_VERSIONS)
        style.version = DR4_0_0_0;
    for (size_t i = 0; i < map->records.count; i++)
        if (map->records.items[i].at == at)
            style.size_counts_itself =
                load_uint(slice(map->file, at, style.unit)) == map->records.items[i].size;
    return style;
}

static void invent_record(struct draft *out, struct dice *dice, const struct map *map, size_t at)
{
    invent_row(out, dice, style_at(map, at));
}

static void field_grew(struct mutation *mutation, const struct spot *field, int64_t growth)
{
    const struct map *map = mutation->map;
    const struct spot *size = field_before(map, field->at, "size");

    if (!size)
        return;

    size_t unit = size->size;
    uint64_t body_at = size->at + (2 + load_uint(slice(map->file, end_of(size), unit))) * unit;

    draft_adjust(&mutation->draft, size->at, unit, growth);
    if (field->kind == DBMEND_BYTES)
        adjust_before(mutation, field, "value_size", growth);
    for (size_t at = size->at + 2 * unit; at < body_at && at < field->at; at += unit)
        if (body_at + load_uint(slice(map->file, at, unit)) > field->at)
            draft_adjust(&mutation->draft, at, unit, growth);
}

/* What one more run of the library's example appender adds. */
static void invent_appended_run(struct draft *out, struct dice *dice)
{
    draft_append(out, DR4_MAGIC);
    for (size_t count = below(dice, 3); count; count--)
        invent_row(out, dice, (struct style){DR4_0_0_0, 4, true});
}

static bool reshape(struct mutation *mutation)
{
    struct draft *file = &mutation->draft;
    struct dice *dice = &mutation->dice;

    if (one_in(dice, 4)) {
        bool starts_afresh = one_in(dice, 2);

        if (starts_afresh)
            file->size = 0;
        invent_appended_run(file, dice);
        return changed(mutation, "%s a run of the appender", starts_afresh ? "left only" : "added");
    }

    size_t gap = one_in(dice, 4) ? between(dice, 1, 8) : 0;

    draft_open(file, file->size, 0, gap);
    invent_file(file, dice, below(dice, 3));
    return changed(mutation, "joined a document behind %zu zeros", gap);
}

const struct shaper dr4_shaper = {
    .invent_file = invent_file,
    .invent_record = invent_record,
    .field_grew = field_grew,
    .reshape = reshape,
};
