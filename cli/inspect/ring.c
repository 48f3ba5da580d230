#include "cli/inspect/ring.h"

#include <inttypes.h>
#include <stdio.h>

#include "cli/text/value.h"

enum {
    MOST_CELLS = 64
};

static int64_t cell_count(const struct header *ring)
{
    return ring->capacity < MOST_CELLS ? ring->capacity : MOST_CELLS;
}

static int64_t first_slot_of(const struct header *ring, int64_t cell)
{
    return (cell * ring->capacity + cell_count(ring) - 1) / cell_count(ring);
}

static bool is_slot(const struct header *ring, int64_t position)
{
    return position >= 0 && position < ring->capacity;
}

static int64_t live_count(const struct header *ring)
{
    if (!is_slot(ring, ring->min_position) || !is_slot(ring, ring->max_position))
        return 0;
    return (ring->max_position - ring->min_position + ring->capacity) % ring->capacity + 1;
}

static int64_t age_of(const struct header *ring, int64_t position)
{
    return (position - ring->min_position + ring->capacity) % ring->capacity;
}

static bool indices_agree(const struct header *ring)
{
    return live_count(ring) && ring->min_index >= 0
           && ring->max_index - ring->min_index + 1 == live_count(ring);
}

bool describe_slot(char text[SLOT_TEXT], const struct header *ring, int64_t position)
{
    if (!indices_agree(ring))
        return false;

    int64_t index = ring->min_index + age_of(ring, position);
    dbmend_value time = time_of_index(ring, index);
    char date[NUMBER_ROOM];

    if (index > ring->max_index)
        (void)snprintf(text, SLOT_TEXT, "unused");
    else if (write_time(date, &time))
        (void)snprintf(text, SLOT_TEXT, "record %" PRId64 ", %s UTC", index, date);
    else
        (void)snprintf(text, SLOT_TEXT, "record %" PRId64, index);
    return true;
}

/* A cell that has both live and unused slots holds an end of the ring, so it counts as live. */
static void print_cells(struct output *out, const struct header *ring)
{
    int64_t cells = cell_count(ring);

    output_text(out, "  [");
    for (int64_t cell = 0; cell < cells; cell++) {
        int64_t age = age_of(ring, first_slot_of(ring, cell));
        bool holds_oldest = live_count(ring) && ring->min_position * cells / ring->capacity == cell;

        output_char(out, (live_count(ring) && age < live_count(ring)) || holds_oldest ? '#' : '.');
    }
    output_text(out, "]  # live  . unused\n");
}

static void print_end(struct output *out, const struct header *ring, const char *name,
                      int64_t index, int64_t position)
{
    output_repeat(out, ' ', 3 + (size_t)(position * cell_count(ring) / ring->capacity));
    output_format(out, "^ %s: record %" PRId64 " in slot %" PRId64 "\n", name, index, position);
}

void print_ring(struct output *out, const struct header *header)
{
    int64_t live = live_count(header);
    bool is_empty = header->min_index < 0 && header->min_position < 0 && header->max_index < 0
                    && header->max_position < 0;

    if (!live && !is_empty) {
        output_text(out, "ring: not drawn, since its positions are not those of slots\n");
        return;
    }
    output_format(out, "ring: %" PRId64 " of %" PRId64 " slots live%s%s\n", live, header->capacity,
                  header->max_position < header->min_position && live ? ", wrapped" : "",
                  live && !indices_agree(header) ? ", by its positions; its indices disagree" : "");
    print_cells(out, header);
    if (live) {
        print_end(out, header, "oldest", header->min_index, header->min_position);
        print_end(out, header, "newest", header->max_index, header->max_position);
    }
}
