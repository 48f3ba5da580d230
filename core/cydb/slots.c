#include "core/cydb/slots.h"

#include "core/cydb/describe.h"
#include "core/cydb/skim.h"
#include "core/cydb/slot.h"

enum {
    /* Slots that are out of line often read as zeros, so a few of those do not end the damage. */
    EMPTY_SLOTS_IN_DAMAGE = 16
};

struct pass {
    struct decoder *decoder;
    const struct table *table;
    const struct ring *ring;
    bool gives_records;
    struct slot_skimmer skimmer;
    /* Damaged slots next to each other are one place, and get the finding of the first error. */
    bool has_fault;
    struct fault fault;
    uint32_t last_damaged;
};

static void close_place(struct pass *pass)
{
    if (pass->has_fault)
        decoder_report(pass->decoder, pass->fault);
    pass->has_fault = false;
}

static void add_to_place(struct pass *pass, enum code code, uint32_t position, size_t at,
                         struct bytes slot)
{
    uint64_t offset = cydb_slot_offset(pass->decoder, pass->table, position);
    bool is_whole_slot = code == CYDB_UNREACHED;

    if (pass->has_fault && position - pass->last_damaged > EMPTY_SLOTS_IN_DAMAGE
        && !(is_whole_slot && pass->fault.code == code))
        close_place(pass);
    if (!pass->has_fault || (is_error(code) && !is_error(pass->fault.code))) {
        const char *field = code == CYDB_SPARE_BIT ? "bitmap" : code == CYDB_BOOL ? "value" : NULL;

        pass->fault = fault_at(code, offset + at, is_whole_slot ? slot.size : 1,
                               (struct place){"slot", position, field});
        if (!is_whole_slot)
            pass->fault.found = hex(slot.data[at], 2);
    } else {
        pass->fault.reach = offset + slot.size - pass->fault.offset;
    }
    pass->has_fault = true;
    pass->last_damaged = position;
}

static void check_live_slot(struct pass *pass, uint32_t position, struct bytes slot)
{
    static const enum code codes[] = {[SLOT_STRAY] = CYDB_STRAY_BYTES,
                                      [SLOT_BAD_BOOL] = CYDB_BOOL,
                                      [SLOT_SPARE_BIT] = CYDB_SPARE_BIT};
    struct decoder *decoder = pass->decoder;
    struct slot_verdict verdict = cydb_judge_slot(pass->table, slot);

    if (verdict.state == SLOT_EMPTY && !pass->ring)
        return;
    if (verdict.state == SLOT_SOUND)
        close_place(pass);
    if (decoder->options->on_field)
        cydb_show_slot(decoder, pass->table, position, slot);
    if (verdict.state > SLOT_SOUND)
        add_to_place(pass, codes[verdict.state], position, verdict.at, slot);
    if (verdict.state > SLOT_STRAY)
        return;
    decoder->summary.report.records++;
    if (pass->gives_records)
        cydb_give_record(decoder, pass->table, pass->ring, position, slot);
}

static void check_unused_slot(struct pass *pass, uint32_t position, struct bytes slot)
{
    enum slot_state state = cydb_judge_slot(pass->table, slot).state;

    if (state == SLOT_EMPTY)
        return;
    if (pass->decoder->options->on_field)
        cydb_show_slot(pass->decoder, pass->table, position, slot);
    if (state == SLOT_SOUND && ring_may_lag(pass->ring))
        add_to_place(pass, CYDB_UNREACHED, position, 0, slot);
    else
        add_to_place(pass, CYDB_UNUSED_SLOT, position, leading_zeros(slot), slot);
}

/* The whole slots from `position` that the window holds: at least one, unless the file ends. */
static struct bytes view_slots(const struct pass *pass, uint32_t position, uint32_t most)
{
    struct window *window = &pass->decoder->window;
    uint64_t offset = cydb_slot_offset(pass->decoder, pass->table, position);
    size_t size = pass->table->record_size;

