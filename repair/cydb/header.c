/* The descriptors, the file's size and the first slots all bear on a table's geometry. */
#include "repair/cydb/header.h"

#include <stdlib.h>

#include "repair/cydb/sample.h"

/* What no known writer does. */
#define ODD_RECORD_SIZE BITS(16)
#define LONG_BITMAP BITS(6)
#define UNPACKED_FIELD BITS(8)
#define BINARY_NAME BITS(24)
/* A value of which several would do. */
#define GUESSED_VALUE BITS(3)
/* An estimate this much worse than the best is not worth a search. */
#define HOPELESS BITS(32)

enum {
    SAMPLE_BYTES = 8 << 10,
    /* So many sound slots bear out a record size that the file's size does not. */
    TELLING_SAMPLE = 8,
    LEADING_ZEROS = 1 << 20
};

static const struct {
    size_t at;
    size_t width;
} places[DIMENSIONS] = {{CYDB_HEADER_SIZE_AT, 4},
                        {CYDB_FIELD_COUNT_AT, 2},
                        {CYDB_BITMAP_SIZE_AT, 4},
                        {CYDB_RECORD_SIZE_AT, 4}};

struct proposer {
    dbmend_plan *plan;
    const struct header_copy *stored;
    uint64_t values[DIMENSIONS]; /* as stored */
    enum code cause;
    cost stored_habits;   /* their price; IMPOSSIBLE unless the stored header is sound */
    uint64_t sound_slots; /* the most in a sample, with the descriptors as stored */
    uint64_t slots_in_line;
    struct header_candidate as_stored; /* once it has been entered */
    struct header_copy changed;
    struct window window;
    struct header_candidates *best;
};

static void apply_changes(uint8_t *header, const struct descriptor_changes *changes)
{
    for (size_t i = 0; i < changes->count; i++)
        store_uint(header + changes->list[i].at, changes->list[i].width, changes->list[i].value);
}

static void apply(uint8_t *header, const struct header_candidate *candidate)
{
    memcpy(header, CYDB_MAGIC.data, CYDB_MAGIC.size);
    for (size_t i = 0; i < DIMENSIONS; i++)
        store_uint(header + places[i].at, places[i].width, candidate->values[i]);
    apply_changes(header, &candidate->changes);
}

static bool is_text(struct bytes name)
{
    for (size_t i = 0; i < name.size; i++)
        if (name.data[i] < ' ')
            return false;
    return name.size > 0;
}

static cost price_of_habits(struct bytes header, const struct table *table)
{
    bool has_names = true;
    bool is_packed = true;
    uint32_t packed = 0;

    for (const struct field *field = table->fields; field < table->fields + table->field_count;
         field++) {
        has_names &= is_text(cydb_field_name(header, field));
        is_packed &= field->offset == packed;
        packed += field->type->size;
    }
    return (has_names ? 0 : BINARY_NAME) + (is_packed ? 0 : UNPACKED_FIELD)
           + (cydb_is_packed(table) || cydb_is_padded(table) ? 0 : ODD_RECORD_SIZE)
           + (table->bitmap_size == cydb_least_bitmap(table->field_count) ? 0 : LONG_BITMAP);
}

/* Wiped descriptors read as fields without bytes, which would make every record empty. */
static bool has_values(const struct table *table)
{
    for (size_t i = 0; i < table->field_count; i++)
        if (table->fields[i].type->size)
            return true;
    return table->record_size == table->bitmap_size;
}

static bool is_stored(const struct proposer *proposer, const struct header_candidate *candidate)
{
    return !candidate->changes.count
           && memcmp(candidate->values, proposer->values, sizeof proposer->values) == 0;
}

static cost estimate_slots(struct proposer *proposer, const struct table *table,
                           struct header_candidate *candidate, cost habits)
{
    uint64_t size = proposer->stored->file_size;
    uint64_t body = size - table->header_size;
    struct sample sample = {.table = table, .window = &proposer->window};

    /* A claim that is no part of the file's size is noise, not a record past the limit. */
    if (table->record_size > proposer->plan->options.max_record)
        return cydb_file_size(table) == size ? 0 : IMPOSSIBLE;
    sample_slots(&sample, table->header_size,
                 min_u64(size, (uint64_t)table->header_size + LEADING_ZEROS), SAMPLE_BYTES);

    bool is_exact = cydb_file_size(table) == size;
    /* A wrong header may fit the slots in some other line. */
    bool reads_better =
        sample.sound >= 2 * proposer->sound_slots + 2
        || (!candidate->is_guess && sample.in_line >= 2 * proposer->slots_in_line + 2);
    bool is_stored_as_usual = proposer->stored_habits <= dearer(habits, LONG_BITMAP);

