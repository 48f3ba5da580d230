/* Damaged slots become records of nulls, so that the others keep their index and time. */
#include <inttypes.h>

#include "repair/cydb/cydb.h"

static bool is_error_at(struct open_table *open, uint64_t position)
{
    return cydb_state_of(open, position) > SLOT_STRAY
           && cydb_live_between(open, position, position + 1);
}

/* Clears the spare bits in one byte of a bitmap, if the rest of the slot is sound. */
static bool mend_bitmap(struct open_table *open, struct layer *layer, uint64_t position)
{
    const struct table *table = &open->table;
    uint64_t offset = cydb_offset_of(table, position);
    struct bytes slot = cydb_slot_at(&open->window, table, offset);
    struct slot_verdict verdict = cydb_judge_slot(table, slot);

    if (verdict.state != SLOT_SPARE_BIT)
        return false;

    uint8_t spare = slot.data[verdict.at] & cydb_spare_bits(table, verdict.at);
    uint8_t right = slot.data[verdict.at] ^ spare;
    struct fix fix = {.code = CYDB_SPARE_BIT, .confidence = DBMEND_INFERRED, .mended = 1};

    if (cydb_judge_values(table, slot).state != SLOT_SOUND
        || !all_zero(after(slice(slot, 0, table->bitmap_size), verdict.at + 1)))
        return false;
    if (spare & (spare - 1)) {
        fix.confidence = DBMEND_GUESSED;
        fix.caveat = "a value of 0 in it may have been a null";
    }
    fix.offset = offset;
    layer_fix(layer, fix, "cleared the spare bits in the bitmap of slot %" PRIu64, position);
    layer_replace(layer, offset + verdict.at, 1, (struct bytes){&right, 1});
    return true;
}

/* Where the damage that starts with an error at `from` ends. */
static uint64_t damage_end(struct open_table *open, uint64_t from)
{
    uint64_t end = from + 1;
    uint64_t next = end;

    for (; next < open->table.capacity && cydb_state_of(open, next) > SLOT_SOUND; next++)
        if (cydb_state_of(open, next) > SLOT_STRAY)
            end = next + 1;
    /* One stray slot more is noise whose bitmap happens to be valid. Several are a habit. */
    return next == end + 1 ? next : end;
}

void cydb_clear_slots(struct open_table *open, struct layer *layer)
{
    const struct table *table = &open->table;
    const struct summary *found = plan_check(open->plan);
    uint64_t first = found->damage_start - min_u64(found->damage_start, table->header_size);
    char slots[64];

    for (uint64_t from = first / table->record_size;
         from < table->capacity && cydb_offset_of(table, from) < found->damage_end; from++) {
        if (!is_error_at(open, from))
            continue;

        uint64_t to = damage_end(open, from);
        bool follows_damage = from && cydb_state_of(open, from - 1) > SLOT_SOUND;
        bool has_spare_bit = cydb_state_of(open, from) == SLOT_SPARE_BIT;
        struct fix fix = {.code = has_spare_bit ? CYDB_SPARE_BIT : CYDB_BOOL,
                          .confidence = DBMEND_GUESSED,
                          .loses_data = true,
                          .caveat = "the damage may reach into the slots on either side",
                          .offset = cydb_offset_of(table, from),
                          .lost = cydb_live_between(open, from, to),
                          .set_aside = (to - from) * table->record_size};

        if (to > from + 1 || follows_damage || !mend_bitmap(open, layer, from)) {
            layer_fix(layer, fix, "set aside %s, and left nulls", cydb_name_slots(slots, from, to));
            layer_zero(layer, fix.offset, fix.set_aside, fix.set_aside);
        }
        from = to - 1;
    }
}
