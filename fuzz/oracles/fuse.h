/* Makes one chosen call out of the library fail: an allocation, a read, a write or a callback. */
#ifndef FUZZ_ORACLES_FUSE_H
#define FUZZ_ORACLES_FUSE_H

#include <dbmend/core.h>

/* Fails the call of this number, counted from 1; with 0, only counts them. */
void fuse_set(size_t call);

/* Disarms the fuse, and gives the calls counted. `*due` is the status that the failed call should
 * have led to, or DBMEND_OK if none failed. */
size_t fuse_remove(dbmend_status *due);

/* Whether this call is to fail. */
bool fuse_blows(dbmend_status due);

#endif
