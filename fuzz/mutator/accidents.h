/* What disks, crashes and transfers do to a file. They know nothing of lengths or checksums. */
#ifndef FUZZ_MUTATOR_ACCIDENTS_H
#define FUZZ_MUTATOR_ACCIDENTS_H

#include "fuzz/mutator/shaper.h"

enum accident {
    STRUCTURE_BYTE,
    ANY_BYTE,
    TWO_BITS,
    HEADER_NUMBER,
    INDEX_WIPED,
    LINE_ENDS_CONVERTED,
    BYTES_IN_FRONT,
    JUNK_APPENDED,
    CUT,
    TAIL_ZEROED,
    STRETCH_ZEROED,
    NOISE,
    BYTES_INSERTED,
    BYTES_DROPPED,
    HEADER_LOST,
    ACCIDENTS
};

/* The bytes of the original that were changed or removed. */
struct hit {
    size_t start;
    size_t end;
};

/* False where the accident cannot happen to this file. */
bool befall(struct mutation *mutation, enum accident accident, struct hit *hit);

#endif
