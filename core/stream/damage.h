/* What a check does where it finds neither a record nor an ending: it reports the place, and goes
 * on at the next record. What became of the bytes between is for repair to judge. */
#ifndef CORE_STREAM_DAMAGE_H
#define CORE_STREAM_DAMAGE_H

#include "core/stream/scan.h"

enum {
    /* The most of a record's name that a finding carries. */
    NAME_SHOWN = 64
};

enum landing {
    LANDED_ON_RECORD,
    LANDED_ON_HEADER,
    LANDED_ON_LIMIT,
    LANDED_ON_END
};

/* Bytes that have to be passed over. The format may refine the fault before it is reported. */
struct damage {
    struct fault fault;
    enum landing landing;
    uint64_t end;
    uint8_t name[NAME_SHOWN];
};

/* Finds how far the damage at the scan's position reaches, looking from `from` up to `limit`.
 * False if the pass is over. */
bool scan_measure_damage(struct scan *scan, uint64_t from, uint64_t limit, struct damage *damage);

/* Reports the damage, and goes on behind it. */
void scan_pass_damage(struct scan *scan, const struct damage *damage);

/* Reports that the header is lost, and goes on at the first record, in its dialect, or at a later
 * header. Returns which; LANDED_ON_END if the file has neither, and so is no database. */
enum landing scan_pass_lost_header(struct scan *scan);

#endif
