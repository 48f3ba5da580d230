/* The descriptors, the file's size, the index and the slots all bear on the geometry. Each header
 * that they suggest is weighed by what it has to assume, and the lightest wins. */
#include <stdio.h>
#include <stdlib.h>

#include "repair/cydb/cydb.h"
#include "repair/cydb/descriptors.h"
#include "repair/mend.h"

enum {
    PER_CHANGE = 10,
    WRONG_FILE_SIZE = 10,
    WRONG_INDEX = 15,
    ODD_RECORD_SIZE = 4,
    FAR_OFF = 8,
    /* Inserted bytes explain a wrong size and damaged slots at once; a wrong capacity does not. */
    SECOND_ACCIDENT = 3,
    ALL_SLOTS_MALFORMED = 20,
    /* A new record size has to make sense of the slots, to beat bytes that slipped. */
    TOLERATED_SHARE = 25,
    CLEAR_LEAD = 3,
    DISK_SECTOR = 512,
    NO_FIT = 1000
};

enum dimension {
    HEADER_SIZE,
    FIELD_COUNT,
    BITMAP_SIZE,
    RECORD_SIZE,
    CAPACITY,
    DIMENSIONS
};

static const struct {
    size_t at;
    size_t width;
    const char *name;
} dimensions[DIMENSIONS] = {
    {CYDB_HEADER_SIZE_AT, 4, "the header size"}, {CYDB_FIELD_COUNT_AT, 2, "the field count"},
    {CYDB_BITMAP_SIZE_AT, 4, "the bitmap size"}, {CYDB_RECORD_SIZE_AT, 4, "the record size"},
    {CYDB_CAPACITY_AT, 4, "the capacity"},
};

struct candidate {
    uint64_t values[DIMENSIONS];
    struct descriptor_change change; /* of width 0 if there is none */
    int weight;
};

struct contest {
    dbmend_plan *plan;
    struct header_copy *header;
    struct candidate stored;
    struct candidate best;
    int runner_up;
    bool is_plausible; /* the stored header is sound, and has a usual record size */
    bool has_ring;
    bool has_damaged_slots;
};

static struct bytes bytes_of_header(const struct contest *contest)
{
    return (struct bytes){contest->header->data, contest->header->size};
}

static void write_dimensions(uint8_t *header, const struct candidate *candidate)
{
    for (size_t i = 0; i < DIMENSIONS; i++)
        store_uint(header + dimensions[i].at, dimensions[i].width, candidate->values[i]);
}

static bool is_changed(const struct contest *contest, const struct candidate *candidate, size_t i)
{
    return candidate->values[i] != contest->stored.values[i];
}

/* Whole slots too many or too few: a cut or padding ends on a sector, and damage hits one byte. */
static int capacity_bias(const struct contest *contest, const struct candidate *candidate)
{
    if (!is_changed(contest, candidate, CAPACITY))
        return 0;
    if (contest->is_plausible && contest->has_damaged_slots)
        return SECOND_ACCIDENT;
    return differ_in_one_byte(candidate->values[CAPACITY], contest->stored.values[CAPACITY])
                   && contest->header->file_size % DISK_SECTOR
               ? -1
               : 1;
}

static int misfit_of_size(const struct contest *contest, const struct table *table)
{
    uint64_t claimed = cydb_file_size(table);
    uint64_t size = contest->header->file_size;

    if (claimed == size)
        return 0;
    /* In a header that is damaged anyway, a size that is far off is damage too. */
    return WRONG_FILE_SIZE
           + (!contest->is_plausible && max_u64(claimed, size) / 2 > min_u64(claimed, size)
                  ? FAR_OFF
                  : 0);
}

static bool has_ring(const struct table *table)
{
    struct ring ring;
    struct fault fault;

    return ring_of(&table->index, table->capacity, &ring, &fault);
}

