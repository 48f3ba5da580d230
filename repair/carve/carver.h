/* What carving knows of each format. */
#ifndef REPAIR_CARVE_CARVER_H
#define REPAIR_CARVE_CARVER_H

#include "core/format.h"

struct image;

struct extent {
    uint64_t end;
    uint64_t records;      /* 0 if the magic is only chance */
    uint64_t first_damage; /* no other database starts before this; NOWHERE if it has none */
};

struct carver {
    const struct format *format;
    uint8_t lead[2]; /* how each of its magics starts */
    /* Whether a database may start here. It is given START_GLANCE bytes, unless the image ends. */
    bool (*is_start)(struct bytes glance);
    /* To keep the scan linear, it looks for records no further than the format's next start. */
    struct extent (*measure)(struct image *image, uint64_t start);
};

#define DECLARE_CARVER(name) extern const struct carver name##_carver;
FOR_EACH_FORMAT(DECLARE_CARVER)
#undef DECLARE_CARVER

#define NUMBER_CARVER(name) name##_carver_number,
enum {
    FOR_EACH_FORMAT(NUMBER_CARVER) CARVERS
};
#undef NUMBER_CARVER

extern const struct carver *const carvers[CARVERS];

#endif
