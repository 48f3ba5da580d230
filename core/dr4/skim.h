/* The fast path over dr4 rows. */
#ifndef CORE_DR4_SKIM_H
#define CORE_DR4_SKIM_H

#include "core/stream/skim.h"

enum {
    STRING_MARK = 14,
    PAIR_MARK = 16
};

void dr4_prepare_skim(struct skimmer *skimmer, enum code_path path);

/* The size of the regular row at the start of `rest`; or 0. */
size_t dr4_measure(const struct skimmer *skimmer, struct bytes rest);

/* The same for one field of a row. */
size_t dr4_measure_field(const struct skimmer *skimmer, struct bytes rest);

skim_fn dr4_skim;

#if HAS_AVX2_KERNELS
skim_fn dr4_skim_avx2;
#endif

#endif
