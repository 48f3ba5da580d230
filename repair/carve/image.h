/* The image that is being carved. Bytes that were never read are zeros in it. */
#ifndef REPAIR_CARVE_IMAGE_H
#define REPAIR_CARVE_IMAGE_H

#include <dbmend/carve.h>

#include "core/stream/scan.h"
#include "core/unread.h"
#include "repair/carve/carver.h"

enum {
    /* Records that are no further apart need little evidence that they belong together: this is a
     * block of a file system, and a record on each side. */
    NEAR_GAP = 5 << 10,
    /* The longest damage between records, or at the end, that nothing but the bytes vouch for. */
    LONGEST_GAP = 2 << 20,
    /* And inside the size that a header states. */
    LONGEST_STATED_GAP = 64 << 20
};

/* Must stay where it is while open. */
struct image {
    const dbmend_source *stored;
    dbmend_source source; /* without the unread bytes */
    uint64_t size;
    const dbmend_options *asked; /* the caller's */
    dbmend_skip_hole_fn *skip_hole;
    void *context;
    dbmend_options options; /* without callbacks or unread ranges */
    struct decoder decoder;
    struct scan scan;            /* only its prober is used, and its budget also pays for reads */
    const struct carver *carver; /* of the database at hand */
    uint64_t repairs;            /* of headers, so far */
};

void image_open(struct image *image, const dbmend_source *stored, const dbmend_options *options);
void image_close(struct image *image);

static inline bool image_running(const struct image *image)
{
    return decoder_running(&image->decoder);
}

/* Lets probes read from `offset` on. */
static inline void image_seek(struct image *image, uint64_t offset)
{
    window_seek(&image->decoder.window, offset);
}

/* As window_view and window_peek, but at any offset. */
struct bytes image_view(struct image *image, uint64_t offset, size_t count);
struct bytes image_peek(struct image *image, uint64_t offset, size_t count);

/* Where the zeros from `offset` end; at most `limit`. */
uint64_t image_skip_zeros(struct image *image, uint64_t offset, uint64_t limit);

/* Where a database of this format, or with NULL of any, may next start; at most `limit`. */
uint64_t image_next_start(struct image *image, const struct carver *carver, uint64_t from,
                          uint64_t limit);

#endif
