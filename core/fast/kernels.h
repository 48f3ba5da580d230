/* The skims of each format. A vector kernel takes short records, and leaves the rest to the
 * portable measure. */
#ifndef CORE_FAST_KERNELS_H
#define CORE_FAST_KERNELS_H

#include "core/fast/skim.h"

enum {
    PAIR_MARK = 16
};

/* Each sets the skim and the rules for the skimmer's dialect. */
void cdb_prepare_skim(struct skimmer *skimmer, enum path path);
void nabladb_prepare_skim(struct skimmer *skimmer, enum path path);
void dr4_prepare_skim(struct skimmer *skimmer, enum path path);

/* The size of the regular record at the start of `rest`; or 0. */
size_t cdb_measure(const struct skimmer *skimmer, struct bytes rest);
size_t nabladb_measure(const struct skimmer *skimmer, struct bytes rest);
size_t dr4_measure(const struct skimmer *skimmer, struct bytes rest);

/* The same for one field of a row. */
size_t dr4_measure_field(const struct skimmer *skimmer, struct bytes rest);

skim_fn dr4_skim;

#if HAS_AVX2_KERNELS
skim_fn cdb_skim_avx2;
skim_fn nabladb_skim_avx2;
skim_fn dr4_skim_avx2;
#endif

#endif
