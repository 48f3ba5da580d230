#include "repair/nabladb/locate.h"

#include <stdlib.h>

#include "core/crc.h"

/* 2^32 / 10,000 and 2^32 / 100 candidates. */
#define MOST_FOR_PROOF UINT64_C(429496)
#define MOST_FOR_GUESS UINT64_C(42949672)

enum {
    CRC_BYTES = 4,
    MOST_DROPPED = 2,
    USUAL_INSERTION = 32,
    /* Trying each usual length takes a pass over the file. */
    SMALL_FILE = 64 << 10,
    MOST_END_TAGS = 128,
    LONGEST_ZONE = 8192
};

/* Up to two bytes to XOR, in the order of their offsets; or bytes to remove or insert. */
struct correction {
    uint64_t offsets[2];
    uint8_t flips[2];
    uint64_t remove;
    struct patch insert;
};

struct matches {
    unsigned count;
    struct correction first;
};

static bool can_afford(struct locator *locator, uint64_t candidates)
{
    if (locator->tried + candidates > MOST_FOR_GUESS)
        return false;
    locator->tried += candidates;
    return true;
}

static uint32_t advance_byte(uint32_t difference)
{
    for (int bit = 0; bit < 8; bit++)
        difference = crc_advance_bit(difference);
    return difference;
}

static void describe_correction(struct layer *layer, const struct correction *change)
{
    layer_fix(layer, (struct fix){.wording = change->remove        ? FIX_NABLADB_INSERTED
                                             : change->insert.size ? FIX_NABLADB_DROPPED
                                             : change->flips[1]    ? FIX_NABLADB_BITS
                                                                   : FIX_NABLADB_BYTE,
                                  .numbers = {change->remove + change->insert.size},
                                  .is_guess = true,
                                  .offset = change->offsets[0],
                                  .set_aside = change->remove});
}

static bool push_correction(struct locator *locator, const struct correction *change)
{
    struct layer *layer = plan_begin(locator->plan);

    if (!layer)
        return false;
    describe_correction(layer, change);
    if (!change->flips[0])
        layer_replace(layer, change->offsets[0], change->remove, bytes_of(&change->insert));
    for (size_t i = 0; i < 2 && change->flips[i]; i++) {
        uint8_t byte;

        plan_read(locator->plan, change->offsets[i], &byte, 1);
        byte ^= change->flips[i];
        layer_replace(layer, change->offsets[i], 1, (struct bytes){&byte, 1});
    }
    return plan_push(locator->plan, layer);
}

/* A match counts only if the whole file is sound with it. */
static void consider(struct locator *locator, struct matches *matches, struct correction change)
{
    dbmend_plan *plan = locator->plan;

    if (!push_correction(locator, &change))
        return;
    if (!plan_check(plan)->report.errors && matches->count++ == 0)
        matches->first = change;
    layer_free(plan_pop(plan));
}

static bool apply_if_unique(struct locator *locator, const struct matches *matches)
{
    if (matches->count != 1 || !push_correction(locator, &matches->first))
        return false;
    locator->is_proof = locator->tried <= MOST_FOR_PROOF;
    locator->changed[0] = matches->first.offsets[0];
    locator->changed[1] = matches->first.offsets[matches->first.flips[1] != 0];
    return true;
}

static uint64_t declared_end(const struct locator *locator)
{
    return (uint64_t)NABLADB_HEADER + nabladb_read_seal(locator->plan).size;
}

/* To the algebra, the stored checksum is four more bytes behind the end. */
static uint64_t in_file(uint64_t position, uint64_t end)
{
    return position < end ? position : NABLADB_CRC_AT + (position - end);
}

static bool scan_bytes(struct locator *locator, uint32_t syndrome, uint64_t from, uint64_t to,
                       bool single_bit)
{
    uint64_t end = declared_end(locator);
    struct matches matches = {0};

    if (from >= to || !can_afford(locator, (to - from) * (single_bit ? 8 : 255)))
        return false;

    uint32_t error = crc_rewind(syndrome, end - from);

    for (uint64_t at = from; at < to; at++, error = advance_byte(error))
        if (error <= UINT8_MAX && (!single_bit || (error & (error - 1)) == 0))
            consider(locator, &matches,
                     (struct correction){.offsets = {in_file(at, end)}, .flips = {(uint8_t)error}});
    return apply_if_unique(locator, &matches);
}

/* The fewer candidates come first, so that what they find is proven in larger files too. */
bool locate_changed_byte(struct locator *locator, uint32_t syndrome)
{
    uint64_t end = declared_end(locator);

    return scan_bytes(locator, syndrome, end, end + CRC_BYTES, false)
           || scan_bytes(locator, syndrome, locator->zone_start, min_u64(locator->zone_end, end),
                         false)
           || scan_bytes(locator, syndrome, NABLADB_HEADER, end, true)
           || scan_bytes(locator, syndrome, NABLADB_HEADER, end, false);
}

static struct correction flip_two_bits(uint64_t end, size_t first, size_t second)
{
    uint64_t last_bit = 8 * (end + CRC_BYTES) - 1;
    uint64_t bits[] = {last_bit - first, last_bit - second};
    bool is_swapped = in_file(bits[0] / 8, end) > in_file(bits[1] / 8, end);
    struct correction change = {0};

    for (size_t i = 0; i < 2; i++) {
        change.offsets[i ^ is_swapped] = in_file(bits[i] / 8, end);
        change.flips[i ^ is_swapped] = (uint8_t)(1U << bits[i] % 8);
    }
    return change;
}

