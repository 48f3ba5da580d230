/* Writes the slots as they are numbered. One that is lost becomes a record of nulls, so that the
 * others keep their index and time. */
#include "repair/cydb/kept_slots.h"

struct writer {
    struct body *body;
    struct open_table *open;
    struct layer *layer;
    struct states *states;
    struct fragments fragments;
    uint64_t size;    /* of a slot */
    uint64_t at;      /* the bytes before this have their states */
    bool is_doubtful; /* the numbers of the slots from there on */
    bool is_past_end;
};

static uint64_t next_position(const struct writer *writer)
{
    return writer->states->last.end;
}

static void add_states(struct writer *writer, dbmend_state state, uint64_t count)
{
    uint64_t room = writer->open->table.capacity - next_position(writer);

    states_append(writer->states,
                  writer->is_doubtful ? (dbmend_state)max_u64(state, DBMEND_DOUBTFUL) : state,
                  min_u64(count, room));
}

static bool may_be_live(const struct writer *writer, uint64_t from, uint64_t to)
{
    const struct open_table *open = writer->open;

    /* The slot behind the last may hold a record that the index had not reached. */
    return from < to
           && (!open->has_ring || cydb_live_between(open, from, to)
               || (ring_may_lag(&open->ring)
                   && from == ring_position(&open->ring, open->ring.count)));
}

/* Everything from `from` on lies behind the last slot. */
static void remove_rest(struct writer *writer, uint64_t from, bool holds_records)
{
    uint64_t size = writer->open->window.size - from;

    layer_fix(writer->layer, (struct fix){.wording = FIX_CYDB_JUNK,
                                          .numbers = {size},
                                          .is_guess = writer->is_doubtful,
                                          .loses_data = holds_records,
                                          .offset = from,
                                          .set_aside = size});
    layer_zero(writer->layer, from, size, 0);
    writer->is_past_end = true;
}

static bool has_records_behind(const struct writer *writer, uint64_t number)
{
    while (++number < writer->body->site_count)
        if (cydb_site(writer->body, number).slots_before)
            return true;
    return false;
}

/* Passes the sound slots up to `end`. */
static void pass_slots(struct writer *writer, uint64_t end, dbmend_state state)
{
    uint64_t count = (end - writer->at) / writer->size;
    uint64_t room = writer->open->table.capacity - next_position(writer);

    if (count > room)
        remove_rest(writer, writer->at + room * writer->size, true);
    add_states(writer, state, count);
    writer->at = end;
}

static void clear_spare_bits(struct writer *writer, struct site site)
{
    const struct table *table = &writer->open->table;
    const struct slot_model *model = &writer->body->model;
    uint64_t position = next_position(writer) + (site.start - writer->at) / writer->size;
    struct bytes slot = cydb_slot_at(writer->open, site.start);

    /* An index that lags may yet be extended over an unused slot. */
    if (slot.size < writer->size
        || (cydb_is_unused(writer->open, (int64_t)position) && !ring_may_lag(&writer->open->ring)))
        return;

    size_t at = cydb_judge_slot(table, slot).at;
    uint8_t spare = slot.data[at] & cydb_spare_bits(table, at);
    uint8_t right = slot.data[at] ^ spare;
    /* With several bits changed, those of the fields may be among them. */
    bool is_guess = (spare & (spare - 1)) || lead_of_spare_bit(model, table, slot, at) < CLEAR_LEAD;
    bool may_reach_back = is_guess && !has_telling_padding(model, table) && site.start > writer->at;

    layer_fix(writer->layer, (struct fix){.wording = FIX_CYDB_SPARE_BITS,
                                          .numbers = {position},
                                          .is_guess = is_guess,
                                          .offset = site.start});
    layer_replace(writer->layer, site.start + at, 1, (struct bytes){&right, 1});
    pass_slots(writer, site.start - (may_reach_back ? writer->size : 0), DBMEND_INTACT);
    pass_slots(writer, site.end, is_guess ? DBMEND_DOUBTFUL : DBMEND_MENDED);
}

/* What a site comes to: the bytes from `keep_end` to `keep_start` give way to `zeros`. The two
 * offsets cross where some bytes are read as part of two slots. */
