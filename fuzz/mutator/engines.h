/* The functions that libFuzzer and AFL++ look for in a custom mutator. */
#ifndef FUZZ_MUTATOR_ENGINES_H
#define FUZZ_MUTATOR_ENGINES_H

#include <dbmend/core.h>

#include "core/bytes.h"

DBMEND_API size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size,
                                          unsigned seed);

/* libFuzzer's own mutations. It is weak because AFL++ loads the same library without them. */
DBMEND_API __attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t *data, size_t size,
                                                         size_t max_size);

DBMEND_API void *afl_custom_init(void *afl, unsigned seed);
DBMEND_API size_t afl_custom_fuzz(void *context, uint8_t *data, size_t size, const uint8_t **out,
                                  const uint8_t *other, size_t other_size, size_t max_size);
DBMEND_API void afl_custom_deinit(void *context);

#ifdef __has_feature
#if __has_feature(memory_sanitizer)
#include <sanitizer/msan_interface.h>
#define HAS_MSAN
#endif
#endif

/* libFuzzer is not instrumented, so MSan does not see what it writes. */
static inline void mark_as_written(struct bytes run)
{
#ifdef HAS_MSAN
    __msan_unpoison(run.data, run.size);
#else
    (void)run;
#endif
}

#endif