static int weigh(const struct contest *contest, const struct candidate *candidate,
                 const struct table *table)
{
    int changes = candidate->change.width > 0;
    bool is_usual = cydb_is_packed(table) || cydb_is_padded(table);
    bool has_new_size = is_changed(contest, candidate, RECORD_SIZE);
    int misfit = misfit_of_size(contest, table);

    for (size_t i = 0; i < DIMENSIONS; i++)
        changes += is_changed(contest, candidate, i);
    /* A plausible header yields only to one change that explains the file's size, or the index. */
    if (contest->is_plausible && changes
        && (changes > 1 || (misfit && (contest->has_ring || !has_ring(table)))))
        return NO_FIT;

    unsigned malformed = cydb_malformed_share(contest->plan, table);
    int weight = changes * PER_CHANGE + candidate->change.is_guess + misfit
                 + capacity_bias(contest, candidate) + (has_ring(table) ? 0 : WRONG_INDEX)
                 + (is_usual ? 0 : ODD_RECORD_SIZE);

    /* Bytes that slipped explain the size and the malformed slots at once. */
    if (misfit == WRONG_FILE_SIZE && is_usual && !(has_new_size && contest->is_plausible))
        malformed = (unsigned)min_u64(malformed, TOLERATED_SHARE);
    if (has_new_size && malformed > TOLERATED_SHARE && (contest->is_plausible || !is_usual))
        weight += ALL_SLOTS_MALFORMED;
    return weight + (int)(malformed * ALL_SLOTS_MALFORMED / 100);
}

static void enter(struct contest *contest, struct candidate candidate)
{
    struct table table;
    struct fault fault;

    if (candidate.values[RECORD_SIZE] > UINT32_MAX || candidate.values[CAPACITY] > UINT32_MAX)
        return;
    write_dimensions(contest->header->data, &candidate);
    if (cydb_parse_copy(contest->plan, contest->header, &table, &fault)) {
        candidate.weight = weigh(contest, &candidate, &table);
        if (candidate.weight < contest->best.weight) {
            contest->runner_up = contest->best.weight;
            contest->best = candidate;
        } else if (candidate.weight < contest->runner_up) {
            contest->runner_up = candidate.weight;
        }
    }
    cydb_free_table(&table);
    write_dimensions(contest->header->data, &contest->stored);
}

static bool is_repeat(const uint64_t *values, size_t which)
{
    for (size_t i = 0; i < which; i++)
        if (values[i] == values[which])
            return true;
    return false;
}

/* The capacity at which a wrapped ring's positions fit its indices; otherwise 0. */
static uint64_t capacity_of_ring(const struct contest *contest)
{
    struct ring_index index = ring_index_read(bytes_of_header(contest));
    const uint32_t *values = index.values;

    return values[MAX_POSITION] < values[MIN_POSITION]
               ? values[MIN_POSITION] - values[MAX_POSITION] + values[MAX_INDEX] - values[MIN_INDEX]
               : 0;
}

static uint64_t gap(uint64_t a, uint64_t b)
{
    return a < b ? b - a : a - b;
}

static void enter_capacities(struct contest *contest, struct candidate candidate)
{
    uint64_t body = contest->header->file_size - candidate.values[HEADER_SIZE];
    uint64_t size = candidate.values[RECORD_SIZE];
    uint64_t stored = contest->stored.values[CAPACITY];
    uint64_t of_ring = capacity_of_ring(contest);
    /* One damaged index value also fits some capacity, but hardly one much nearer to the file's
     * size. */
    bool is_nearer = gap(of_ring * size, body) < gap(stored * size, body) / 4;
    uint64_t capacities[] = {stored, body % size == 0 || !stored ? (body + size - 1) / size : 0,
                             is_nearer ? of_ring : 0};

    for (size_t i = 0; i < COUNT_OF(capacities); i++) {
        candidate.values[CAPACITY] = capacities[i];
        if (capacities[i] && !is_repeat(capacities, i))
            enter(contest, candidate);
    }
}

