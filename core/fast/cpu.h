/* Which kernels this processor can run. */
#ifndef CORE_FAST_CPU_H
#define CORE_FAST_CPU_H

#include "core/options.h"

#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_AVX2_KERNELS 1
#define AVX2 __attribute__((target("avx2,bmi,bmi2")))

static inline bool may_use_avx2(enum code_path path)
{
    return path == PATH_BEST && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi")
           && __builtin_cpu_supports("bmi2");
}

#define BEST_KERNEL(path, portable, avx2) (may_use_avx2(path) ? (avx2) : (portable))
#else
#define HAS_AVX2_KERNELS 0
#define BEST_KERNEL(path, portable, avx2) ((void)(path), (portable))
#endif

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

#endif
