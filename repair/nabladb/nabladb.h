#ifndef REPAIR_NABLADB_NABLADB_H
#define REPAIR_NABLADB_NABLADB_H

#include "core/nabladb/layout.h"
#include "repair/mend.h"
#include "repair/plan/plan.h"

void nabladb_propose(struct mender *mender);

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