struct filling {
    uint64_t keep_end;
    uint64_t keep_start;
    uint64_t zeros;
    uint64_t position; /* of the first slot that is not kept from the front */
    uint64_t nulls;
    uint64_t padding;    /* of the last kept slot, with which the zeros start */
    uint64_t last_zeros; /* the bytes before `keep_start` that are known to be zeros */
};

static enum code cause_of_loss(struct writer *writer, struct site site)
{
    struct open_table *open = writer->open;
    enum slot_state state = cydb_judge_slot(&open->table, cydb_slot_at(open, site.start)).state;
    struct stretch hole = plan_hole_ahead(open->plan, site.start);

    if (writer->fragments.is_unread)
        return FILE_UNREAD;
    if (hole.start < site.end && !open->plan->unread_count)
        return FILE_REPEAT;
    return state == SLOT_BAD_BOOL    ? CYDB_BOOL
           : state == SLOT_SPARE_BIT ? CYDB_SPARE_BIT
                                     : CYDB_STRAY_BYTES;
}

static struct fix word_fix_in_place(struct writer *writer, struct site site,
                                    const struct filling *filling, struct fix fix)
{
    if (!filling->nulls) {
        fix.wording = FIX_CYDB_KEPT;
        fix.numbers[0] = filling->position - (filling->position > 0);
        return fix;
    }
    if (!fix.loses_data)
        return (struct fix){.wording = FIX_CYDB_UNUSED,
                            .numbers = {filling->position},
                            .offset = fix.offset,
                            .set_aside = fix.set_aside};
    fix.wording = FIX_CYDB_NULLS;
    fix.numbers[0] = max_u64(
        fix.lost, filling->nulls - min_u64(filling->nulls, filling->last_zeros / writer->size));
    fix.cause = cause_of_loss(writer, site);
    return fix;
}

static struct fix fix_for(struct writer *writer, const struct surroundings *around,
                          const struct filling *filling, int64_t slip)
{
    uint64_t removed = filling->keep_start - min_u64(filling->keep_start, filling->keep_end);
    uint64_t end = filling->position + filling->nulls;
    uint64_t zeros = cydb_zeros_at(&writer->open->window, filling->keep_end, filling->keep_start);
    struct fix fix = {
        .wording = slip > 0 ? FIX_CYDB_INSERTED : FIX_CYDB_DROPPED,
        .numbers = {(uint64_t)(slip < 0 ? -slip : slip), filling->position},
        .offset = filling->keep_end,
        .lost = cydb_live_between(writer->open, filling->position, end),
        .set_aside = zeros == removed
                         ? (uint64_t)dearer(slip, 0)
                         : removed - filling->last_zeros - min_u64(zeros, filling->padding),
    };
    bool nulls_data = zeros < min_u64(removed, filling->nulls * writer->size);

    fix.loses_data =
        fix.lost
        || (nulls_data && may_be_live(writer, filling->position + (zeros / writer->size), end));
    if (has_lost_header(writer->body) && !around->number) {
        fix.wording = filling->nulls ? FIX_CYDB_FIRST_SLOTS : FIX_CYDB_OLD_HEADER;
        fix.numbers[0] = removed;
        fix.numbers[1] = filling->nulls;
        fix.set_aside = zeros == removed ? 0 : fix.set_aside;
    } else if (!slip) {
        return word_fix_in_place(writer, around->site, filling, fix);
    } else if (around->is_last) {
        fix.wording = slip > 0 ? FIX_CYDB_JUNK : FIX_CYDB_FILL;
        fix.ends_early = slip < 0;
    }
    return fix;
}

static void write_filling(struct writer *writer, struct filling filling)
{
    if (filling.keep_end > filling.keep_start) {
        layer_copy(writer->layer, filling.keep_start, filling.keep_start,
                   filling.keep_end - filling.keep_start, filling.zeros);
        return;
    }

    /* Zeros that are there already make no edit. */
    uint64_t same = min_u64(
        filling.zeros, cydb_zeros_at(&writer->open->window, filling.keep_end, filling.keep_start));

    uint64_t remove = filling.keep_start - filling.keep_end - same;
    uint64_t same_behind = min_u64(min_u64(remove, filling.zeros - same), filling.last_zeros);

    layer_zero(writer->layer, filling.keep_end + same, remove - same_behind,
               filling.zeros - same - same_behind);
}

