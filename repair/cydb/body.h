/* The slots of a table, in three steps. The search finds the places where they are damaged or
 * change their alignment. Numbering says how many slots each such place stands for. Then they are
 * written. */
#ifndef REPAIR_CYDB_BODY_H
#define REPAIR_CYDB_BODY_H

#include "repair/cydb/header.h"
#include "repair/cydb/slot_model.h"

enum {
    /* The most slots on one side of a site that are judged with it. */
    MOST_CONTEXT = 16,
    LEAST_CONTEXT = 2,
    /* A leap so few slots from a site is part of it. */
    NEXT_TO_SITE = 3,
    CONTEXT_BYTES = 1024,
    PAGE_SITES = 128,
    MOST_COUNTS = 32,
    LONGEST_LINE_END = 2
};

/* What a text tool appends to a file. */
static inline bool is_line_end(uint8_t byte)
{
    return byte == '\n' || byte == '\r' || byte == 0x1A;
}

enum site_kind {
    SITE_GAP,
    SITE_ZEROS,    /* in front of a gap, or of the file's end; out of line; or too many */
    SITE_BREAK,    /* sound slots, whose values leap */
    SITE_SPARE_BIT /* one slot */
};

/* Between two sites there are only whole slots, which are records or empty. The last site reaches
 * the file's end, and may have no bytes. */
struct site {
    uint64_t start;
    uint64_t end;
    uint64_t kind;
    uint64_t zeros; /* at its end */
};

/* The sites may lie in scratch space, where reading them one by one is slow. */
struct site_page {
    uint64_t first;
    size_t count;
    struct site sites[PAGE_SITES];
};

/* What the bytes at a site cost for the counts of slots that have been tried. That is the same for
 * each capacity. */
struct site_prices {
    cost as_seam;
    size_t tried;
    int64_t counts[MOST_COUNTS];
    cost prices[MOST_COUNTS];
};

struct body {
    struct open_table open;
    struct slot_model model;
    cost accident;
    cost counter_break; /* by how seldom the table's values leap */
    enum loan loan;
    bool has_mended_header;
    bool has_new_capacity; /* once the slots are numbered */
    struct spool sites;
    uint64_t site_count;
    struct site_page *page;     /* empty it when the sites change */
    struct site_prices *prices; /* of those that the numbering weighs. Free them */
    size_t priced;
    size_t price_capacity;
};

/* The old header, if it is still there, is then part of the first site. */
static inline bool has_lost_header(const struct body *body)
{
    return body->loan == HEADER_PREFIXED;
}

/* A site with the slots on either side that are its to judge. */
struct surroundings {
    uint64_t number;
    struct site site;
    uint64_t slots_before; /* since the last site */
    uint64_t slots_taken;  /* of those, by that site */
    uint64_t slots_behind; /* until the next */
    bool is_last;
    bool is_before_gap; /* the next site is one */
    bool is_before_damage;
};

static inline uint64_t widest_context(const struct body *body)
{
    return min_u64(max_u64(CONTEXT_BYTES / body->open.table.record_size, LEAST_CONTEXT),
                   MOST_CONTEXT);
}

static inline bool is_ill_formed(struct site site)
{
    return site.kind == SITE_GAP || site.kind == SITE_SPARE_BIT;
}

static inline bool is_damage(const struct body *body, struct site site)
{
    return site.kind == SITE_GAP || (site.end - site.start) % body->open.table.record_size;
}

void cydb_find_sites(struct body *body);

/* Adds the few places where the values leap most, and where empty slots may have come in. */
void cydb_find_breaks(struct body *body);

struct surroundings cydb_site(const struct body *body, uint64_t number);

/* Where the last record ends, but for runs of up to `chance` slots behind a gap. */
uint64_t cydb_end_of_records(const struct body *body, uint64_t chance);

/* A site at which the slots may have slipped, and what became of it. */
struct slip {
    uint64_t site;
    int64_t slots;     /* that it stands for */
    bool is_swallowed; /* it and the slots before it are part of a block from elsewhere */
    bool is_doubtful;  /* a close story numbers the slots behind it otherwise */
};

struct numbering {
    struct slip *slips;
    size_t count;
    uint64_t first_unweighed; /* a site from which on too many slips were to weigh; or NOWHERE */
    int64_t shortest_slips;   /* what all add up to, if each is as short as can be */
    int64_t surplus;          /* bytes at the end that the slips leave unexplained */
    cost hidden_price; /* of the story in which whole slots have gone or come, and left no site */
    cost price;        /* with that of all the bytes at the sites */
    cost floor;        /* the part of that which the search has paid already */
    uint32_t capacity;
    bool has_slip;      /* a site is no whole number of slots */
    bool may_hide_slip; /* the hidden story comes close */
};

/* Numbers the slots for the open table's capacity; if that is 0, it also counts them. Free `slips`.
 */
void cydb_number_slots(struct body *body, struct numbering *numbering);

/* The slots that a site stands for if the slip at it is as short as can be. */
static inline int64_t nearest_slots(const struct body *body, struct site site)
{
    uint32_t size = body->open.table.record_size;

    return (int64_t)((site.end - site.start + (size - 1) / 2) / size);
}

/* Sets the plan's states, by the slots' positions. */
void cydb_write_slots(struct body *body, const struct numbering *numbering, struct layer *layer);

/* Mends the index of the top if it needs that, and puts the plan's states in the ring's order. */
void cydb_finish_index(dbmend_plan *plan, struct slot_model *model);

#endif
