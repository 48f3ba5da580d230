/* Passes a file's records from the decoder to the encoder. */
#ifndef FUZZ_ORACLES_REBUILD_H
#define FUZZ_ORACLES_REBUILD_H

#include <dbmend/build.h>

#include "fuzz/oracles/observe.h"

struct rebuilt {
    dbmend_status status;
    dbmend_builder *builder; /* owns the file, and is the caller's to free */
    struct bytes file;
};

/* A builder with a limit so low that no input takes long; NULL if the fuse blows. */
dbmend_builder *small_builder(void);

/* With `tamper`, one value is changed or left out on the way. */
struct rebuilt rebuild(struct bytes file, dbmend_options options, struct dice *tamper);

/* Requires that what a builder made has no errors, and gives the same records when it is decoded,
 * encoded and decoded again. */
void require_well_built(struct bytes file);

#endif
