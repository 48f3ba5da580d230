/* Follows the records of a database through an image, in a format where one comes after another.
 * The format drives it, and handles its own header and ending. */
#ifndef REPAIR_CARVE_TRAIL_H
#define REPAIR_CARVE_TRAIL_H

#include "repair/carve/image.h"

struct trail {
    struct image *image;
    struct dialect dialect;
    uint64_t at;   /* where the next record should start */
    uint64_t last; /* the start of the last record; without one, a place inside the magic */
    size_t last_name_size;
    uint64_t records;
    uint64_t first_damage;
    struct cursor failure; /* why there is no record at `at`; its view is void */
};

/* For the database at `start`, in its format's first dialect. The caller moves `at` on. */
struct trail trail_begin(struct image *image, uint64_t start);

/* Passes records for as long as there are any. */
void trail_follow(struct trail *trail);

/* Goes on at the first records from `from` that are no chance, if they start within `reach` of it.
 * Unread bytes do not count towards that, but none are looked for from `limit` on. */
bool trail_cross(struct trail *trail, uint64_t from, uint64_t reach, uint64_t limit);

/* The end of what is left of a record at `at`, with a sector of the unread bytes that stop it; or
 * `at`, if nothing shows that a record was begun. */
uint64_t trail_remains(struct trail *trail);

/* The database, where a proper ending shows that it ends at `end`. */
struct extent trail_close(const struct trail *trail, uint64_t end);

/* The database, where nothing confirms its last bytes: it ends at `end`, or where another starts.
 */
struct extent trail_break_off(const struct trail *trail, uint64_t end);

#endif
