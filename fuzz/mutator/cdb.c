#include "core/cdb/layout.h"
#include "fuzz/mutator/invent.h"
#include "fuzz/mutator/shaper.h"

static void invent_package(struct draft *out, struct dice *dice)
{
    invent_text(out, dice, invent_length(dice));
    draft_append_number(out, 1, '\n');
}

static void invent_entry(struct draft *out, struct dice *dice, size_t command_length)
{
    draft_append_number(out, 1, command_length);
    invent_text(out, dice, command_length);
    draft_append_number(out, 4, 0);

    size_t list_at = out->size;

    for (size_t count = one_in(dice, 3) ? between(dice, 2, 4) : 1; count; count--)
        invent_package(out, dice);
    draft_set(out, list_at - 4, 4, out->size - list_at);
    draft_append_number(out, 1, CDB_ETX);
}

static void invent_file(struct draft *out, struct dice *dice, size_t records)
{
    size_t command_length = between(dice, 2, 9);

    draft_append(out, one_in(dice, 3) ? CDB_SHORT_MAGIC : CDB_LONG_MAGIC);
    draft_append_number(out, 4, !one_in(dice, 4));
    for (size_t i = 0; i < records; i++) {
        command_length += one_in(dice, 3) && command_length < CDB_LONGEST_COMMAND;
        invent_entry(out, dice, command_length);
    }
}

/* A command as long as that of the entry which it displaces keeps the order. */
static void invent_record(struct draft *out, struct dice *dice, const struct map *map, size_t at)
{
    size_t length = (size_t)load_uint(slice(map->file, at, 1));

    invent_entry(out, dice, length ? length : invent_length(dice));
}

static void field_grew(struct mutation *mutation, const struct spot *field, int64_t growth)
{
    adjust_before(mutation, field, is_named(field, "command") ? "command_length" : "package_length",
                  growth);
}

static bool is_package(const struct spot *field)
{
    return is_named(field, "package");
}

static bool reshape(struct mutation *mutation)
{
    const struct spot *package = pick_field(mutation, is_package);
    uint8_t room[PIECE];
    struct draft piece = DRAFT_IN(room);

    if (!package)
        return false;

    size_t remove = one_in(&mutation->dice, 2) ? package->size : 0;

    if (!remove)
        invent_package(&piece, &mutation->dice);
    draft_splice(&mutation->draft, package->at, remove, drafted(&piece));
    field_grew(mutation, package, (int64_t)piece.size - (int64_t)remove);
    return changed(mutation, "%s a package at %u", remove ? "removed" : "added", package->at);
}

const struct shaper cdb_shaper = {
    .invent_file = invent_file,
    .invent_record = invent_record,
    .field_grew = field_grew,
    .reshape = reshape,
};