    /* Damage to the slots can make any header look a little better than one that is in good order.
     * It takes the file's size, or most of the slots, to overturn that. A guess takes both, and so
     * does a header that no writer makes. */
    bool fits_better = is_exact
                       && (table->record_size != proposer->values[RECORD_SIZE]
                           || table->header_size != proposer->values[HEADER_SIZE]);
    bool takes_both = candidate->is_guess || habits >= proposer->stored_habits + ODD_RECORD_SIZE;

    if (is_stored_as_usual && !is_stored(proposer, candidate)
        && (takes_both ? !is_exact || !reads_better : !fits_better && !reads_better))
        return IMPOSSIBLE;
    /* The same goes for descriptors in good order, when only a size had to be mended. */
    if (candidate->changes.count && candidate->is_guess && !reads_better
        && proposer->sound_slots >= TELLING_SAMPLE)
        return IMPOSSIBLE;
    if (is_stored_as_usual ? is_stored(proposer, candidate) : !candidate->changes.count) {
        proposer->sound_slots = max_u64(proposer->sound_slots, sample.sound);
        proposer->slots_in_line = max_u64(proposer->slots_in_line, sample.in_line);
    }
    candidate->is_guess |= table->record_size != proposer->values[RECORD_SIZE] && !is_exact
                           && sample.sound < TELLING_SAMPLE;
    return sample.misfit
           + (is_exact ? 0 : HEADER_ACCIDENT + (body % table->record_size ? NOISE_BYTE : 0));
}

static void keep_if_good(struct header_candidates *best, const struct header_candidate *candidate)
{
    size_t place = best->count;

    for (size_t i = 0; i < best->count; i++)
        if (memcmp(best->list[i].values, candidate->values, sizeof candidate->values) == 0
            && best->list[i].price == candidate->price
            && best->list[i].estimate == candidate->estimate)
            return;
    for (; place && best->list[place - 1].estimate > candidate->estimate; place--)
        if (place < MOST_HEADER_CANDIDATES)
            best->list[place] = best->list[place - 1];
    if (place < MOST_HEADER_CANDIDATES) {
        best->list[place] = *candidate;
        best->count += best->count < MOST_HEADER_CANDIDATES;
    }
    while (best->list[best->count - 1].estimate > best->list[0].estimate + HOPELESS)
        best->count--;
}

/* The first slots may be the very ones that are damaged, so they cannot rule it out. */
static void keep_stored(struct proposer *proposer)
{
    struct header_candidates *best = proposer->best;

    for (size_t i = 0; i < best->count; i++)
        if (is_stored(proposer, &best->list[i]))
            return;
    best->count += best->count < MOST_HEADER_CANDIDATES;
    best->list[best->count - 1] = proposer->as_stored;
}

/* Noise that took both numbers around the times has taken those too, and nothing shows it. Nor does
 * anything show where a wipe ended that reaches them. */
static bool may_have_taken_times(struct bytes stored, struct bytes right)
{
    return differences(slice(stored, CYDB_FIELD_COUNT_AT, 2), slice(right, CYDB_FIELD_COUNT_AT, 2))
                   + differences(slice(stored, CYDB_BITMAP_SIZE_AT, 4),
                                 slice(right, CYDB_BITMAP_SIZE_AT, 4))
               > 1
           || !all_zero(slice(stored, CYDB_ORIGIN_AT - 2, 2))
           || all_zero(slice(stored, CYDB_CAPACITY_AT, CYDB_ORIGIN_AT + 1 - CYDB_CAPACITY_AT));
}