static void enter_sizes(struct contest *contest, struct candidate candidate, uint32_t packed_size)
{
    uint64_t body = contest->header->file_size - candidate.values[HEADER_SIZE];
    uint64_t capacity = contest->stored.values[CAPACITY];
    uint64_t bitmap = candidate.values[BITMAP_SIZE];
    uint64_t sizes[] = {contest->stored.values[RECORD_SIZE],
                        bitmap + CYDB_PADDED_FIELD * candidate.values[FIELD_COUNT],
                        bitmap + packed_size,
                        capacity && body % capacity == 0 ? body / capacity : 0};

    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        if (!sizes[i] || is_repeat(sizes, i))
            continue;
        candidate.values[RECORD_SIZE] = sizes[i];
        enter_capacities(contest, candidate);
    }
}

static void enter_geometries(struct contest *contest, struct descriptor_change change)
{
    const uint64_t *stored = contest->stored.values;
    struct bytes header = bytes_of_header(contest);
    struct descriptor_run runs[] = {
        cydb_scan_descriptors(header, (uint32_t)stored[FIELD_COUNT], UINT64_MAX, false),
        cydb_scan_descriptors(header, UINT16_MAX, stored[HEADER_SIZE], false),
        cydb_scan_descriptors(header, UINT16_MAX, UINT64_MAX, true),
    };
    uint64_t counts[] = {runs[0].count, runs[1].count, runs[2].count};

    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        struct candidate candidate = {{runs[i].end, counts[i], stored[BITMAP_SIZE]}, change, 0};

        if (!counts[i] || is_repeat(counts, i))
            continue;
        enter_sizes(contest, candidate, runs[i].packed_size);
        candidate.values[BITMAP_SIZE] = cydb_least_bitmap(runs[i].count);
        if (is_changed(contest, &candidate, BITMAP_SIZE))
            enter_sizes(contest, candidate, runs[i].packed_size);
    }
}

static void enter_descriptor_changes(struct contest *contest, const struct fault *fault)
{
    struct descriptor_changes changes = cydb_descriptor_changes(bytes_of_header(contest), fault);

    for (size_t i = 0; i < changes.count; i++) {
        struct descriptor_change change = changes.list[i];
        uint8_t *place = contest->header->data + change.at;
        uint64_t before = load_uint((struct bytes){place, change.width});

        store_uint(place, change.width, change.value);
        enter_geometries(contest, change);
        store_uint(place, change.width, before);
    }
}

/* Lists what the winner changes, and returns how many things that is. */
static unsigned list_changes(const struct contest *contest, char *text, size_t size)
{
    unsigned count = 0;

    text[0] = '\0';
    for (size_t i = 0; i <= DIMENSIONS; i++) {
        const char *name = i == DIMENSIONS                          ? contest->best.change.what
                           : is_changed(contest, &contest->best, i) ? dimensions[i].name
                                                                    : NULL;
        size_t used = strlen(text);

        if (name)
            (void)snprintf(text + used, size - used, "%s%s", count++ ? ", " : "", name);
    }
    return count;
}

static bool is_certain(const struct contest *contest, unsigned changes)
{
    return changes <= 1 && !contest->best.change.is_guess
           && contest->runner_up - contest->best.weight >= CLEAR_LEAD;
}

static void write_winner(struct contest *contest, enum code code)
{
    const struct descriptor_change *change = &contest->best.change;
    const uint8_t *stored = contest->header->data;
    struct layer *layer = plan_begin(contest->plan);
    uint8_t fixed[CYDB_FIXED_HEADER];
    char names[160];
    unsigned changes = list_changes(contest, names, sizeof names);
    struct fix fix = {.code = code, .confidence = DBMEND_INFERRED};

    if (!layer)
        return;
    if (!starts_with(bytes_of_header(contest), CYDB_MAGIC)) {
        layer_fix(layer, (struct fix){.code = FILE_BAD_MAGIC, .confidence = DBMEND_INFERRED},
                  "restored the magic");
        layer_rewrite(layer, 0, bytes_of_header(contest), CYDB_MAGIC);
    }
    if (!is_certain(contest, changes)) {
        fix.confidence = DBMEND_GUESSED;
        fix.caveat = changes > 1 ? "the origin and duration may be damaged too"
                                 : "another reading fits nearly as well";
    }
    if (changes) {
        memcpy(fixed, stored, sizeof fixed);
        write_dimensions(fixed, &contest->best);
        layer_fix(layer, fix, "corrected %s", names);
        layer_rewrite(layer, 0, bytes_of_header(contest), (struct bytes){fixed, sizeof fixed});

        struct patch value = patch_number(change->value, change->width);

        layer_rewrite(layer, change->at, after(bytes_of_header(contest), change->at),
                      bytes_of(&value));
    }
    (void)plan_push(contest->plan, layer);
}