/* A wipe may have begun in the record in front of it, and left that well-formed. */
static bool ends_in_zero(struct writer *writer, uint64_t slot_end)
{
    return all_zero(cydb_bytes_at(&writer->open->window,
                                  slot_end - writer->size + writer->body->model.values_end - 1, 1));
}

static struct filling filling_for(const struct writer *writer, const struct kept_slots *of,
                                  int64_t slots)
{
    const struct fragments *fragments = &writer->fragments;
    const struct slot_model *model = &writer->body->model;
    struct site site = fragments->around.site;
    uint64_t end = site.end + fragments->context[BACK] * writer->size;
    uint64_t padding = of->kept[FRONT] && !model->is_untidy ? writer->size - model->values_end : 0;
    struct filling filling = {.keep_end = writer->at + of->kept[FRONT] * writer->size - padding,
                              .keep_start = end - of->kept[BACK] * writer->size,
                              .padding = padding,
                              .position = next_position(writer) + of->kept[FRONT],
                              .nulls = (uint64_t)slots + fragments->context[FRONT]
                                       + fragments->context[BACK] - of->kept[FRONT]
                                       - of->kept[BACK]};

    filling.zeros = padding + filling.nulls * writer->size;
    if (filling.keep_end > end) {
        filling.zeros += filling.keep_end - end;
        filling.keep_end = end;
    }
    if (filling.keep_start == site.end)
        filling.last_zeros =
            min_u64(site.zeros, filling.keep_start - min_u64(filling.keep_start, filling.keep_end));
    return filling;
}

static void fill_site(struct writer *writer, struct surroundings around, int64_t slots,
                      bool is_doubtful)
{
    struct fragments *fragments = &writer->fragments;
    int64_t slip = (int64_t)(around.site.end - around.site.start) - slots * (int64_t)writer->size;

    around.slots_taken =
        around.slots_before
        - min_u64(around.slots_before, (around.site.start - writer->at) / writer->size);
    fragments_load(fragments, around);
    pass_slots(writer, around.site.start - fragments->context[FRONT] * writer->size, DBMEND_INTACT);

    struct kept_slots of =
        choose_kept_slots(fragments, next_position(writer) + fragments->context[FRONT], slots);
    struct filling filling = filling_for(writer, &of, slots);
    struct fix fix = fix_for(writer, &around, &filling, slip);
    uint64_t in_site = of.empty ? of.kept[BACK] - of.empty - fragments->context[BACK] : 0;
    uint64_t empty_from = filling.position + filling.nulls + in_site;

    fix.lost += cydb_live_between(writer->open, empty_from, empty_from + of.empty);
    fix.loses_data |= fix.lost > 0;
    if (fix.lost && of.kept[FRONT] && of.trusted[FRONT] == of.kept[FRONT]
        && around.site.kind == SITE_ZEROS && around.site.end > around.site.start
        && ends_in_zero(writer, writer->at + of.kept[FRONT] * writer->size))
        of.trusted[FRONT]--;
    /* Bytes that are read as part of two slots belong to only one; and another slip than this may
     * have begun in the slot in front. */
    if ((filling.keep_end > filling.keep_start || (slip && is_doubtful && !around.is_last))
        && of.kept[FRONT])
        of.trusted[FRONT] = min_u64(of.trusted[FRONT], of.kept[FRONT] - 1);
    fix.is_guess =
        is_doubtful || (writer->is_doubtful && slip)
        || may_be_live(writer, next_position(writer) + of.trusted[FRONT], filling.position)
        || of.trusted[BACK] < of.kept[BACK];
    if (slip || fix.loses_data || fix.set_aside || fix.is_guess) {
        layer_fix(writer->layer, fix);
        write_filling(writer, filling);
    }
    add_states(writer, DBMEND_INTACT, of.trusted[FRONT]);
    add_states(writer, DBMEND_DOUBTFUL, of.kept[FRONT] - of.trusted[FRONT]);
    add_states(writer, DBMEND_LOST, filling.nulls);
    writer->is_doubtful = is_doubtful;
    add_states(writer, DBMEND_DOUBTFUL, in_site);
    add_states(writer, DBMEND_LOST, of.empty);
    add_states(writer, DBMEND_DOUBTFUL, of.kept[BACK] - in_site - of.empty - of.trusted[BACK]);
    add_states(writer, DBMEND_INTACT, of.trusted[BACK]);
    writer->at = around.site.end + fragments->context[BACK] * writer->size;
}

