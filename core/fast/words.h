/* Tests of eight bytes at a time, for any processor. */
#ifndef CORE_FAST_WORDS_H
#define CORE_FAST_WORDS_H

#include "core/bytes.h"
#include "core/utf8.h"

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* How many bytes at the start of `run` lie in [low, high], which is a range of ASCII. */
static inline size_t bytes_in_range(struct bytes run, uint8_t low, uint8_t high)
{
    size_t count = 0;

    for (; run.size - count >= 8; count += 8) {
        uint64_t word = load_u64(run.data + count);
        /* A borrow or a carry spoils only the bytes behind the first that is outside. */
        uint64_t outside =
            (word | (word - EACH_BYTE(low)) | (word + EACH_BYTE(0x7FU - high))) & EACH_BYTE(0x80U);

        if (outside)
            return count + (size_t)__builtin_ctzll(outside) / 8;
    }
    while (count < run.size && run.data[count] >= low && run.data[count] <= high)
        count++;
    return count;
}

/* The same, but it also passes well-formed characters beyond ASCII. */
static inline size_t text_in_range(struct bytes run, uint8_t low, uint8_t high)
{
    for (size_t at = 0;;) {
        bool valid = true;

        at += bytes_in_range(after(run, at), low, high);
        if (at == run.size || run.data[at] < 0x80)
            return at;
        while (at < run.size && run.data[at] >= 0x80) {
            size_t step = utf8_step(after(run, at), &valid);

            if (!valid)
                return at;
            at += step;
        }
    }
}

#endif
