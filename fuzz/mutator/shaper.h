/* What the mutator must know of a format. The bytes are written here and not by the encoders, so
 * that they may be wrong, and so that the encoders can be tested against them. */
#ifndef FUZZ_MUTATOR_SHAPER_H
#define FUZZ_MUTATOR_SHAPER_H

#include "core/format_list.h"
#include "fuzz/mutator/draft.h"
#include "fuzz/mutator/map.h"

/* One change in the making. The draft starts as a copy of the map's file. */
struct mutation {
    const struct map *map;
    const struct shaper *shaper;
    struct draft draft;
    struct dice dice;
    bool keeps_checksum; /* the change is to the checksum itself */
    char change[96];
};

struct shaper {
    bool has_slots; /* records can be overwritten, but not inserted or removed */

    /* Appends a file without findings, in any dialect. */
    void (*invent_file)(struct draft *out, struct dice *dice, size_t records);

    /* Appends a record that may stand at `at`, where a record starts or the header ends. */
    void (*invent_record)(struct draft *out, struct dice *dice, const struct map *map, size_t at);

    /* Makes the lengths around `field` agree after it has grown. */
    void (*field_grew)(struct mutation *mutation, const struct spot *field, int64_t growth);

    /* A change that only this format has. False where it does not apply. */
    bool (*reshape)(struct mutation *mutation);

    /* A second opinion on a valid file, for rules where the encoder relies on the decoder; or NULL.
     */
    bool (*keeps_rules)(struct bytes file);

    /* Both NULL without a checksum. `file` was `original` before the change. */
    void (*seal)(struct draft *file, struct bytes original);
    bool (*is_sealed)(struct bytes file);
};

#define DECLARE_SHAPER(name) extern const struct shaper name##_shaper;
FOR_EACH_FORMAT(DECLARE_SHAPER)
#undef DECLARE_SHAPER

const struct shaper *shaper_of(const dbmend_format *format);

/* Says what was changed, and returns true. */
__attribute__((format(printf, 2, 3))) bool changed(struct mutation *mutation, const char *format,
                                                   ...);

/* Adds `growth` to the nearest field of this name ahead of `field`. */
void adjust_before(struct mutation *mutation, const struct spot *field, const char *name,
                   int64_t growth);

/* A random field that `suits`, with the header's more likely than their share; or NULL. */
const struct spot *pick_field(struct mutation *mutation, bool (*suits)(const struct spot *));

/* A random record, or NULL. */
const struct spot *pick_record(struct mutation *mutation);

#endif