/* Records of nulls are ordinary, but not right next to an accident. */
static bool may_be_wiped(const struct writer *writer, const struct surroundings *around,
                         uint64_t position)
{
    uint64_t slots = (around->site.end - around->site.start) / writer->size;

    return around->site.kind == SITE_ZEROS
           && (around->is_last ? writer->body->has_new_capacity
                                     && cydb_live_between(writer->open, position, position + slots)
                               : around->is_before_gap && !around->slots_behind);
}

static void write_site(struct writer *writer, struct surroundings around, int64_t slots,
                       bool is_doubtful)
{
    struct site site = around.site;
    uint64_t position = next_position(writer) + (site.start - writer->at) / writer->size;
    int64_t room = (int64_t)writer->open->table.capacity - (int64_t)position;
    bool has_slipped = (int64_t)(site.end - site.start) != slots * (int64_t)writer->size;

    if (room < 0 || (room == 0 && !around.is_last)) {
        pass_slots(writer, site.start, DBMEND_INTACT);
        if (!writer->is_past_end)
            remove_rest(writer, site.start, has_records_behind(writer, around.number));
    } else if (site.kind == SITE_SPARE_BIT && !has_slipped) {
        clear_spare_bits(writer, site);
        writer->is_doubtful = is_doubtful;
    } else if (slots + (int64_t)(around.slots_behind > 0) > room) {
        /* The last slot lies in this site, so what follows is no part of the table. */
        bool holds_records = has_records_behind(writer, around.number);

        around.site.end = min_u64(site.end, site.start + (uint64_t)room * writer->size);
        around.site.zeros -= min_u64(site.zeros, site.end - around.site.end);
        around.slots_behind = 0;
        fill_site(writer, around, room, writer->is_doubtful);
        remove_rest(writer, around.site.end, holds_records);
    } else if (has_slipped || site.kind == SITE_GAP || may_be_wiped(writer, &around, position)) {
        around.slots_behind = min_u64(around.slots_behind, (uint64_t)(room - slots));
        fill_site(writer, around, slots, is_doubtful);
    } else if (is_doubtful != writer->is_doubtful) {
        /* If slots have slipped here, the one in front may be made of two. */
        pass_slots(writer, site.start - (is_doubtful && site.start > writer->at ? writer->size : 0),
                   DBMEND_INTACT);
        writer->is_doubtful = is_doubtful;
    }
}

void cydb_write_slots(struct body *body, const struct numbering *numbering, struct layer *layer)
{
    struct open_table *open = &body->open;
    struct writer writer = {body,
                            open,
                            layer,
                            &open->plan->states,
                            {.body = body},
                            open->table.record_size,
                            open->table.header_size,
                            numbering->may_hide_slip,
                            false};
    const struct slip *slip = numbering->slips;
    const struct slip *end = slip + numbering->count;

    states_free(writer.states);
    for (uint64_t number = 0;
         number < body->site_count && !writer.is_past_end && plan_running(open->plan); number++) {
        struct surroundings around = cydb_site(body, number);
        int64_t slots = nearest_slots(body, around.site);
        bool is_doubtful = writer.is_doubtful || number >= numbering->first_unweighed;

        if (slip->site == number) {
            slots = slip->slots;
            for (slip++; slip < end && slip->is_swallowed; slip++)
                number = slip->site;

            struct surroundings last = cydb_site(body, number);

            around.site =
                (struct site){around.site.start, last.site.end,
                              number == around.number ? last.site.kind : SITE_GAP, last.site.zeros};
            around.slots_behind = last.slots_behind;
            around.is_before_gap = last.is_before_gap;
            around.is_before_damage = last.is_before_damage;
            is_doubtful = slip[-1].is_doubtful || numbering->may_hide_slip
                          || number >= numbering->first_unweighed;
        }
        write_site(&writer, around, slots, is_doubtful);
    }
    add_states(&writer, DBMEND_INTACT, UINT32_MAX);
    fragments_free(&writer.fragments);
}
