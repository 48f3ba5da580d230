#include "repair/cydb/contest.h"
#include "repair/mend.h"

const struct dimension_place *place_of_dimension(size_t dimension)
{
    static const struct dimension_place places[DIMENSIONS] = {
        {CYDB_HEADER_SIZE_AT, 4, "the header size"}, {CYDB_FIELD_COUNT_AT, 2, "the field count"},
        {CYDB_BITMAP_SIZE_AT, 4, "the bitmap size"}, {CYDB_RECORD_SIZE_AT, 4, "the record size"},
        {CYDB_CAPACITY_AT, 4, "the capacity"},
    };

    return &places[dimension];
}

void write_dimensions(uint8_t *header, const struct candidate *candidate)
{
    for (size_t i = 0; i < DIMENSIONS; i++)
        store_uint(header + place_of_dimension(i)->at, place_of_dimension(i)->width,
                   candidate->values[i]);
}

static void enter(struct contest *contest, struct candidate candidate)
{
    struct table table;
    struct fault fault;

    if (candidate.values[RECORD_SIZE] > UINT32_MAX || candidate.values[CAPACITY] > UINT32_MAX)
        return;
    write_dimensions(contest->header->data, &candidate);
    if (cydb_parse_copy(contest->plan, contest->header, &table, &fault)) {
        candidate.weight = weigh_candidate(contest, &candidate, &table);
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

static void enter_bitmaps(struct contest *contest, struct candidate candidate,
                          struct descriptor_run run)
{
    const uint64_t *stored = contest->stored.values;
    /* A bitmap may be longer than it has to be, where the record size fits it. */
    uint64_t bitmaps[] = {stored[BITMAP_SIZE], cydb_least_bitmap(run.count),
                          stored[RECORD_SIZE] - (uint64_t)CYDB_PADDED_FIELD * run.count,
                          stored[RECORD_SIZE] - run.packed_size};

    for (size_t i = 0; i < COUNT_OF(bitmaps); i++) {
        bool is_far = i > 1 && !differ_in_one_byte(bitmaps[i], stored[BITMAP_SIZE]);

        candidate.values[BITMAP_SIZE] = bitmaps[i];
        if (bitmaps[i] <= UINT32_MAX && !is_far && !is_repeat(bitmaps, i))
            enter_sizes(contest, candidate, run.packed_size);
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

    for (size_t i = 0; i < COUNT_OF(runs); i++)
        if (counts[i] && !is_repeat(counts, i))
            enter_bitmaps(contest, (struct candidate){{runs[i].end, counts[i]}, change, 0},
                          runs[i]);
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

void enter_candidates(struct contest *contest, const struct fault *fault)
{
    for (size_t i = 0; i < DIMENSIONS; i++)
        contest->stored.values[i] = load_uint(slice(
            bytes_of_header(contest), place_of_dimension(i)->at, place_of_dimension(i)->width));
    enter_geometries(contest, (struct descriptor_change){0});
    if (fault)
        enter_descriptor_changes(contest, fault);
}
