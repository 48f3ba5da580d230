/* The CRC of a long stretch, on several threads. */
#ifndef CORE_FAST_DIGEST_H
#define CORE_FAST_DIGEST_H

#include "core/options.h"

/* Continues `*crc` from `start` towards `end`, which is inside the source, and returns how far it
 * got. The rest is the caller's: what is too short to share, and whatever could not be read. */
uint64_t digest_in_parallel(const dbmend_source *source, const dbmend_options *options,
                            uint64_t start, uint64_t end, uint32_t *crc);

#endif
