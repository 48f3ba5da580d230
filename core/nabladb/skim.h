/* The fast path over NablaDB entries. */
#ifndef CORE_NABLADB_SKIM_H
#define CORE_NABLADB_SKIM_H

#include "core/stream/skim.h"

void nabladb_prepare_skim(struct skimmer *skimmer, enum code_path path);

/* The size of the regular entry at the start of `rest`; or 0. */
size_t nabladb_measure(const struct skimmer *skimmer, struct bytes rest);

#if HAS_AVX2_KERNELS
skim_fn nabladb_skim_avx2;
digesting_skim_fn nabladb_skim_and_digest;
#endif

#endif