static void enter(struct proposer *proposer, struct header_candidate candidate)
{
    struct bytes stored =
        slice(bytes_of_header(proposer->stored), 0, candidate.values[HEADER_SIZE]);
    struct bytes right = slice(bytes_of_header(&proposer->changed), 0, stored.size);
    const struct header_candidates *best = proposer->best;
    struct table table;
    struct fault fault;

    if (candidate.values[RECORD_SIZE] > UINT32_MAX)
        return;
    apply(proposer->changed.data, &candidate);
    candidate.price =
        cost_of_changes(stored, right, HEADER_ACCIDENT) + (candidate.is_guess ? GUESSED_VALUE : 0);
    candidate.is_guess |= candidate.price && may_have_taken_times(stored, right);
    if (best->count && candidate.price > best->list[0].estimate + HOPELESS)
        return;
    if (!load_u32(right.data + CYDB_CAPACITY_AT))
        store_uint(proposer->changed.data + CYDB_CAPACITY_AT, 4, 1);
    if (cydb_parse_copy(proposer->plan, &proposer->changed, &table, &fault)) {
        cost habits = price_of_habits(right, &table);
        /* Without its magic, only a header that is as usual in all else is no chance. */
        bool is_credible =
            differences(stored, CYDB_MAGIC) <= 2
            || (habits < ODD_RECORD_SIZE && table.record_size == proposer->values[RECORD_SIZE]);

        candidate.is_guess |= candidate.price && habits >= BINARY_NAME;
        candidate.price += habits;
        candidate.estimate = is_credible && (!candidate.is_guess || has_values(&table))
                                 ? estimate_slots(proposer, &table, &candidate, habits)
                                 : IMPOSSIBLE;
        candidate.estimate += candidate.price;
        if (candidate.estimate < IMPOSSIBLE && is_stored(proposer, &candidate))
            proposer->as_stored = candidate;
        if (candidate.estimate < IMPOSSIBLE)
            keep_if_good(proposer->best, &candidate);
    }
    cydb_free_table(&table);
    memcpy(proposer->changed.data + CYDB_CAPACITY_AT, stored.data + CYDB_CAPACITY_AT, 4);
}

static bool is_repeat(const uint64_t *values, size_t which)
{
    for (size_t i = 0; i < which; i++)
        if (values[i] == values[which])
            return true;
    return false;
}

static void enter_sizes(struct proposer *proposer, struct header_candidate candidate,
                        uint32_t packed_size)
{
    uint64_t body = proposer->stored->file_size - candidate.values[HEADER_SIZE];
    uint64_t capacity = load_u32(proposer->stored->data + CYDB_CAPACITY_AT);
    uint64_t bitmap = candidate.values[BITMAP_SIZE];
    uint64_t sizes[] = {
        proposer->values[RECORD_SIZE], bitmap + CYDB_PADDED_FIELD * candidate.values[FIELD_COUNT],
        bitmap + packed_size, capacity && body % capacity == 0 ? body / capacity : 0};

    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        candidate.values[RECORD_SIZE] = sizes[i];
        if (sizes[i] && !is_repeat(sizes, i))
            enter(proposer, candidate);
    }
}

static void enter_bitmaps(struct proposer *proposer, struct header_candidate candidate,
                          struct descriptor_run run)
{
    const uint64_t *stored = proposer->values;
    /* A bitmap may be longer than it has to be, where the record size fits it. */
    uint64_t bitmaps[] = {stored[BITMAP_SIZE], cydb_least_bitmap(run.count),
                          stored[RECORD_SIZE] - (uint64_t)CYDB_PADDED_FIELD * run.count,
                          stored[RECORD_SIZE] - run.packed_size};

    for (size_t i = 0; i < COUNT_OF(bitmaps); i++) {
        candidate.values[BITMAP_SIZE] = bitmaps[i];
        if (!is_repeat(bitmaps, i) && (i < 2 || bitmaps[i] <= bitmaps[1] + CYDB_PADDED_FIELD))
            enter_sizes(proposer, candidate, run.packed_size);
    }
}

static void enter_geometries(struct proposer *proposer, const struct descriptor_changes *changes)
{
    struct bytes header = bytes_of_header(&proposer->changed);
    struct header_candidate candidate = {.changes = *changes, .cause = proposer->cause};

    memcpy(proposer->changed.data, proposer->stored->data, header.size);
    apply_changes(proposer->changed.data, changes);
    for (size_t i = 0; i < changes->count; i++)
        candidate.is_guess |= changes->list[i].is_guess;

    struct descriptor_run runs[] = {
        cydb_scan_descriptors(header, (uint32_t)proposer->values[FIELD_COUNT], UINT64_MAX, false),
        cydb_scan_descriptors(header, UINT16_MAX, proposer->values[HEADER_SIZE], false),
        cydb_scan_descriptors(header, UINT16_MAX, UINT64_MAX, true),
    };
    uint64_t counts[] = {runs[0].count, runs[1].count, runs[2].count};

    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        /* Descriptors that damage has cut short are borne out by neither number. */
        bool is_borne_out = counts[i] == proposer->values[FIELD_COUNT]
                            || runs[i].end == proposer->values[HEADER_SIZE]
                            || (i == 2
                                && (counts[i] > proposer->values[FIELD_COUNT]
                                    || runs[i].end > proposer->values[HEADER_SIZE]
                                    || proposer->values[HEADER_SIZE]
                                           > cydb_header_bound(bytes_of_header(proposer->stored))
                                    || proposer->values[FIELD_COUNT]
                                           > proposer->values[HEADER_SIZE] / CYDB_DESCRIPTOR));

        candidate.values[HEADER_SIZE] = runs[i].end;
        candidate.values[FIELD_COUNT] = counts[i];
        if (counts[i] && is_borne_out && (i == 2 || !is_repeat(counts, i)))
            enter_bitmaps(proposer, candidate, runs[i]);
    }
}

