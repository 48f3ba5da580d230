/* The fast path over CDB entries. */
#ifndef CORE_CDB_SKIM_H
#define CORE_CDB_SKIM_H

#include "core/stream/skim.h"

void cdb_prepare_skim(struct skimmer *skimmer, enum code_path path);

/* The size of the regular entry at the start of `rest`; or 0. */
size_t cdb_measure(const struct skimmer *skimmer, struct bytes rest);

#if HAS_AVX2_KERNELS
skim_fn cdb_skim_avx2;
#endif

#endif
