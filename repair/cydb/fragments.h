/* The bytes at a site, told as the start of some slots, then bytes from elsewhere, then the end of
 * some slots. That prices each number of slots that the site may stand for. */
#ifndef REPAIR_CYDB_FRAGMENTS_H
#define REPAIR_CYDB_FRAGMENTS_H

#include "repair/cydb/body.h"

enum {
    FRONT,
    BACK,
    SIDES
};

/* What the bytes from elsewhere are like. */
enum foreign_kind {
    ANY_BYTES,
    PLAIN,
    FOREIGN_KINDS
};

/* What it costs more that some bytes from one side are slots than that they are from elsewhere. */
struct excess {
    cost of_all[FOREIGN_KINDS];
    cost least[FOREIGN_KINDS]; /* with as many bytes or fewer */
};

struct fragments {
    struct body *body;
    struct surroundings around;
    size_t context[SIDES];   /* sound slots on each side that are taken in */
    size_t size;             /* of the bytes; 0 where slots are too wide to be told byte by byte */
    uint64_t zeros_left_out; /* slots of zeros at the end of the site */
    uint64_t noise_left_out; /* slots in the middle of what remains */
    bool is_unread;          /* the site is no more than the slots that were not read */
    size_t reach[SIDES];     /* how many bytes from each side may be slots */
    /* What follows is filled in only once a price is asked for. */
    bool is_priced;
    uint8_t *bytes;
    cost *as_any; /* of each */
    /* By the number of bytes from one side: */
    cost *as_slots[SIDES];
    cost *story[SIDES]; /* the cheapest in which just so many are slots */
    struct excess *excess[SIDES];
    cost all_foreign[FOREIGN_KINDS];
    size_t capacity;
};

static inline size_t slot_size(const struct fragments *fragments)
{
    return fragments->body->open.table.record_size;
}

/* What there is of the slot that is so many from one side. */
struct bytes slot_from(const struct fragments *fragments, size_t side, size_t number);

void fragments_load(struct fragments *fragments, struct surroundings around);
void fragments_free(struct fragments *fragments);

/* The cheapest story in which the site stands for so many slots, which is at least minus those of
 * the context. */
cost fragments_price(struct fragments *fragments, int64_t slots);

/* The same if the file's bytes change to those of another place at the edge of a sector. */
cost fragments_price_as_seam(struct fragments *fragments);

/* The same as fragments_price, to find where in the bytes the accident was. */
cost fragments_place_damage(struct fragments *fragments, int64_t slots);

/* Of the stories that fragments_place_damage has told, the cheapest in which at least so many
 * bytes of one side are slots. */
cost cheapest_with(const struct fragments *fragments, size_t side, size_t least);

/* What it costs that the file is so many bytes too long, or with a negative number too short. */
cost price_of_wrong_end(const struct body *body, int64_t surplus);

#endif