bool locate_two_bits(struct locator *locator, uint32_t syndrome)
{
    uint64_t end = declared_end(locator);
    uint64_t bits = 8 * (end - NABLADB_HEADER + CRC_BYTES);
    struct matches matches = {0};

    if (bits > MOST_FOR_GUESS || !can_afford(locator, bits * (bits - 1) / 2))
        return false;

    /* A hash table from the syndrome of each bit to its distance from the end. */
    size_t slots = 2 * (size_t)bits + 1;
    struct {
        uint32_t syndrome;
        uint32_t distance;
    } *seen = calloc(slots, sizeof *seen);
    uint32_t single = UINT32_C(1) << 31;

    if (!seen) {
        store_fail(&locator->plan->store, DBMEND_NO_MEMORY);
        return false;
    }
    for (uint32_t distance = 0; distance < bits; distance++, single = crc_advance_bit(single)) {
        uint32_t partner = single ^ syndrome;
        size_t slot = partner % slots;

        for (; seen[slot].syndrome; slot = (slot + 1) % slots)
            if (seen[slot].syndrome == partner && seen[slot].distance / 8 != distance / 8)
                consider(locator, &matches, flip_two_bits(end, seen[slot].distance, distance));
        for (slot = single % slots; seen[slot].syndrome;)
            slot = (slot + 1) % slots;
        seen[slot].syndrome = single;
        seen[slot].distance = distance;
    }
    free(seen);
    return apply_if_unique(locator, &matches);
}

/* The error at `at` of a file in which `removed` bytes are taken out there, and `zeros` put in. */
static uint32_t error_after_slip(struct locator *locator, uint64_t at, uint64_t removed,
                                 size_t zeros)
{
    static const uint8_t blank[MOST_DROPPED] = {0};
    dbmend_plan *plan = locator->plan;
    struct seal seal = nabladb_read_seal(plan);
    uint64_t end = declared_end(locator);
    uint32_t crc = nabladb_crc_of_range(plan, 0, NABLADB_HEADER, at);

    crc = crc_update(crc, (struct bytes){blank, zeros});
    crc = nabladb_crc_of_range(plan, crc, at + removed, end + removed - zeros);
    return crc_rewind(seal.crc ^ nabladb_crc(seal.size, crc, seal.size), end - at);
}

/* Slides the place of a slip through the zone. Places next to each other can give the same file,
 * so the first that makes it sound is taken. */
static bool scan_slips(struct locator *locator, uint64_t removed, size_t zeros)
{
    dbmend_plan *plan = locator->plan;
    uint64_t end = declared_end(locator);
    uint64_t from = locator->zone_start;
    uint64_t to = min_u64(min_u64(locator->zone_end, end - zeros), from + LONGEST_ZONE);
    uint8_t here[LONGEST_ZONE];
    uint8_t ahead[LONGEST_ZONE];
    struct matches matches = {0};

    if (from >= to || end + removed - zeros > plan_top(plan)->size
        || !can_afford(locator, (to - from) << 8 * zeros))
        return false;
    /* A slip in front of the end tag has moved all of it. */
    if (!nabladb_has_tag_before(plan, end + removed - zeros))
        from = max_u64(from, end - NABLADB_END_TAG - zeros);
    if (from >= to)
        return false;
    plan_read(plan, from, here, (size_t)(to - from));
    plan_read(plan, from + removed, ahead, (size_t)(to - from));

    uint32_t error = error_after_slip(locator, from, removed, zeros);

    for (size_t i = 0; i < to - from && !matches.count; i++) {
        if (error >> 8 * zeros == 0)
            consider(locator, &matches,
                     (struct correction){.offsets = {from + i},
                                         .remove = removed,
                                         .insert = patch_number(error, zeros)});
        error = advance_byte(error ^ here[i] ^ (uint32_t)ahead[i] << 8 * zeros);
    }
    return apply_if_unique(locator, &matches);
}

/* Tries each place between `from` and `to` where an end tag can follow the last entry. */
static bool scan_to_end_tags(struct locator *locator, uint64_t from, uint64_t to)
{
    uint64_t end = declared_end(locator);
    uint64_t zeros = 0;
    unsigned tries = 0;
    bool is_found = false;
    struct window window;

    plan_open_window(locator->plan, &window);
    for (uint64_t at = from - NABLADB_END_TAG; at < to && !is_found && tries < MOST_END_TAGS;
         at++) {
        zeros = all_zero(window_peek(&window, at, 1)) ? zeros + 1 : 0;
        /* The last value may end in zeros too. */
        if (zeros >= NABLADB_END_TAG && zeros <= USUAL_INSERTION) {
            tries++;
            is_found = scan_slips(locator, at + 1 - end, 0);
        }
    }
    plan_close_window(locator->plan, &window);
    return is_found;
}

bool locate_slipped_bytes(struct locator *locator, uint64_t data_end)
{
    uint64_t end = declared_end(locator);
    uint64_t size = plan_top(locator->plan)->size;

    if (data_end > end && scan_slips(locator, data_end - end, 0))
        return true;
    if (size > end && size != data_end && scan_slips(locator, size - end, 0))
        return true;
    /* Leftovers hide how far the end has moved. */
    for (uint64_t removed = 1; end < SMALL_FILE && removed <= USUAL_INSERTION; removed++)
        if (scan_slips(locator, removed, 0))
            return true;
    if (size < SMALL_FILE && scan_to_end_tags(locator, end + USUAL_INSERTION, size))
        return true;
    for (size_t dropped = 1; dropped <= MOST_DROPPED; dropped++)
        if ((dropped == 1 || data_end + dropped == end) && scan_slips(locator, 0, dropped))
            return true;
    return false;
}