/* Descriptors that damage has cut short give a table that nothing else bears out. */
static bool is_borne_out(const struct contest *contest, unsigned changes)
{
    int doubts = contest->best.weight - (int)changes * PER_CHANGE;

    return doubts < WRONG_INDEX + (changes <= 1 ? ALL_SLOTS_MALFORMED : WRONG_FILE_SIZE);
}

/* False if no header is credible. */
static bool hold_contest(dbmend_plan *plan, struct header_copy *header)
{
    struct contest contest = {plan, header, .best = {.weight = NO_FIT}, .runner_up = NO_FIT};
    struct table table;
    struct fault fault = {.code = CYDB_TRUNCATED};
    bool is_sound = cydb_parse_copy(plan, header, &table, &fault);
    char names[160];

    contest.has_damaged_slots =
        plan_check(plan)->seen[CYDB_SPARE_BIT] || plan_check(plan)->seen[CYDB_BOOL];
    contest.has_ring = is_sound && has_ring(&table);
    contest.is_plausible = is_sound && (cydb_is_packed(&table) || cydb_is_padded(&table));
    if (is_sound && cydb_file_size(&table) < header->file_size)
        fault.code = CYDB_TRAILING_BYTES;
    if (is_sound && cydb_file_size(&table) == header->file_size)
        fault.code = plan_check(plan)->seen[CYDB_SPARE_BIT] ? CYDB_SPARE_BIT : CYDB_BOOL;
    cydb_free_table(&table);
    for (size_t i = 0; i < DIMENSIONS; i++)
        contest.stored.values[i] =
            load_uint(slice(bytes_of_header(&contest), dimensions[i].at, dimensions[i].width));
    enter_geometries(&contest, (struct descriptor_change){0});
    if (!is_sound || fault.code == CYDB_BOOL)
        enter_descriptor_changes(&contest, &fault);

    unsigned changes = list_changes(&contest, names, sizeof names);
    bool has_winner = is_sound || is_borne_out(&contest, changes);

    if (!is_sound && plan->options.reference && !(has_winner && is_certain(&contest, changes))
        && cydb_borrow_header(plan, header))
        return true;
    if (has_winner)
        write_winner(&contest, fault.code);
    return has_winner;
}

static bool overhaul_descriptors(dbmend_plan *plan, struct header_copy *header)
{
    struct descriptor_changes changes =
        cydb_descriptor_overhaul((struct bytes){header->data, header->size});
    struct layer *layer = changes.count ? plan_begin(plan) : NULL;

    if (!layer)
        return false;
    layer_fix(layer, (struct fix){.code = CYDB_FIELD_PLACEMENT},
              "packed the fields in their order, by the sizes of their types");
    for (size_t i = 0; i < changes.count; i++) {
        const struct descriptor_change *change = &changes.list[i];

        store_uint(header->data + change->at, change->width, change->value);
        layer_replace(layer, change->at, change->width,
                      (struct bytes){header->data + change->at, change->width});
    }
    return plan_push(plan, layer);
}

void cydb_mend_header(dbmend_plan *plan)
{
    struct header_copy header;

    if (!cydb_copy_header(plan, plan_top(plan), true, &header))
        plan_give_up(plan, "the file ends inside its header; restore it from a copy");
    else if (!hold_contest(plan, &header)
             && !(overhaul_descriptors(plan, &header) && hold_contest(plan, &header)))
        plan_give_up(plan, plan->options.reference
                               ? "the header is lost, and the slots do not fit the reference"
                               : "the header is lost; lend that of a table with the same fields, "
                                 "with --reference FILE");
    free(header.data);
}
