#ifndef REPAIR_NABLADB_NABLADB_H
#define REPAIR_NABLADB_NABLADB_H

#include "core/nabladb/layout.h"
#include "repair/loans/differences.h"
#include "repair/stream/mend.h"

/* What the search has made of the entries. */
struct entries {
    bool has_layer;
    uint64_t found_end; /* of the end tag, before the layer */
    uint64_t end;       /* and behind it */
    uint64_t forgone;   /* bytes behind the end that the header counts, and the file has */
    uint64_t moved_by;  /* from the declared end; 0 if the size is lost, or noise */
    struct states changed;
};

/* What a search takes for granted. */
struct premises {
    bool has_header;
    bool has_hit_header;
    bool has_slipped;   /* bytes have been dropped or added */
    uint64_t false_end; /* zeros up to here are no end tag; or 0 */
};

/* Leaves only well-formed entries and an end tag. Free `changed` afterwards. */
void nabladb_search(dbmend_plan *plan, struct premises premises, struct entries *entries);

void nabladb_propose_mends(struct mender *mender);

/* Whether an entry starts the run, as far as a glance shows. */
bool nabladb_is_entry(struct bytes run);

/* For an array that has fewer elements in a row than its count says. */
void nabladb_propose_spared_elements(struct mender *mender);
void nabladb_write_spared_elements(struct stream *stream, const struct step *step);

/* Whether an end tag could end at this offset of the top. */
bool nabladb_has_tag_before(dbmend_plan *plan, uint64_t end);

void nabladb_judge_differences(dbmend_plan *plan, const struct lender *lender,
                               struct differences *differences);

/* Brings entries back within reach of the real look-up. False if it has added no layer. */
bool nabladb_reorder(dbmend_plan *plan);

/* What the header of a plan's top says. */
struct seal {
    uint32_t size;
    uint32_t crc;
};

struct seal nabladb_read_seal(dbmend_plan *plan);

/* Continues `crc` over the bytes of the top from `start` to `end`. */
uint32_t nabladb_crc_of_range(dbmend_plan *plan, uint32_t crc, uint64_t start, uint64_t end);

/* The stored checksum XOR the right one. False if the declared end is not in the file. */
bool nabladb_syndrome(dbmend_plan *plan, uint32_t *syndrome);

#endif