    window_release(window, offset);

    struct bytes view = window_view(window, offset, size);

    return slice(view, 0, min_u64(view.size / size, most) * size);
}

static void give_records(const struct pass *pass, uint32_t position, struct bytes slots,
                         size_t count)
{
    for (uint32_t i = 0; i < count && decoder_running(pass->decoder); i++)
        cydb_give_record(pass->decoder, pass->table, pass->ring, position + i,
                         pop_bytes(&slots, pass->table->record_size));
}

/* Passes live slots that need no finding, and returns how many. */
static uint32_t pass_regular_slots(struct pass *pass, uint32_t position, struct bytes slots)
{
    const struct table *table = pass->table;
    /* An open place has to learn of the next sound slot. */
    size_t count = pass->has_fault ? 0 : skim_slots(&pass->skimmer, slots);
    size_t records = count;

    for (size_t i = 0; !pass->ring && i < count; i++)
        records -= all_zero(slice(slots, i * table->record_size, table->bitmap_size));
    pass->decoder->summary.report.records += records;
    if (pass->gives_records)
        give_records(pass, position, slots, count);
    return (uint32_t)count;
}

/* Checks the next few slots, and returns how many. */
static uint32_t check_some(struct pass *pass, uint32_t position)
{
    const struct ring *ring = pass->ring;
    size_t size = pass->table->record_size;
    bool is_live = !ring || ring_is_live(ring, position);
    struct bytes slots = view_slots(
        pass, position, ring ? ring_run(ring, position) : pass->table->capacity - position);
    uint32_t count = (uint32_t)(slots.size / size);

    if (!is_live && all_zero(slots))
        return count;
    for (uint32_t i = 0; i < count; i++) {
        if (is_live
            && (i += pass_regular_slots(pass, position + i, after(slots, (uint64_t)i * size)))
                   == count)
            break;

        struct bytes slot = slice(slots, (uint64_t)i * size, size);

        if (is_live)
            check_live_slot(pass, position + i, slot);
        else
            check_unused_slot(pass, position + i, slot);
    }
    return count;
}

static void give_records_oldest_first(struct pass *pass)
{
    const struct ring *ring = pass->ring;

    for (uint64_t age = 0; age < ring->count && decoder_running(pass->decoder);) {
        uint32_t position = ring_position(ring, age);

        window_seek(&pass->decoder->window, cydb_slot_offset(pass->decoder, pass->table, position));

        struct bytes slots = view_slots(pass, position, ring_run(ring, position));
        struct bytes first = slice(slots, 0, pass->table->record_size);
        size_t count = skim_slots(&pass->skimmer, slots);

        if (!count && first.size && cydb_judge_slot(pass->table, first).state <= SLOT_STRAY)
            count = 1;
        give_records(pass, position, slots, count);
        /* Where the file is cut, go on where the ring wraps. */
        age += slots.size ? max_u64(count, 1) : ring->capacity - position;
    }
}

void cydb_check_slots(struct decoder *decoder, const struct table *table, const struct ring *ring)
{
    bool wants_records = ring && decoder->options->on_record;
    bool needs_second_pass = wants_records && !source_is_stream(decoder->window.source)
                             && ring->count > ring->capacity - ring->min_position;
    struct pass pass = {.decoder = decoder,
                        .table = table,
                        .ring = ring,
                        .gives_records = wants_records && !needs_second_pass};

    if (!decoder->options->on_field
        && !slot_skimmer_open(&pass.skimmer, table, decoder->options->path))
        decoder_fail(decoder, DBMEND_NO_MEMORY);
    for (uint32_t position = 0, count = 1;
         position < table->capacity && count && decoder_running(decoder); position += count)
        count = check_some(&pass, position);
    close_place(&pass);
    if (needs_second_pass)
        give_records_oldest_first(&pass);
    slot_skimmer_close(&pass.skimmer);
}