/* A change to a type settles only its size. The field's values tell more. */
static void refine_type(struct proposer *proposer, struct header_candidate *candidate)
{
    struct descriptor_change *change = &candidate->changes.list[0];
    struct table table;
    struct fault fault;

    memcpy(proposer->changed.data, proposer->stored->data, proposer->changed.size);
    apply(proposer->changed.data, candidate);
    store_uint(proposer->changed.data + CYDB_CAPACITY_AT, 4, UINT32_MAX);
    if (cydb_parse_copy(proposer->plan, &proposer->changed, &table, &fault))
        for (size_t i = 0; i < table.field_count; i++)
            if (table.fields[i].descriptor_at == change->at)
                change->value = cydb_likeliest_type(
                    proposer->plan, &table, i,
                    (uint32_t)load_uint(slice(bytes_of_header(proposer->stored), change->at, 2)));
    cydb_free_table(&table);
}

static void enter_all(struct proposer *proposer)
{
    struct bytes stored = bytes_of_header(proposer->stored);
    struct descriptor_changes overhaul = cydb_descriptor_overhaul(stored);
    struct fault fault = {.code = CYDB_BOOL};
    struct table table;

    memcpy(proposer->changed.data, stored.data, stored.size);
    store_uint(proposer->changed.data + CYDB_CAPACITY_AT, 4, 1);

    bool is_sound = cydb_parse_copy(proposer->plan, &proposer->changed, &table, &fault);
    struct descriptor_changes singles = cydb_descriptor_changes(stored, &fault);

    proposer->stored_habits = is_sound ? price_of_habits(stored, &table) : IMPOSSIBLE;
    cydb_free_table(&table);
    proposer->cause = is_sound ? plan_check(proposer->plan)->first_error : fault.code;
    enter_geometries(proposer, &(struct descriptor_changes){0});
    for (size_t i = 0; i < singles.count; i++)
        enter_geometries(proposer, &(struct descriptor_changes){{singles.list[i]}, 1});
    if (overhaul.count > 1 || (overhaul.count && is_sound))
        enter_geometries(proposer, &overhaul);
    if (is_sound && proposer->as_stored.values[RECORD_SIZE])
        keep_stored(proposer);
    for (size_t i = 0; i < proposer->best->count; i++)
        if (proposer->best->list[i].changes.count == 1)
            refine_type(proposer, &proposer->best->list[i]);
}

void cydb_propose_headers(dbmend_plan *plan, const struct header_copy *stored,
                          struct header_candidates *candidates)
{
    struct proposer proposer = {plan, stored, .changed = *stored, .best = candidates};

    candidates->count = 0;
    for (size_t i = 0; i < DIMENSIONS; i++)
        proposer.values[i] =
            load_uint(slice(bytes_of_header(stored), places[i].at, places[i].width));
    proposer.changed.data = malloc(stored->size);
    if (!proposer.changed.data) {
        store_fail(&plan->store, DBMEND_NO_MEMORY);
        return;
    }
    plan_open_window(plan, &proposer.window);
    enter_all(&proposer);
    plan_close_window(plan, &proposer.window);
    free(proposer.changed.data);
}

void cydb_write_header(dbmend_plan *plan, const struct header_copy *stored,
                       const struct header_candidate *candidate)
{
    struct bytes found = bytes_of_header(stored);
    uint8_t *header = malloc(found.size);

    plan->price += candidate->price;
    if (!header)
        store_fail(&plan->store, DBMEND_NO_MEMORY);

    struct layer *layer = plan_begin(plan);

    if (header && layer) {
        memcpy(header, found.data, found.size);
        apply(header, candidate);

        struct bytes rest = after((struct bytes){header, found.size}, CYDB_MAGIC.size);
        size_t changed = differences(after(found, CYDB_MAGIC.size), rest);

        if (!starts_with(found, CYDB_MAGIC))
            layer_fix(layer, (struct fix){.wording = FIX_MAGIC});
        layer_rewrite(layer, 0, found, CYDB_MAGIC);
        if (changed)
            layer_fix(layer, (struct fix){FIX_CYDB_HEADER,
                                          candidate->cause,
                                          {changed},
                                          .is_guess = candidate->is_guess});
        layer_rewrite(layer, CYDB_MAGIC.size, after(found, CYDB_MAGIC.size), rest);
    }
    free(header);
    (void)plan_push(plan, layer);
}
