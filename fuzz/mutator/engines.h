/* The functions that libFuzzer and AFL++ look for in a custom mutator. */
#ifndef FUZZ_MUTATOR_ENGINES_H
#define FUZZ_MUTATOR_ENGINES_H

#include <dbmend/core.h>

DBMEND_API size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size,
                                          unsigned seed);

/* libFuzzer's own mutations. It is weak because AFL++ loads the same library without them. */
DBMEND_API __attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t *data, size_t size,
                                                         size_t max_size);

DBMEND_API void *afl_custom_init(void *afl, unsigned seed);
DBMEND_API size_t afl_custom_fuzz(void *context, uint8_t *data, size_t size, const uint8_t **out,
                                  const uint8_t *other, size_t other_size, size_t max_size);
DBMEND_API void afl_custom_deinit(void *context);

#endif
