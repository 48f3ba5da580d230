/* Finds databases in a disk image. The rules at the top of core.h hold here too. */
#ifndef DBMEND_CARVE_H
#define DBMEND_CARVE_H

#include <dbmend/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Bytes of the image that are one database, sound or damaged: a check of them tells which. */
typedef struct dbmend_find {
    const dbmend_format *format;
    uint64_t offset;
    uint64_t length;
} dbmend_find;

typedef bool dbmend_find_fn(void *context, const dbmend_find *find);

/* Returns an offset up to which the image has only zeros from `offset` on, such as the end of a
 * hole in a sparse file; or `offset` itself. */
typedef uint64_t dbmend_skip_hole_fn(void *context, uint64_t offset);

/* Calls `on_find` for each magic that records confirm, in the order of their offsets. Two finds
 * overlap only if their formats differ, and the second starts where the first is damaged.
 * `skip_hole` and `options` may be NULL; of the options, the format, the unread ranges and
 * DBMEND_OPTION_MAX_RECORD apply. Fails with DBMEND_NO_MEMORY, DBMEND_READ_FAILED, DBMEND_STOPPED,
 * or DBMEND_BAD_ARGUMENT for a stream. */
DBMEND_API dbmend_status dbmend_carve(const dbmend_source *image, const dbmend_options *options,
                                      dbmend_find_fn *on_find, dbmend_skip_hole_fn *skip_hole,
                                      void *context);

#ifdef __cplusplus
}
#endif

#endif
