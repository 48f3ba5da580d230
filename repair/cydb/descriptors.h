/* Field descriptors in a header that may be damaged. */
#ifndef REPAIR_CYDB_DESCRIPTORS_H
#define REPAIR_CYDB_DESCRIPTORS_H

#include "core/cydb/table.h"

/* The well-formed descriptors from the first on. */
struct descriptor_run {
    uint32_t count;
    size_t end;
    uint32_t packed_size;
};

/* Stops after `most` descriptors, or at `limit`. With `stops_at_blank`, also at nine zeros, which
 * are a valid descriptor but more likely an unused slot. */
struct descriptor_run cydb_scan_descriptors(struct bytes header, uint32_t most, uint64_t limit,
                                            bool stops_at_blank);

struct descriptor_change {
    size_t at;
    size_t width;
    uint32_t value;
    bool is_guess; /* other values would do as well */
};

enum {
    MOST_DESCRIPTOR_CHANGES = 16
};

struct descriptor_changes {
    struct descriptor_change list[MOST_DESCRIPTOR_CHANGES];
    size_t count;
};

/* The single changes to a descriptor that might remove `fault`. */
struct descriptor_changes cydb_descriptor_changes(struct bytes header, const struct fault *fault);

/* For damage in several descriptors: all that it takes to pack the fields in their order, as every
 * known writer does. */
struct descriptor_changes cydb_descriptor_overhaul(struct bytes header);

#endif
